"""The instance, its files and the built-ins."""
