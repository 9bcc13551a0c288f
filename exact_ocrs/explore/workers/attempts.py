"""Running one task so that its failure stops no other."""

import traceback
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from exact_ocrs.algorithms.own import NotAFunction

Task = TypeVar("Task")
Answer = TypeVar("Answer")


@dataclass(frozen=True)
class Crash:
    """A task that raised, or whose worker died."""

    message: str


def attempt(function: Callable[[Task], Answer], task: Task) -> Answer | Crash:
    """The answer, or what went wrong."""
    try:
        return function(task)
    except NotAFunction:  # It spoils every task. A scheme of one's own runs only in the caller's process.
        raise
    except Exception as error:
        return Crash(traceback.format_exception_only(error)[0].strip())
