"""What only a terminal gets: colour, and a line of progress."""

import os
import re
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from exact_ocrs.limits import Progress

_COLOURS = {"HOLDS": 32, "VALID": 32, "REFUTED": 31, "REJECTED": 31, "UNDECIDED": 33, "STOPPED": 33}
_QUIET_SECONDS = 1.0
_SECONDS_BETWEEN = 0.2


def show(text: str) -> None:
    """Print the text, with a verdict at its start in colour if a terminal wants that."""
    if _wants_colour():
        text = re.sub(f"^({'|'.join(_COLOURS)})", _coloured, text)
    try:
        print(text.removesuffix("\n"), flush=True)
    except BrokenPipeError:  # A reader such as `head` has had enough, and the exit status still stands.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _wants_colour() -> bool:
    return sys.stdout.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


def _coloured(match: re.Match[str]) -> str:
    word = match[0]
    return f"\x1b[1;{_COLOURS[word]}m{word}\x1b[0m"


@contextmanager
def progress_line() -> Iterator[Callable[["Progress"], None] | None]:
    """A callback that keeps one line of standard error up to date, or None if that is no terminal."""
    line = _ProgressLine()
    try:
        yield line.update if sys.stderr.isatty() else None
    finally:
        line.erase()


class _ProgressLine:
    def __init__(self) -> None:
        self._started = time.monotonic()
        self._due = self._started + _QUIET_SECONDS
        self._width = 0

    def update(self, progress: "Progress") -> None:
        now = time.monotonic()
        if now < self._due:
            return
        self._due = now + _SECONDS_BETWEEN
        line = f"{now - self._started:.0f} s: {progress.stage}"
        if progress.states:
            line += f", {progress.states:,} states"
        if (progress.lower, progress.upper) != (0, 1):
            line += f", c about {progress.lower:.7f} to {progress.upper:.7f}"
        self._width = max(self._width, len(line))
        print("\r" + line.ljust(self._width), end="", file=sys.stderr, flush=True)

    def erase(self) -> None:
        if self._width:
            print("\r" + " " * self._width + "\r", end="", file=sys.stderr, flush=True)
