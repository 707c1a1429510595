"""The geometry of gradients. Start at `circuits.py`, which lists the positive circuits.

On those, and on the rays and quotients of `flats.py`, stand positive spanning (`spanning.py`), direct sums
(`components.py`), `covers.py` and `generation.py`. `anchors.py` and `energies.py` measure a dataset's loss.
"""
