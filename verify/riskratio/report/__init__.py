"""One self-contained HTML page for a folder of certificates. Floats here only place marks."""
