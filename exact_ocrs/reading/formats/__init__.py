"""The file formats, one to a module. A new one needs its module, and a line in `FORMATS`.

The text of `--help`, the files that a census takes, and the message for an unknown file all follow from that line.
"""

from exact_ocrs.errors import InputError
from exact_ocrs.limits import MAX_FILE_BYTES
from exact_ocrs.problems.fields import Document, TooLarge
from exact_ocrs.reading.formats.decoding import decoded
from exact_ocrs.reading.formats.format import Format

# An edge list without a header has no mark to be known by. So its suffix is believed, and it is the last resort.
_EDGE_LIST = Format("edge lists", (".csv", ".tsv", ".edgelist", ".edges"), "edge_list")

# Where several recognise a text, the first reads it.
FORMATS = (
    Format("graph6", (".g6", ".graph6"), "graph6"),
    Format("sparse6", (".s6", ".sparse6"), "sparse6"),
    Format("JSON", (".json",), "json_keys"),
    Format("GraphML", (".graphml",), "graphml"),
    Format("DIMACS", (".col", ".dimacs", ".clq"), "dimacs"),
    _EDGE_LIST,
    Format("TOML", (".toml",), "toml_keys"),
)


def parse(data: bytes, suffix: str = "", encoding: str | None = None) -> Document:
    """The keys that a file holds. Its format is told by its content, and by its suffix where that fails."""
    if len(data) > MAX_FILE_BYTES:
        raise TooLarge(f"the file is larger than the limit of {MAX_FILE_BYTES // 2**20} MiB")
    text = decoded(data, encoding)
    if not text.strip():
        raise InputError("the file is empty")
    format = _format_of(text, suffix)
    if format is not None:
        return format.read(text)
    try:
        return _EDGE_LIST.read(text)
    except TooLarge:
        raise
    except InputError as error:
        names = ", ".join(each.name for each in FORMATS)
        cause = f"the file is in none of the formats that are read: {names}"
        raise InputError(f"{cause}. As an edge list: {error}") from None


def _format_of(text: str, suffix: str) -> Format | None:
    named = next((format for format in FORMATS if suffix in format.suffixes), None)
    if named is _EDGE_LIST or (named is not None and named.recognises(text)):
        return named
    return next((format for format in FORMATS if format.recognises(text)), named)
