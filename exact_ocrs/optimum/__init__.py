"""Methods for the selectability LP. None of them knows an arrival model by name."""
