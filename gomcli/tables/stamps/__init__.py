"""Each row's time as the file writes it."""
