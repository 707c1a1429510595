"""Positive circuits, positive spanning, anchor costs, plane energies and generation."""
