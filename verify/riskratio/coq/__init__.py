"""Everything that runs Coq, or reads what it said.

`toolchain.py` finds and runs Coq. `sources.py` reads the project in proofs/, and `build.py` compiles it.
`make proofs` has two steps, each of which leaves a record, so that the other commands need no Coq:

1. `theorems.py` asks the `questions.py` of what each theorem states, assumes and uses. `record.py` keeps the
   answers, and `compared.py` knows which statements were compared with the paper.
2. `certificates.py` has the stored certificates proved, and `certified.py` keeps the verdicts.

For that step and for `riskratio prove`, `export/` turns a certificate into Coq text, and `proving.py` runs
the text against the compiled checker of `library.py`.
"""
