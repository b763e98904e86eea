"""What the components share: their declaration, the balances, and the means of an audit."""
