"""From sheets of cells to one body of rows with headers."""
