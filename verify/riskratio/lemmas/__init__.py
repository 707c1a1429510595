"""The statements of the paper, as properties for the fuzzer.

Each file but these follows one part of the paper. `definitions` computes the paper's notions from their
definitions, `common` has what several parts share, `algorithms` tests the selection methods, `reductions`
and `beyond` go past the paper, and `registry` lists all statements by name, with their spoiled forms.
"""
