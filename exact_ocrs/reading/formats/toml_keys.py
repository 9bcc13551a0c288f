"""An instance's keys as TOML, which is also how instances are written."""

import json
import re
from typing import Any

from exact_ocrs.errors import InputError
from exact_ocrs.problems.fields import Document, read_table

_KEY_AND_EQUALS = re.compile(r"""(?m)^[^\S\n]*+(?:[\w.-]++|"[^"\n]*+"|'[^'\n]*+')[^\S\n]*+=""")
_QUOTED_OR_COMMENT = re.compile(r""""[^"\n]*+"|'[^'\n]*+'|#.*""")
_BARE_FORMULA = re.compile(r"[0-9)] ?[-+*/^] ?[(\w]|[a-z] ?[+*/^] ?[(\w]")
_LONGEST_LINE = 100


def recognises(text: str) -> bool:
    """A line begins with a key and an equals sign."""
    return "=" in text and bool(_KEY_AND_EQUALS.search(text))


def read(text: str) -> Document:
    """The keys, with every number as it is spelled."""
    # Commands that only write TOML need not wait for these.
    import tomllib

    from exact_ocrs.reading.formats.bare_numbers import with_numbers_quoted

    quoted_text = with_numbers_quoted(text)
    try:
        parsed = tomllib.loads(quoted_text, parse_float=lambda spelled: spelled.replace("_", ""))
    except ValueError as error:
        cause = str(error).replace("Cannot overwrite a value", "a key is repeated")
        hint = "; a formula needs quotes" if _BARE_FORMULA.search(_QUOTED_OR_COMMENT.sub("", quoted_text)) else ""
        raise InputError(f"not valid TOML: {cause[:300]}{hint}") from None
    return read_table(parsed, "the file")


def to_toml(document: Document) -> str:
    """A file that reads back as this document."""
    lines = []
    for key, value in document.items():
        line = f"{key} = {_spelled(value)}"
        if isinstance(value, list) and len(line) > _LONGEST_LINE:
            lines += [f"{key} = [", *_rows(value), "]"]
        else:
            lines.append(line)
    return "\n".join(lines) + "\n"


def _rows(entries: list[Any]) -> list[str]:
    """A list or a table gets a row of its own, and labels and numbers share rows."""
    rows: list[str] = []
    for entry in entries:
        spelled = f" {_spelled(entry)},"
        if rows and isinstance(entry, str) and len(rows[-1] + spelled) <= _LONGEST_LINE:
            rows[-1] += spelled
        else:
            rows.append(" " + spelled)
    return rows


def _spelled(value: Any) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {_spelled(entry)}" for key, entry in value.items()) + " }"
    if isinstance(value, list):
        return "[" + ", ".join(map(_spelled, value)) + "]"
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
