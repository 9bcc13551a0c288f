"""The errors that exact-ocrs raises on purpose. Anything else is a bug of ours."""

import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any


class ExactOcrsError(Exception):
    """The base of every deliberate error."""


class InputError(ExactOcrsError, ValueError):
    """The input is malformed or inadmissible. The command exits with status 2."""


class LimitError(ExactOcrsError):
    """The work passed a limit on time or size. The command exits with status 3.

    `result` holds certified bounds, where there are any.
    """

    result: Any = None


class UndecidedError(ExactOcrsError):
    """An undecided verdict was used as true or false."""


class InputNote(UserWarning):
    """The input was read on an assumption that its author should know of."""


_collector: ContextVar[list[str] | None] = ContextVar("notes", default=None)


def note(message: str) -> None:
    """Tell the user of a guess. It always comes from this line, so Python shows each message once."""
    collected = _collector.get()
    if collected is None:
        warnings.warn(message, InputNote, stacklevel=1)
    elif message not in collected:
        collected.append(message)


@contextmanager
def notes_held_back() -> Iterator[list[str]]:
    """Gather this thread's notes in a list, and show none. Filters on warnings would touch other threads too."""
    collected: list[str] = []
    token = _collector.set(collected)
    try:
        yield collected
    finally:
        _collector.reset(token)


def printable(text: str) -> str:
    """Control characters spelled out, so that a label cannot steer a terminal or break a table."""
    return "".join(map(_printable_character, text))


def _printable_character(character: str) -> str:
    if character.isprintable():
        return character
    return character.encode("unicode_escape").decode()


def quoted(value: object) -> str:
    """A user's value, short and printable, for use in a message."""
    if isinstance(value, list | tuple | set | frozenset):
        return "a list"
    if isinstance(value, dict):
        return "a table"
    if isinstance(value, int) and value.bit_length() > 200:
        return "a very long integer"
    try:
        text = repr(str(value) if isinstance(value, str) else value)
    except ValueError:
        return "a very long number"
    return text if len(text) <= 60 else f"{text[:40]}...{text[-12:]}"


def unknown_name(what: str, name: object, known: Iterable[str]) -> InputError:
    """The error for a name outside `known`, with the nearest one as a suggestion."""
    import difflib  # Only a mistake waits for it.

    choices = list(dict.fromkeys(known))
    near = difflib.get_close_matches(name[:100], choices, n=1) if isinstance(name, str) else []
    hint = f"did you mean {near[0]!r}?" if near else f"choose from {', '.join(choices)}"
    return InputError(f"unknown {what} {quoted(name)}; {hint}")
