"""Checking within a time limit. Without one, this file only calls `verified_sentence`.

One step on very long numbers cannot be interrupted from another thread, and signals belong to the caller. So a timed
check runs in a second Python process, on this same folder, and that process is ended when the time is up.
"""

import faulthandler
import gc
import json
import numbers
import os
import pickle
import subprocess
import sys
import time

from .certificate import verified_sentence
from .reading import BareNumber, Json, OverLimit, Rejected, Unreadable, brief, parse_json, read_bytes

# The system cannot wait much longer than this, which is 23 days. A longer limit counts as none.
_MOST_SECONDS = 2_000_000
_FAILURES = {failure.word: failure for failure in (Rejected, Unreadable, OverLimit)}
_START = """
import importlib.util, sys
spec = importlib.util.spec_from_file_location("checker", sys.argv[1])
sys.modules["checker"] = importlib.util.module_from_spec(spec)
spec.loader.exec_module(sys.modules["checker"])
sys.modules["checker.deadline"].answer_request(float(sys.argv[2]))
"""


def check_certificate(certificate: Json, time_limit: float | None = None) -> str:
    """What the certificate proves.

    Raises `Rejected` if it does not prove all that it states, and `OverLimit` after `time_limit` seconds.
    """
    seconds = _seconds(time_limit)
    if seconds is None:
        return verified_sentence(certificate)
    try:
        document = _plain(certificate)
    except RecursionError:
        raise OverLimit("the certificate is nested too deeply") from None
    return _in_second_process(document, seconds)


def check_file(path: str, time_limit: float | None = None) -> str:
    """As `check_certificate`, or raises `Unreadable`. Parsing the file counts toward the time."""
    seconds = _seconds(time_limit)
    if seconds is None:
        return verified_sentence(parse_json(read_bytes(path)))
    return _in_second_process(read_bytes(path), seconds)


def answer_request(seconds: float) -> None:
    """The work of the second process: read a file's bytes or a document, and write the outcome."""
    # This ends the process even if the one that waits for it has been killed.
    faulthandler.dump_traceback_later(seconds + 1, exit=True)
    gc.disable()
    request = _Request(sys.stdin.buffer).load()
    try:
        certificate = parse_json(request) if isinstance(request, bytes) else request
        answer = ["valid", verified_sentence(certificate)]
    except (Rejected, Unreadable, OverLimit) as error:
        answer = [error.word, str(error)]
    print(json.dumps(answer))


class _Request(pickle.Unpickler):
    def find_class(self, module: str, name: str) -> type:
        """`_plain` leaves only this class, whose module has another name in each process."""
        return BareNumber


def _seconds(time_limit: float | None) -> float | None:
    if time_limit is None:
        return None
    is_number = isinstance(time_limit, numbers.Real) and not isinstance(time_limit, bool)
    if not is_number or not time_limit > 0:
        raise ValueError("the time limit must be a positive number")
    return float(time_limit) if time_limit < _MOST_SECONDS else None


def _plain(value: Json) -> Json:
    """A copy that another process can load without the caller's classes."""
    if value is None or type(value) in (str, int, bool, BareNumber):
        return value
    if isinstance(value, dict):
        return {_plain(key): _plain(entry) for key, entry in value.items()}
    if isinstance(value, list):
        return [_plain(entry) for entry in value]
    if isinstance(value, str):
        return str.__str__(value)
    raise Rejected(f"a certificate cannot hold {brief(value)}")


def _in_second_process(request: Json, seconds: float) -> str:
    deadline = time.monotonic() + seconds
    too_late = OverLimit(f"the time limit of {seconds:g} s has passed")
    package = os.path.join(os.path.dirname(os.path.abspath(__file__)), "__init__.py")
    command = [sys.executable or "", "-S", "-P", "-c", _START, package, str(seconds)]
    try:
        process = subprocess.run(command, input=pickle.dumps(request), capture_output=True, timeout=seconds)
    except subprocess.TimeoutExpired:
        raise too_late from None
    except OSError as error:
        raise OverLimit(f"a time limit needs a second process, which cannot start: {error.strerror}") from None
    if process.returncode < 0:
        raise OverLimit(f"the check was ended by signal {-process.returncode}, perhaps for lack of memory")
    if process.returncode and time.monotonic() > deadline:
        raise too_late
    if process.returncode or not process.stdout:
        raise RuntimeError(f"the checker failed:\n{process.stderr.decode(errors='replace')}")
    outcome, message = json.loads(process.stdout)
    if outcome != "valid":
        raise _FAILURES[outcome](message)
    return str(message)
