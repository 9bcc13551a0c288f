"""From bytes to a document: the encoding, the syntax and the limits of instance files."""

import codecs
import json
import os
import re
import sys
import tomllib
import warnings
from pathlib import Path
from typing import Any

from exact_ocrs.arithmetic.rationals import plain_spelling
from exact_ocrs.errors import InputError, InputNote, quoted, unknown_name
from exact_ocrs.instances.builtins import BUILT_INS, built_in, is_built_in
from exact_ocrs.instances.edge_lists import has_edge_header, read_edge_list
from exact_ocrs.instances.fields import Document, read_table
from exact_ocrs.limits import MAX_FILE_BYTES, MAX_NESTING
from exact_ocrs.storage import FilePath

SUFFIXES = (".toml", ".json", ".csv", ".tsv")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
# Strings and comments, which are left alone; brackets; and bare numbers that stand as values.
_TOKEN = re.compile(
    r'''"""(?:[^\\]|\\.)*?(?:"{3,5}|\Z)|'{3}.*?(?:'{3,5}|\Z)|"(?:[^"\\\n]|\\.)*+"?|'[^'\n]*+'?|\#[^\n]*'''
    r"|(?P<open>[\[{])|(?P<close>[\]}])|[^\W\d¼-¾⅐-⅞][\w-]*+"
    r"|(?P<number>[-+−]?[0-9.¼-¾⅐-⅞](?:[0-9.eE+\-−/⁄%¼-¾⅐-⅞]|[ \t]++(?=[0-9/%]))*+)(?=[ \t]*+(?:[,\]}\n\#]|\Z))"
    r"|[0-9][\w.]*+|[ \t]++|(?P<space>[\xa0\u2000-\u200b\u202f\u3000])",
    re.DOTALL,
)


def read_source(source: FilePath, encoding: str | None = None) -> Document:
    """The document in a file, on standard input (`-`), or behind the name of a built-in."""
    name = os.fspath(source)
    if isinstance(source, str) and is_built_in(name) and not os.path.isfile(name):
        return built_in(name)
    try:
        if name == "-":
            data = sys.stdin.buffer.read(MAX_FILE_BYTES + 1)
        else:
            with open(name, "rb") as file:
                data = file.read(MAX_FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        if isinstance(error, FileNotFoundError) and not re.search(r"[./\\]", name):
            raise unknown_name("file or built-in", name, (entry.usage for entry in BUILT_INS.values())) from None
        raise InputError(f"cannot read {name[:200]}: {getattr(error, 'strerror', error)}") from None
    try:
        return parse(data, Path(name).suffix.lower(), encoding)
    except InputError as error:
        raise InputError(f"{'standard input' if name == '-' else name}: {error}") from None


def parse(data: bytes, suffix: str = "", encoding: str | None = None) -> Document:
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"the file is larger than the limit of {MAX_FILE_BYTES // 2**20} MiB")
    text = _decode(data, encoding).lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    if not text.strip():
        raise InputError("the file is empty")
    is_json = text.lstrip().startswith("{") or suffix == ".json"
    if suffix in (".csv", ".tsv") or (suffix not in SUFFIXES and "kind" not in text.lower() and has_edge_header(text)):
        return read_edge_list(text)
    text = _with_numbers_quoted(text)
    try:
        if is_json:
            parsed = json.loads(text, object_pairs_hook=_unique_keys, parse_float=str)
        else:
            parsed = tomllib.loads(text, parse_float=lambda spelled: spelled.replace("_", ""))
    except InputError:
        raise
    except ValueError as error:
        cause = str(error).replace("Cannot overwrite a value", "a key is repeated")
        raise InputError(f"not valid {'JSON' if is_json else 'TOML'}: {cause[:300]}") from None
    return read_table(parsed, "the file")


def _decode(data: bytes, encoding: str | None) -> str:
    encoding = encoding or next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and 4 * data[:64].count(0) > len(data[:64]):
        encoding = "utf-16-be" if data[:64:2].count(0) > data[1:64:2].count(0) else "utf-16-le"
    try:
        return data.decode(encoding or "utf-8")
    except LookupError:
        raise InputError(f"unknown encoding {quoted(encoding)}") from None
    except UnicodeError as error:
        # Valid UTF-8 beyond ASCII is no accident, so such a file is damaged, and not in a code page.
        if encoding or not data.decode(errors="ignore").isascii():
            line = data[: getattr(error, "start", 0)].count(b"\n") + 1
            raise InputError(
                f"line {line}: not {encoding or 'UTF-8'} text; --encoding names another encoding"
            ) from None
    warnings.warn("the file is not UTF-8, so it is read as Windows-1252; --encoding names another", InputNote, 2)
    return _decode(data, "cp1252")


def _with_numbers_quoted(text: str) -> str:
    """Quote bare numbers, so that `0.1`, `1/3` and `1e-400` reach the number reader as they are spelled."""
    depth = 0

    def rewrite(token: re.Match[str]) -> str:
        nonlocal depth
        depth += (token.lastgroup == "open") - (token.lastgroup == "close")
        if depth > MAX_NESTING:
            line = text.count("\n", 0, token.start()) + 1
            raise InputError(f"line {line}: brackets are nested deeper than the limit of {MAX_NESTING}")
        if token.lastgroup == "space":
            return " "
        return '"' + token[0].replace("\t", " ") + '"' if token.lastgroup == "number" else token[0]

    for commas in re.finditer(r"(?m)^[ \t]*+([\w-]++)[ \t]*+=[ \t]*+([0-9][0-9,]*+)[ \t]*+$", text):
        plain_spelling(commas[2], commas[1])  # Refuses 1,000 with its cause, where TOML would see only bad syntax.
    if re.search(rf"(?m)^[ \t\[]*+(?:[\w\"'-]++[ \t]*+\.[ \t]*+){{{MAX_NESTING}}}", text):
        raise InputError(f"keys are nested deeper than the limit of {MAX_NESTING}")
    return _TOKEN.sub(rewrite, text)


def _unique_keys(pairs: list[tuple[str, Any]]) -> Document:
    table: Document = {}
    for key, value in pairs:
        if key in table:
            raise InputError(f"the key {quoted(key)} is repeated")
        table[key] = value
    return table


def to_toml(document: Document) -> str:
    """A file that reads back as this document."""

    def spell(value: Any) -> str:
        if isinstance(value, dict):
            return "{ " + ", ".join(f"{key} = {spell(entry)}" for key, entry in value.items()) + " }"
        if isinstance(value, list):
            return "[" + ", ".join(map(spell, value)) + "]"
        return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")

    lines = []
    for key, value in document.items():
        if len(line := f"{key} = {spell(value)}") > 100 and isinstance(value, list) and not isinstance(value[0], str):
            line = f"{key} = [\n" + "".join(f"  {spell(entry)},\n" for entry in value) + "]"
        lines.append(line)
    return "\n".join(lines) + "\n"
