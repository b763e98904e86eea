"""Cases 3 and 4: one window, whole or by decomposition."""
