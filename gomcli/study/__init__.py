"""One run, the rolling year, sweeps, the matrix and parallel work."""
