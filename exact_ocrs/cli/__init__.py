"""The `exact-ocrs` command. Its commands are listed in `commands.py`, and their flags in `flags.py`."""

import gc
import io
import json
import os
import sys
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from exact_ocrs.errors import InputError, InputNote, LimitError, printable


def main(arguments: Sequence[str] | None = None) -> int:
    """Exit status: 0 done or holds, 1 refuted or rejected, 2 bad input, 3 over a limit or undecided, 70 our bug.

    The arguments are those after the program's name, and by default the process's own.
    """
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # Its threads cost start-up time and memory, and never help.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    arguments = sys.argv[1:] if arguments is None else arguments
    try:
        if _is_plain_check(arguments):
            with _making_no_garbage():
                from exact_ocrs.cli.checking import check_files

                return check_files(arguments[1:])
        with _making_no_garbage():
            from exact_ocrs.cli.arguments import prepared

            run = prepared(list(arguments))
        with warnings.catch_warnings():
            warnings.simplefilter("default", InputNote)
            warnings.showwarning = _note
            return run()
    except InputError as error:
        return _fail(f"error: {error}", 2)
    except (LimitError, MemoryError) as error:
        reason = str(error) if isinstance(error, LimitError) else "the memory ran out"
        if "--json" in arguments:
            print(json.dumps({"verdict": "undecided", "reason": reason}, indent=1))
        return _fail(f"stopped: {reason}", 3)
    except KeyboardInterrupt:
        return _fail("interrupted", 130)
    except Exception:  # Python's own status, 1, would read as "refuted".
        import traceback

        traceback.print_exc()
        return _fail("this is a bug in exact-ocrs, and there is no verdict", 70)


def _is_plain_check(arguments: Sequence[str]) -> bool:
    """Whether the words are `check` and some files, with no flag."""
    has_flag = any(word.startswith("-") and word != "-" for word in arguments)
    return len(arguments) > 1 and arguments[0] == "check" and not has_flag


@contextmanager
def _making_no_garbage() -> Iterator[None]:
    """Around work that makes many objects and keeps them. The collector scans them neither now nor later."""
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        if was_collecting:
            gc.enable()


def _note(message: Warning | str, *where: Any, **more: Any) -> None:
    _fail(f"note: {message}", 0)


def _fail(message: str, status: int) -> int:
    print(f"exact-ocrs: {printable(message)}", file=sys.stderr)
    return status
