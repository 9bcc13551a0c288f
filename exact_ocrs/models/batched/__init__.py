"""The best scheme for an instance with `batches`, `exclusive` or `joint`."""
