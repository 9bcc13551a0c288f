"""The same problem for other solvers, one format to a file. A new one needs its file, and a line below."""

from exact_ocrs.exports import coq, lp, prism
from exact_ocrs.problems.fields import read_choice

_FORMATS = (
    lp.FORMAT,
    prism.FORMAT,
)  # fmt: skip

EXPORT_FORMATS = {format.name: format for format in _FORMATS}
# With the format that takes a certificate in place of an instance.
FORMAT_MEANINGS = {format.name: format.meaning for format in _FORMATS} | {coq.NAME: coq.MEANING}


def read_format_name(name: object) -> str:
    """The format's own spelling of this name.

    >>> read_format_name("LP")
    'lp'
    """
    return read_choice(name, "format", FORMAT_MEANINGS)
