"""FLINT's working precision, of which the whole process has one."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from flint import ctx

_LOCK = threading.RLock()


@contextmanager
def working_precision(bits: int) -> Iterator[None]:
    """Threads take turns, so that none computes at another's precision, or restores it in place of the caller's."""
    with _LOCK, ctx.workprec(bits):
        yield
