"""The four kinds of page, and the answers and assumptions that they open with."""
