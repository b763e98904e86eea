"""Tables and quantities to the hourly arrays that a model needs."""
