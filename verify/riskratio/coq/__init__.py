"""Everything that runs Coq, or reads what it said.

`toolchain.py` finds and runs Coq. `sources.py` reads the project in proofs/, and `build.py` compiles it.
`questions.py` asks Coq what each theorem states, assumes and uses, and `record.py` keeps the answers, so
that the other commands need no Coq.
"""
