"""The study file and the finance file."""
