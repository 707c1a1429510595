"""Least squares, exactly: `dataset.py` fits all rows, and `learner.py` fits weighted ones.

`bulk.py` is a dataset of many rows, which the `bulk_*.py` files store, multiply and print. `gamma.py` and
`constructions.py` have the paper's lower bound, and the datasets that attain it.
"""
