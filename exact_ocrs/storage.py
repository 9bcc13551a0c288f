"""Writing files so that a reader sees the old content or the whole new one."""

import os
from pathlib import Path
from typing import TypeGuard

from exact_ocrs.errors import InputError, quoted

FilePath = str | os.PathLike[str]


def is_path(value: object) -> TypeGuard[FilePath]:
    """Whether the value can be a file name."""
    return isinstance(value, str | os.PathLike)


def write_whole(path: FilePath, content: str | bytes) -> None:
    """Replace the file in one step. A failure or an interrupt leaves what was there."""
    _require_path(path)
    data = content.encode() if isinstance(content, str) else content
    try:
        if _is_special(path):
            Path(path).write_bytes(data)  # A pipe or a device must be written to, never replaced.
            return
        target = Path(path).resolve()
        draft = target.with_name(f".exact-ocrs-{os.urandom(6).hex()}.tmp")
        try:
            draft.write_bytes(data)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write {os.fspath(path)}: {error.strerror}") from None


def require_writable(path: FilePath) -> None:
    """Refuse a hopeless destination before the work is done, so that no result is lost."""
    _require_path(path)
    folder = Path(path).resolve().parent
    if os.path.isdir(path):
        raise InputError(f"cannot write {os.fspath(path)}: it is a folder")
    if _is_special(path):
        return
    if not folder.is_dir():
        raise InputError(f"cannot write {os.fspath(path)}: its folder does not exist")
    if not os.access(folder, os.W_OK):
        raise InputError(f"cannot write {os.fspath(path)}: its folder is read-only")


def _is_special(path: FilePath) -> bool:
    """Whether something other than a plain file is there."""
    return os.path.exists(path) and not os.path.isfile(path)


def _require_path(path: object) -> None:
    if not is_path(path) or "\0" in os.fspath(path):
        raise InputError(f"expected a file name, found {quoted(path)}")


def make_folder(folder: FilePath) -> None:
    """Make the folder and those above it, unless it is there."""
    _require_path(folder)
    try:
        Path(folder).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {os.fspath(folder)}: {error.strerror}") from None
