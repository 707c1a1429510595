"""Exact numbers in and out, linear algebra and linear programs."""
