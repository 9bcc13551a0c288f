"""Libraries that only some commands need."""

from importlib import import_module
from typing import Any

from exact_ocrs.errors import InputError

# For each module, its extra and the packages to install.
_EXTRAS = {
    "matplotlib": ("plot", "matplotlib"),
    "matroid_database": ("census", "matroid-database"),
    "distributed": ("cluster", '"dask[distributed]"'),
    "hypothesis": ("testing", "hypothesis pytest"),
}


def require_extra(module: str) -> Any:
    """The module, or an error that gives the command which installs it."""
    try:
        return import_module(module)
    except ImportError:
        library, _, _ = module.partition(".")
        extra, packages = _EXTRAS[library]
        raise InputError(f"this needs the {extra!r} extra; install it with: python -m pip install {packages}") from None
