"""Selections that floats propose, and that exact arithmetic then weighs and judges."""
