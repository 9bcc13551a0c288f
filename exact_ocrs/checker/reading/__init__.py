"""JSON into the typed data of `core`. Reading rejects what is malformed, and believes nothing that it reads."""
