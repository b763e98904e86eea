"""The solvers, each behind the same two functions: `solve_lp` and `search`."""
