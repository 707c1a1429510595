"""The ordered fields. Start at `scalars.py`, which says what they share.

Beside the rationals there are three sorts of number. `surds.py` has sums of square roots. `algebraic.py` has
all real algebraic numbers, as elements of the number fields of `fields.py`, and `roots.py` makes them.
`rational_functions.py` has the functions of one parameter.

Their signs come from enclosures (`reals.py`) and from the real zeros of polynomials. Over the rationals,
`zeros.py` counts those and `isolation.py` narrows one. `polynomials.py` allows any coefficients, which
`norms.py` brings down to the rationals. `work.py` limits the work of all this, `text.py` prints a number,
and `doubles.py` gives a double near it.
"""
