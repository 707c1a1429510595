"""The paper's proofs as algorithms."""
