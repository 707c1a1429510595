"""The statements of the paper, as properties for the fuzzer."""
