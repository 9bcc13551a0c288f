"""The same problem for other solvers, one format to a file. A new one needs its file, and a line below."""

from exact_ocrs.exports import lp, prism
from exact_ocrs.exports.format import ExportFormat
from exact_ocrs.problems.fields import read_choice

_FORMATS = (
    lp.FORMAT,
    prism.FORMAT,
)  # fmt: skip

EXPORT_FORMATS = {format.name: format for format in _FORMATS}


def read_export_format(name: object) -> ExportFormat:
    """The format of this name.

    >>> read_export_format("LP").name
    'lp'
    """
    return EXPORT_FORMATS[read_choice(name, "format", EXPORT_FORMATS)]
