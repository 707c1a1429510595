"""The exact best ratio, and its proof. Start at `optimum.py`; docs/mathematics.md has the method.

`walk.py` takes the `candidates.py` in order of cost, over the `flats.py` of the lines that `parallel_rows.py`
makes, until `feasibility.py` accepts one. `attainment.py` gives it weights, and `evidence.py` writes both
directions down. `incumbents.py` and `subsets.py` speed the walk up, and `piecewise.py` repeats it along a
parameter.
"""
