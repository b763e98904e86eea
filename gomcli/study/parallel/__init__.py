"""Solving many runs at once, on this machine or on a cluster."""
