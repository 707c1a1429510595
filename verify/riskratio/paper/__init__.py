"""The paper's statements with their evidence, and the comparison of its source with what was checked.

`statements.py` reads the list in statements.toml. From Coq's record, the certificates and the properties,
`standing.py` judges each statement, `routes.py` says whose argument Coq checks, and `cells.py` says what is
known of F(d,n).

`source.py` opens a TeX source, and `lexer.py` and `formulas.py` read its numbers. `coverage.py` matches those
with the claims, by the values of `samples.py`. `digests.py` and `constants.py` notice a changed statement.
"""
