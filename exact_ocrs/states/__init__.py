"""The graph of residual problems that an online algorithm walks."""
