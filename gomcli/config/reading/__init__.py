"""YAML text and overrides to validated records, with the place of every problem."""
