"""The states of a scheme when elements arrive in batches, or are not active independently."""
