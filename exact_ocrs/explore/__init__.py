"""Search for hard instances, and the census of small matroids."""
