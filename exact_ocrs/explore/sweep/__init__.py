"""One question at each of several values of a size or a parameter."""
