"""The statements of the paper, section by section, each named by its TeX label."""
