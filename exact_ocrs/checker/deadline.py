"""Checking within a time limit.

One step on very long numbers cannot be interrupted from another thread, and signals belong to the caller. So a timed
check runs in a second Python process, on this same folder, and that process is ended when the time is up.
"""

import faulthandler
import gc
import json
import os
import pickle
import subprocess
import sys
import time

from .certificate import verified_sentence
from .errors import OverLimit, Rejected, Unreadable
from .reading.files import parse_json
from .reading.shapes import BareNumber, Json, brief

_FAILURES = {failure.word: failure for failure in (Rejected, Unreadable, OverLimit)}
_START = """
import importlib.util, sys
spec = importlib.util.spec_from_file_location("checker", sys.argv[1])
sys.modules["checker"] = importlib.util.module_from_spec(spec)
spec.loader.exec_module(sys.modules["checker"])
importlib.import_module("checker.deadline").answer_request(float(sys.argv[2]))
"""


def document_in_time(certificate: Json, seconds: float) -> str:
    """The sentence for a certificate that is already parsed."""
    try:
        document = _plain(certificate)
    except RecursionError:
        raise OverLimit("the certificate is nested too deeply") from None
    return in_second_process(document, seconds)


def in_second_process(request: Json, seconds: float) -> str:
    """The sentence for a file's bytes, or for a plain document."""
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


def answer_request(seconds: float) -> None:
    """The work of the second process: read the request, and write the outcome."""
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
