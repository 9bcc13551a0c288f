"""Where a command's file goes."""

import os
from typing import Any, TypeVar

from exact_ocrs.errors import InputError
from exact_ocrs.results.result import Certified
from exact_ocrs.storage import FilePath, is_path, require_writable

R = TypeVar("R", bound=Certified)


def require_destination(path: FilePath | None, source: Any) -> None:
    """Refuse, before any work, a file that cannot be written or that is the input."""
    if path is None:
        return
    require_writable(path)
    both_exist = is_path(source) and os.path.isfile(source) and os.path.exists(path)
    if both_exist and os.path.samefile(source, path):
        raise InputError(f"cannot write {os.fspath(path)}: it is the instance file")


def saved(result: R, path: FilePath | None) -> R:
    """The result, once any certificate of it is written to the path, if there is one."""
    if path is not None and result.certificate is not None:
        result.save(path)
    return result
