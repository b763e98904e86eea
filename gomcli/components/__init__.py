"""Each thing in the world has a folder here: its keys, inputs, builders, results and audit."""
