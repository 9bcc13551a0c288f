"""The selectability LP, for each arrival model."""
