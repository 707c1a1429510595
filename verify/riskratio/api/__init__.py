"""The public functions. A caller's numbers become ours here, and ours become Python's."""
