"""Instance files, and the statements that recompute their values.

`schema.py` and `instances.py` read a file into the records of `cases.py` and `definitions.py`, with `data.py`
for its dataset. `run.py` cuts each case into pieces, `evaluation.py` computes its names and claims on one
piece, and `verdicts.py` joins the pieces. `kinds.py` lists the kinds of statement, which `on_data.py`,
`on_vectors.py`, `arithmetic.py` and `programs.py` compute. `needs.py` and `divisors.py` note what the
checker will need in order to follow.
"""
