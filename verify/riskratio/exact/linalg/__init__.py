"""Linear algebra over any of the ordered fields.

`matrices.py` has products, elimination and what follows from it. On it stand `simplex.py`, for linear
programs, and `rays.py`, for vectors up to a positive factor.
"""
