"""Load and wind scenarios: generation and reduction, in pure NumPy."""
