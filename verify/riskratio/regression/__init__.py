"""Datasets, the minimum-norm learner, the risk ratio, and the paper's constructions."""
