"""The language in which instance files and certificates write values.

`syntax.py` parses a text into a tree. `interpreter.py` evaluates the tree by the operators and functions of
`operations.py`, to one of the `values.py`: a number, a polynomial of `symbols.py`, or a list of them.
Where a sign changes with the parameter, `pieces.py` cuts its interval and repeats the calculation.
"""
