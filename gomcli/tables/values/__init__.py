"""From a column's cells to numbers in the model's units."""
