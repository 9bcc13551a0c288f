"""From files, built-ins and other libraries' objects to a `Problem`."""
