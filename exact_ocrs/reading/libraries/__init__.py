"""Other libraries' objects, one library to a module. None of them is imported: their objects are known by shape."""
