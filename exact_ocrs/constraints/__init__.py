"""Matroids, other downward-closed families, and their polytopes."""
