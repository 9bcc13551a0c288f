"""Instances and constraints as users hold them, with labels."""
