"""The fuzzer: it draws examples for a statement and judges them. It knows nothing of the paper."""
