"""What a file format supplies."""

from importlib import import_module
from typing import NamedTuple

from exact_ocrs.problems.fields import Document


class Format(NamedTuple):
    """A name for people, the usual suffixes, and the module of this package that reads the format.

    The module has two functions, `recognises` and `read`. Both take the file's text, already decoded and with
    plain line ends. It is imported on first use, so a command that reads no file does not wait for it.
    """

    name: str
    suffixes: tuple[str, ...]
    module: str

    def recognises(self, text: str) -> bool:
        """Quick, and true only of text that can hardly be anything else."""
        return bool(import_module(f"{__package__}.{self.module}").recognises(text))

    def read(self, text: str) -> Document:
        """The keys of an instance. A fault raises `InputError` with the line and the cause."""
        document: Document = import_module(f"{__package__}.{self.module}").read(text)
        return document
