"""The lemmas of the paper as properties, the generators of their data, and the fuzzer."""
