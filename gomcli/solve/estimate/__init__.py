"""A point close to the optimum of a long chain. Nothing here is trusted: it only tells CBC where to start."""
