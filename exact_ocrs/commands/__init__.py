"""The commands as Python functions, one to a file. Each reads its options, and leaves the work to a layer below."""
