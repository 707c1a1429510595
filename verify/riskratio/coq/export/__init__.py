"""From a certificate to Coq text: the assertion of each statement, and a witness for the checker in proofs/.

`reading.py` reads the file, and `parts.py` gives each case or piece its names, data and range. An exporter
in `kinds.py` turns one statement into a `Goal` on a `Site` of that range. `theorems.py` cuts the range
where a witness needs it, and writes the theorem. All Coq text is made by `syntax.py` from numbers.

A wrong witness only makes Coq refuse. So what a theorem says depends on `reading.py`, `parts.py`,
`syntax.py` and the assertions, and never on a search such as `cuts.py`.
"""
