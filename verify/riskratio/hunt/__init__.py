"""The hunt for datasets whose optimum exceeds 1 + Gamma. Floats guide it, and never decide."""
