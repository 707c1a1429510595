"""Among the selections with one output, one whose fit reacts little to noise in the labels.

Rows that span the features have the output v when their weighted gradients at v cancel. That is linear in the
weights, so rows can be added and exchanged while v, and with it the ratio, stays exactly as it is.

`gain.py` defines the measure, `exchange.py` lowers it in doubles, and `steady.py` makes the weights exact.
"""
