"""The exact best ratio, and its proof."""
