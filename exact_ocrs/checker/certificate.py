"""The two ways in. Each hands the certificate to the file of its subject."""

import numbers

from .errors import OverLimit, require
from .folders import load
from .reading.files import parse_json, read_bytes
from .reading.shapes import Json, word

FORMAT = "exact-ocrs-certificate/1"
# The system cannot wait much longer than this, which is 23 days. A longer limit counts as none.
_MOST_SECONDS = 2_000_000


def check_certificate(certificate: Json, time_limit: float | None = None) -> str:
    """The sentence that says what the certificate proves.

    Raises `Rejected` if it does not prove all that it states, and `OverLimit` after `time_limit` seconds.

    >>> certificate = {
    ...     "format": "exact-ocrs-certificate/1",
    ...     "subject": "optimum",
    ...     "instance": {"kind": "uniform", "rank": 2, "x": ["1", "1"]},
    ...     "decompositions": [[{"weight": "1", "set": ["1", "2"]}]],
    ...     "arrival": "fixed",
    ...     "value": "1",
    ...     "y": ["1", "1"],
    ...     "scheme": [{"weight": "1"}],
    ...     "selection": ["1", "1"],
    ... }
    >>> check_certificate(certificate).split(", ")[1:]
    ['with x in the polytope and arrival fixed', 'the best selectability is exactly 1.']
    """
    seconds = _seconds(time_limit)
    if seconds is None:
        return verified_sentence(certificate)
    from .deadline import document_in_time  # Only a timed check pays for loading `subprocess`.

    return document_in_time(certificate, seconds)


def check_file(path: str, time_limit: float | None = None) -> str:
    """As `check_certificate`, or raises `Unreadable`. Parsing the file counts toward the time.

    >>> try:
    ...     check_file("missing.ocrs.json")
    ... except Exception as error:
    ...     print(error.word, error.status)
    unreadable 2
    """
    seconds = _seconds(time_limit)
    data = read_bytes(path)
    if seconds is None:
        return verified_sentence(parse_json(data))
    from .deadline import in_second_process

    return in_second_process(data, seconds)


def verified_sentence(certificate: Json) -> str:
    """The check itself, with no time limit."""
    has_format = isinstance(certificate, dict) and "format" in certificate
    require(has_format, "this is not a certificate: it has no format")
    word(certificate["format"], "the format", [FORMAT])
    subject = load("subjects", certificate.get("subject"), "the subject")
    try:
        sentence: str = subject.verified_sentence(certificate)
    except (RecursionError, MemoryError):
        raise OverLimit("checking needs more memory, or deeper recursion, than there is") from None
    return sentence


def _seconds(time_limit: float | None) -> float | None:
    if time_limit is None:
        return None
    is_number = isinstance(time_limit, numbers.Real) and not isinstance(time_limit, bool)
    if not is_number or not time_limit > 0:
        raise ValueError("the time limit must be a positive number")
    return float(time_limit) if time_limit < _MOST_SECONDS else None
