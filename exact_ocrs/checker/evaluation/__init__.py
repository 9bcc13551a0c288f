"""The machinery that works out what a rule achieves. It knows no algorithm by name."""
