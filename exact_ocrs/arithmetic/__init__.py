"""Exact numbers, real constants and exact linear programming."""
