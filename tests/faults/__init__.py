"""Invalid certificates, in one file for each part of the checker.

A file defines `INVALID`, which maps the name of a fault to a function that makes the certificate, and to a pattern
that the rejection must match.
"""

from importlib import import_module
from pkgutil import iter_modules

INVALID = {
    f"{module.name}: {name}": fault
    for module in iter_modules(__path__)
    for name, fault in import_module(f"{__name__}.{module.name}").INVALID.items()
}
