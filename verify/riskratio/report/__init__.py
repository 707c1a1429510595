"""Every picture and page. Floats here only place marks.

`page.py` makes one self-contained HTML page for a folder of certificates. It shows a certificate from the
checker's records alone: `cases.py` arranges them for `parts.html`, `values.py` and `typeset.py` write their
values, and `ratios.py`, `curves.py`, `costs.py`, `circuits.py` and `cells.py` draw them. `theorems.py`
shows the standing of the paper's statements.
"""
