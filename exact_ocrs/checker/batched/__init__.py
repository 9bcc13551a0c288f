"""Instances with `batches`, `exclusive` or `joint`."""
