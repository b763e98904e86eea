"""The public functions, which the commands call too. Each module loads only what its own job needs."""
