"""Selections with a proved guarantee. Start at `select.py`.

The default takes what `proposals/` finds in floats if its exact ratio meets the guarantee. Otherwise it tries
the linear program of `vertex.py`, and then a proof. `steadying/` makes the result fit for floats, and
`refit.py` says what their solvers will make of it.

`methods.py` names the proofs, and `best_proofs.py` chooses one for each cell. Each has a file that follows
its cases: `endpoint.py`, `upper_half.py`, `two_thirds.py`, `three_four.py`, `four_five.py` and `blocks.py`.
They work on the `System` of `system.py` and end in a `Plan`, to which `weights.py` gives exact weights. The
other files are steps of those proofs.
"""
