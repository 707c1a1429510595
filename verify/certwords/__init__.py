"""The kernel's records and refusals in words. It runs once the verdict is given, and cannot change it.

`exact.py` writes a scalar as an expression, and `values.py` shortens values to fit a line. `pieces.py` finds
the statements whose rows or weights change between pieces. `transcript.py` words an accepted file, and
`refusals.py` a refused one. Only the standard library and certrules/ are used.
"""
