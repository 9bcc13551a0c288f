"""What only a terminal gets: colour, and a line of progress."""

import os
import re
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from exact_ocrs.limits import Progress

_COLOURS = {"HOLDS": 32, "VALID": 32, "REFUTED": 31, "REJECTED": 31, "UNDECIDED": 33, "STOPPED": 33}
_QUIET_SECONDS = 1.0
_SECONDS_BETWEEN = 0.2


def show(text: str) -> None:
    if sys.stdout.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb":
        text = re.sub(f"^({'|'.join(_COLOURS)})", lambda word: f"\x1b[1;{_COLOURS[word[0]]}m{word[0]}\x1b[0m", text)
    try:
        print(text.removesuffix("\n"), flush=True)
    except BrokenPipeError:  # A reader such as `head` has had enough, and the exit status still stands.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


@contextmanager
def progress_line() -> Iterator[Callable[[Progress], None] | None]:
    """A callback that keeps one line of standard error up to date, or None if that is no terminal."""
    started = time.monotonic()
    due, width = started + _QUIET_SECONDS, 0

    def update(progress: Progress) -> None:
        nonlocal due, width
        if (now := time.monotonic()) >= due:
            line = f"{now - started:.0f} s: {progress.stage}"
            line += f", {progress.states:,} states" * bool(progress.states)
            line += f", c about {progress.lower:.7f} to {progress.upper:.7f}" * (
                (progress.lower, progress.upper) != (0, 1)
            )
            due, width = now + _SECONDS_BETWEEN, max(width, len(line))
            print(f"\r{line:<{width}}", end="", file=sys.stderr, flush=True)

    try:
        yield update if sys.stderr.isatty() else None
    finally:
        if width:
            print(f"\r{'':<{width}}\r", end="", file=sys.stderr, flush=True)
