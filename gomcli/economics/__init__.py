"""Comparison and finance, from run folders alone."""
