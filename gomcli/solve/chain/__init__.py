"""Cases 1 and 2: a long chain of hours, solved in blocks."""
