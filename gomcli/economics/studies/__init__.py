"""The tables and the folder of many runs."""
