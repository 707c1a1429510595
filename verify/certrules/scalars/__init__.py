"""The chapter "Scalars and signs", with the numbers and quotients that version 2 adds to it."""
