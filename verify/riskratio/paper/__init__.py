"""Formula a paper's TeX source, and comparing its numbers with the claims."""
