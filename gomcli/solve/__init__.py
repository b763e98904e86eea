"""Solver back ends, pump commitment, decomposition and diagnosis."""
