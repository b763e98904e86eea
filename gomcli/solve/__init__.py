"""Solves a model from its matrices and its layout."""
