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

# An estimate refuses a request only if it is this many times the limit.
FAR_BEYOND = 10
# Work that has grown to this many states is given a forecast.
_STATES_BEFORE_A_FORECAST = 100_000
_MOST_BYTES_FOR_A_STATE = 1_700
# No machine holds more.
_MOST_STATES_TO_SUGGEST = 10**10

# In seconds.
_BEFORE_A_FORECAST = 1.0
_FOR_A_FORECAST = 2.0
_FOR_ADVICE = 5.0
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


@dataclass(frozen=True)
class Forecast:
    """How many states some work needs: a true lower bound, or else an estimate. It needs at `most` some, if known."""

    states: int
    is_bound: bool
    most: int | None = None
    bytes_each: int = _MOST_BYTES_FOR_A_STATE

    def rules_out(self, max_states: int) -> bool:
        """Whether the work should be refused under this limit."""
        return self.states > max_states * (1 if self.is_bound else FAR_BEYOND)

    def sentences(self) -> str:
        """The size, its kind of evidence, and the limit that would admit it.

        >>> print(Forecast(2**24, is_bound=True, most=2**24, bytes_each=100).sentences())
        exactly 16,777,216, in roughly 1.6 GiB of memory. --max-states 16777216 would admit it
        """
        count = in_round_figures(self.states)
        memory = f"in roughly {_as_memory(self.states * self.bytes_each)} of memory"
        if self.states == self.most:
            size = f"exactly {count}, {memory}"
        elif self.is_bound:
            at_most = "" if self.most is None else f", and at most {in_round_figures(self.most)}"
            size = f"at least {count} (a lower bound){at_most}. The fewest would fit {memory}"
        else:
            size = f"about {count} or more (an estimate), {memory}"
        if self.states > _MOST_STATES_TO_SUGGEST:
            return f"{size}. No --max-states brings that within reach"
        if self.most is not None and self.most <= _MOST_STATES_TO_SUGGEST:
            return f"{size}. --max-states {self.most} would admit it"
        return f"{size}. --max-states raises the limit, and would have to be {self.states} or more"


# A forecast is given a budget of its own. None says that nothing is known.
Forecaster = Callable[["Budget"], Forecast | None]


class _Foresight:
    """A forecaster is given about as long as the work has taken. If that is too short, it is asked again much later."""

    def __init__(self, forecaster: Forecaster) -> None:
        self.started = time.monotonic()
        self._forecaster = forecaster
        self._next_try = 0.0
        self._forecast: Forecast | None = None

    def forecast(self, aside: Callable[[float], "Budget"]) -> Forecast | None:
        elapsed = time.monotonic() - self.started
        if elapsed >= self._next_try:
            seconds = max(_FOR_A_FORECAST, elapsed)
            self._next_try = math.inf  # Set first, since the forecaster may run code that ticks.
            try:
                self._forecast = self._forecaster(aside(seconds))
            except LimitError:
                self._next_try = 2 * (elapsed + seconds)
        return self._forecast


class Budget:
    """Raises `LimitError` once the time or the states run out, or are sure to, and passes on progress."""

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
        self._foresights: list[_Foresight] = []
        self._adviser: Callable[[Budget], str | None] | None = None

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
        if self._foresights and time.monotonic() - self._foresights[0].started > _BEFORE_A_FORECAST:
            self._require_hope()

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
            raise self._refusal(self._best_forecast(states))
        if states >= _STATES_BEFORE_A_FORECAST:
            self._require_hope()
        self.states = max(self.states, states)
        self.tick()

    def expect(self, forecast: Forecast) -> None:
        """Refuse the work now, if this forecast rules it out."""
        if forecast.rules_out(self.max_states):
            raise self._refusal(forecast)

    @contextmanager
    def foreseeing(self, forecaster: Forecaster) -> Iterator[None]:
        """Around the building of states. The forecaster is asked only once that grows long or large."""
        self._foresights.append(_Foresight(forecaster))
        try:
            yield
        finally:
            self._foresights.pop()

    @contextmanager
    def advising(self, adviser: Callable[["Budget"], str | None]) -> Iterator[None]:
        """Around a question. The adviser says what would make it feasible, and is asked only on a refusal."""
        outer = self._adviser
        self._adviser = adviser
        try:
            yield
        finally:
            self._adviser = outer

    @contextmanager
    def attempt(self, max_states: int) -> Iterator["Budget"]:
        """A smaller budget, with half the time that is left, for work that has another way to be done."""
        seconds = self.seconds_left() / 2 or 1e-9  # A limit must be positive.
        own = _Attempt(seconds, min(max_states, self.max_states), self._progress)
        try:
            yield own
        finally:
            self.states = max(self.states, own.states)

    def _require_hope(self) -> None:
        for forecast in self._forecasts():
            self.expect(forecast)

    def _forecasts(self) -> Iterator[Forecast]:
        for foresight in self._foresights:
            forecast = foresight.forecast(self._aside)
            if forecast is not None:
                yield forecast

    def _best_forecast(self, needed: int) -> Forecast:
        """What is known of work that has turned out to need this many states. The outermost forecast covers most."""
        forecast = next(self._forecasts(), Forecast(needed, is_bound=True))
        if forecast.states >= needed:
            return forecast
        most = forecast.most if forecast.most is not None and forecast.most >= needed else None
        return Forecast(needed, True, most, forecast.bytes_each)

    def _refusal(self, forecast: Forecast) -> LimitError:
        message = f"more than {self.max_states:,} states are needed: {forecast.sentences()}"
        advice = None if self._adviser is None else self._adviser(self._aside(_FOR_ADVICE))
        return LimitError(message if advice is None else f"{message}. {advice}")

    def _aside(self, seconds: float) -> "Budget":
        """For a look ahead, which must be short."""
        seconds = min(seconds, self.seconds_left()) or 1e-9  # A limit must be positive.
        return Budget(seconds, self.max_states)


class _Attempt(Budget):
    """Nobody reads its refusals, so it spends no time on forecasts."""

    def _forecasts(self) -> Iterator[Forecast]:
        return iter(())


def in_round_figures(count: int) -> str:
    """A count of any size, for a message. Digits are cut off, and not rounded up.

    >>> in_round_figures(123_456), in_round_figures(2**2000)
    ('123,456', '1.1e602')
    """
    if count < 10**10:
        return f"{count:,}"
    exponent = int(math.log10(count))
    return f"{count // 10 ** (exponent - 1) / 10}e{exponent}"


def _as_memory(size: int) -> str:
    for unit, name in ((2**10, "KiB"), (2**20, "MiB"), (2**30, "GiB"), (2**40, "TiB")):
        if size < 1000 * unit:
            return f"{size / unit:.{1 if size < 10 * unit else 0}f} {name}"
    return f"{in_round_figures(size // unit)} {name}"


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
