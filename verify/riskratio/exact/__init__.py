"""Exact arithmetic, in three folders and a boundary.

`numbers/` has the ordered fields. `linalg/` computes over any of them, and `expressions/` evaluates text to
them. Callers never see those types: `convert.py` takes a caller's number in and hands ours out, as a
`Fraction` or a class of `public.py`, and `symbolic.py` does the same for sympy's expressions. Both
read floats of any precision by `binary_floats.py`.
"""
