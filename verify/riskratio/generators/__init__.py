"""Hypothesis strategies for data with structure. Generic data always has ratio 1, and tests nothing.

rays, graphs, weights   draw the gradients' rays, and masses and flows for them, by the small `choices`
realization, changes    make a dataset of those, and then disguise or degenerate it
families, extremes      the strategies for whole datasets, and the hardest known ones
domains                 the class of datasets that each strategy stands for
parametrization         the way back, from a dataset to numbers that the fuzzer can change;
                        `moves` jumps to other rays, and `symmetry` ties like rows together
"""
