"""Instance files, and the statements that recompute their values."""
