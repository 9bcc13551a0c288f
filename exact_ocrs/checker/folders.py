"""Finding the file of a subject, a model or an algorithm by the name in a certificate.

The name only picks among the files that are present. No path is ever built from a certificate's text.
"""

import os
from functools import cache
from importlib import import_module
from types import ModuleType

from .reading.shapes import Json, word


def load(folder: str, name: Json, place: str) -> ModuleType:
    """The module for a name: `forward-backward` is `forward_backward.py`, or a package of that name."""
    modules = _modules_in(folder)
    module = modules[word(name, place, modules)]
    return import_module(f".{folder}.{module}", __package__)


@cache
def _modules_in(folder: str) -> dict[str, str]:
    """By their names in certificates. A file that begins with an underscore only serves the others."""
    modules = {}
    for entry in os.scandir(os.path.join(os.path.dirname(__file__), folder)):
        module = entry.name.removesuffix(".py")
        is_python = entry.name.endswith(".py") or os.path.isfile(os.path.join(entry.path, "__init__.py"))
        if is_python and module.isidentifier() and not module.startswith("_"):
            modules[module.replace("_", "-")] = module
    return modules
