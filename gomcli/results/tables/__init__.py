"""The tables of a run folder."""
