"""Local search for the point, the order and the values at which a quantity is least."""
