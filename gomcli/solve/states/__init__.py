"""Whole-number values for the binaries, with a proven bound."""
