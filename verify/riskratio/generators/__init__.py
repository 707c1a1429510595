"""Hypothesis strategies for data with structure. Generic data always has ratio 1, and tests nothing."""
