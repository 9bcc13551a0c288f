"""Limits on input, and the budget of time and states that long computations draw on."""

import gc
import math
import numbers
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from fractions import Fraction

from exact_ocrs.errors import InputError, LimitError, quoted

MAX_FILE_BYTES = 16 * 2**20
MAX_NESTING = 32
MAX_DIGITS = 100_000
MAX_EXPONENT = 20_000
MAX_ELEMENTS = 5_000
MAX_LISTED_SETS = 20_000
MAX_RESULT_DIGITS = 2_000
MAX_CLAIM_LENGTH = 2_000
MAX_DEGREE = 100
MAX_PRIME = 2**31
MAX_PRIME_POWER = 2**16
DEFAULT_MAX_STATES = 5_000_000
# How far apart the bounds on an infimum over every x may be.
DEFAULT_GAP = Fraction(1, 10_000)

# In seconds.
_LONGEST_TIMER = 10**8
_LEAST_OVERRUN = 3.0
_BETWEEN_ALARMS = 1.0


@dataclass(frozen=True)
class Progress:
    """Where a computation stands. The bounds are floating-point estimates and decide nothing.

    `stage` names the present step, and `states` is the most that have been in memory so far.

    >>> from exact_ocrs import solve
    >>> reports = []
    >>> _ = solve("hat:2", progress=reports.append)
    >>> reports[0].stage, reports[-1].states > 0
    ('reading', True)
    """

    stage: str
    states: int
    lower: float
    upper: float


class Budget:
    """Raises `LimitError` once the time or the states run out, and passes on progress."""

    def __init__(
        self,
        time_limit: float | None = None,
        max_states: int | None = None,
        progress: Callable[[Progress], None] | None = None,
    ) -> None:
        self.time_limit = None if time_limit is None else _read_limit(time_limit, "the time limit")
        states = DEFAULT_MAX_STATES if max_states is None else _read_limit(max_states, "the limit on states")
        self.max_states = math.ceil(min(states, sys.maxsize))
        if progress is not None and not callable(progress):
            raise InputError(f"progress: expected a function, found {quoted(progress)}")
        self.states = 0
        self._started = time.monotonic()
        self._progress = progress
        self._stage = "reading"
        self._bounds = (0.0, 1.0)

    def seconds_left(self) -> float:
        """Never negative, and infinite without a time limit."""
        if self.time_limit is None:
            return float("inf")
        elapsed = time.monotonic() - self._started
        return max(0.0, self.time_limit - elapsed)

    def announce(self, stage: str | None = None, bounds: tuple[float, float] | None = None) -> None:
        """Report progress, without looking at the time. What is not given stays as it was."""
        self._stage = stage or self._stage
        self._bounds = bounds or self._bounds
        if self._progress is not None:
            self._progress(Progress(self._stage, self.states, *self._bounds))

    def tick(self, stage: str | None = None, bounds: tuple[float, float] | None = None) -> None:
        """Call this between steps of a long loop."""
        self.announce(stage, bounds)
        self._require_time()

    def _require_time(self) -> None:
        if not self.seconds_left():
            raise LimitError(f"the time limit of {self.time_limit:g} s has passed")

    @contextmanager
    def guarding(self) -> Iterator[None]:
        """Around a computation: interrupt it if it overruns by the limit again, where the system has a timer free.

        Between two ticks, arithmetic on very long numbers can take any time.
        """
        timed = self.time_limit is not None and self.time_limit < _LONGEST_TIMER and _timer_is_free()
        if timed:
            handler = signal.signal(signal.SIGALRM, lambda *_: self._require_time())
            overrun = max(_LEAST_OVERRUN, self.time_limit or 0)
            signal.setitimer(signal.ITIMER_REAL, self.seconds_left() + overrun, _BETWEEN_ALARMS)
        try:
            with collector_paused():
                yield
        except RecursionError:
            raise LimitError("the instance has too many elements for this model") from None
        finally:
            if timed:
                signal.setitimer(signal.ITIMER_REAL, 0)
                signal.signal(signal.SIGALRM, handler)

    def hold(self, states: int) -> None:
        """Declare that a structure of this many states is, or is about to be, in memory."""
        if states > self.max_states:
            raise LimitError(f"more than {self.max_states:,} states are needed; --max-states raises the limit")
        self.states = max(self.states, states)
        self.tick()


def _read_limit(limit: object, name: str) -> float:
    """As a plain float, since another library's number may not mix with ours, or take a format."""
    if isinstance(limit, bool) or not isinstance(limit, numbers.Real) or not limit > 0:  # type: ignore[operator]
        raise InputError(f"{name} must be a positive number, not {quoted(limit)}")
    try:
        return float(limit)
    except OverflowError:
        return math.inf


def _timer_is_free() -> bool:
    if not hasattr(signal, "setitimer") or threading.current_thread() is not threading.main_thread():
        return False
    seconds_to_alarm, _ = signal.getitimer(signal.ITIMER_REAL)
    # A handler that was not set from Python shows as None, and could not be put back.
    return not seconds_to_alarm and signal.getsignal(signal.SIGALRM) is not None


@contextmanager
def collector_paused() -> Iterator[None]:
    """State graphs hold millions of objects and no garbage. Scanning them would double the time."""
    if not gc.isenabled():  # Whoever paused it resumes it. That may be another thread, at any moment.
        yield
        return
    gc.disable()
    try:
        yield
    finally:
        gc.enable()
