"""One question over many cases, with a row of a file for each."""
