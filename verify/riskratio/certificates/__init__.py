"""Writing, signing, auditing and showing certificates."""
