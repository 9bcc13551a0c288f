"""The three ways in which a check ends without a sentence."""

from collections.abc import Iterator
from contextlib import contextmanager


class Rejected(Exception):
    """The certificate does not prove what it states."""

    word = "rejected"
    status = 1


class Unreadable(Exception):
    """The file is not a JSON document."""

    word = "unreadable"
    status = 2


class OverLimit(Exception):
    """Checking would pass a limit, so there is no verdict."""

    word = "undecided"
    status = 3


def require(condition: object, fault: str) -> None:
    """Reject the certificate unless the condition holds."""
    if not condition:
        raise Rejected(fault)


@contextmanager
def within(place: str) -> Iterator[None]:
    """A rejection inside the block begins with this place."""
    try:
        yield
    except Rejected as rejection:
        rejection.args = (f"{place}: {rejection}",)
        raise
