"""What a file format supplies."""

from collections.abc import Callable
from dataclasses import dataclass

from exact_ocrs.problems.fields import Document


@dataclass(frozen=True)
class Format:
    """Both functions take the file's text, already decoded and with plain line ends.

    `recognises` must be quick, and true only of text that can hardly be anything else.
    `read` gives the keys of an instance, or raises `InputError` with the line and the cause.
    """

    name: str
    suffixes: tuple[str, ...]
    recognises: Callable[[str], bool]
    read: Callable[[str], Document]
