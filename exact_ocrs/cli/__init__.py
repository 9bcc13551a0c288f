"""The `exact-ocrs` command. Its commands are listed in `commands.py`, and their flags in `flags.py`."""

import gc
import io
import json
import os
import sys
import traceback
import warnings
from collections.abc import Sequence
from typing import Any

from exact_ocrs.errors import InputError, InputNote, LimitError, printable
from exact_ocrs.limits import collector_paused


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
        with collector_paused():  # Loading makes many objects and no garbage.
            from exact_ocrs.cli.arguments import run

            gc.freeze()
        with warnings.catch_warnings():
            warnings.simplefilter("default", InputNote)
            warnings.showwarning = _note
            return run(list(arguments))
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
        traceback.print_exc()
        return _fail("this is a bug in exact-ocrs, and there is no verdict", 70)


def _note(message: Warning | str, *where: Any, **more: Any) -> None:
    _fail(f"note: {message}", 0)


def _fail(message: str, status: int) -> int:
    print(f"exact-ocrs: {printable(message)}", file=sys.stderr)
    return status
