"""From the cells that tell the time to the interval that each row stands for."""
