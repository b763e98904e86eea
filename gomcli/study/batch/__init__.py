"""Questions that take many runs: planning them, reusing the finished ones, and tabulating."""
