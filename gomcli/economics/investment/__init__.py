"""From a benefit in some runs to an investment's cash flow and best size."""
