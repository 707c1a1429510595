"""Selections that floats propose, and that exact arithmetic then weighs and judges.

`whitening.py` gives rows good coordinates in doubles, and `shortlist.py` picks those worth a look. Among them
`anchoring.py` finds cheap anchors and `circuit_walk.py` long circuits, which `sketches.py` puts together.
`proposer.py` gives the best sketch exact weights. `blocks.py` recognises data with a better guarantee.
"""
