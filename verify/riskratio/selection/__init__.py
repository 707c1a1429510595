"""Selections with a proved guarantee. Start at `select.py`.

The default takes what `proposals/` finds in floats if its exact ratio meets the guarantee. Otherwise it tries
the linear program of `vertex.py`, and then a proof. `steadying/` makes the result fit for floats, and
`refit.py` says what their solvers will make of it.

`methods.py` names the proofs, each of which has a file that follows its cases. They work on a `System` of
rows and end in a `Plan`, to which `weights.py` gives exact weights.
"""
