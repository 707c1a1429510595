"""Exact risk ratios for weighted data selection in linear regression."""
