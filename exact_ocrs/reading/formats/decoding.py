"""From a file's bytes to its text."""

import codecs
import re

from exact_ocrs.errors import InputError, note, quoted

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_XML_DECLARATION = re.compile(rb"""<\?xml[^>]{0,100}encoding=["']([A-Za-z0-9._-]{1,40})["']""")


def decoded(data: bytes, encoding: str | None) -> str:
    """The text, without a byte-order mark or DOS's end-of-file mark, and with every line ending in a newline."""
    text = _decode(data, encoding or _marked_encoding(data))
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def _marked_encoding(data: bytes) -> str | None:
    for mark, name in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return name
    start = data[:64]
    if 4 * start.count(0) > len(start):  # In UTF-16, every other byte of ASCII text is zero.
        return "utf-16-be" if start[::2].count(0) > start[1::2].count(0) else "utf-16-le"
    declaration = _XML_DECLARATION.match(data)
    if declaration and not declaration[1].lower().startswith(b"utf"):
        return declaration[1].decode()
    return None


def _decode(data: bytes, encoding: str | None) -> str:
    try:
        return data.decode(encoding or "utf-8")
    except LookupError:
        raise InputError(f"unknown encoding {quoted(encoding)}") from None
    except UnicodeError as error:
        # Valid UTF-8 beyond ASCII is no accident, so such a file is damaged, and not in a code page.
        is_damaged = not data.decode(errors="ignore").isascii()
        if encoding or is_damaged:
            line = data[: getattr(error, "start", 0)].count(b"\n") + 1
            cause = f"not {encoding or 'UTF-8'} text; --encoding names another encoding"
            raise InputError(f"line {line}: {cause}") from None
    note("the file is not UTF-8, so it is read as Windows-1252; --encoding names another")
    return _decode(data, "cp1252")
