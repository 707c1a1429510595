"""The chapter "Statements". The rule of a kind is the function of that name, and kinds.py lists them all."""
