"""The run folder and its audit."""
