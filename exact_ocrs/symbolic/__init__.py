"""Identities that hold at every size."""
