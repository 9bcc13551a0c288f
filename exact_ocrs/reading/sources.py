"""From whatever a user gives as an instance to one document of keys."""

import os
import re
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from exact_ocrs.errors import InputError, note, quoted, unknown_name
from exact_ocrs.limits import MAX_FILE_BYTES, MAX_NESTING
from exact_ocrs.problems.fields import Document, is_list, read_table, read_word
from exact_ocrs.reading.builtins import BUILT_INS, built_in, is_built_in
from exact_ocrs.reading.copies import is_one_distribution
from exact_ocrs.reading.formats import parse
from exact_ocrs.reading.kinds import labels_of
from exact_ocrs.reading.libraries import graph_objects, sage
from exact_ocrs.reading.libraries.frames import without_frames
from exact_ocrs.reading.matching_up import listed_by, matched_up
from exact_ocrs.reading.vectors import note_if_transposed
from exact_ocrs.storage import FilePath, is_path


def document_of(source: Any, keys: Mapping[str, Any]) -> Document:
    """The keys that `source` stands for, with `keys` laid over them. A key set to None is removed."""
    typed = read_table(keys, "instance")
    removed = {read_word(key, "a key") for key, value in keys.items() if value is None}
    if isinstance(source, Mapping):
        base = read_table(source, "instance")
    elif is_path(source):
        base = read_source(source, typed.pop("encoding", None))
    else:
        base = _keys_of_object(source, is_ordered="order" in typed)
    for key, other in (("matrix", "vectors"), ("vectors", "matrix")):
        if key in typed:
            removed.add(other)
    if "batches" in typed:
        _note_what_batches_change(base, removed | set(typed))
        removed.add("order")
    document = {key: value for key, value in base.items() if key not in removed} | typed
    if "x" in typed and not _has_entries(typed["x"]):
        document = _with_elements_of(base, document)
    if is_one_distribution(typed.get("values")):
        document = _with_elements_of(base, document)
        if not is_one_distribution(base.get("values")):
            document = _with_elements_of({"x": base.get("values")}, document)
    return matched_up(_plain(document, by_hand=set(base if isinstance(source, Mapping) else ()) | set(typed)))


def with_point(document: Document, x: Any = None, y: Any = None) -> Document:
    """The document with another x or y, on the very same elements. A flag gives a list as text with commas."""
    given = {key: split_list(value) for key, value in (("x", x), ("y", y)) if value is not None}
    changed = document | given
    if x is not None:
        changed = _with_elements_of(document, changed)
        if changed.pop("decomposition", None) is not None:
            note("the instance's decomposition belongs to its own x, and is left out")
    return matched_up(changed)


def split_list(value: Any) -> Any:
    """Text such as `1/2,1/3` or `[0.5; 0.25]` as a list, and anything else as it is."""
    if not isinstance(value, str) or not re.search(r"[,;]|^\s*\[", value):
        return value
    if re.search(r"[0-9],0[0-9]", value) and ";" not in value:
        raise InputError(f"{quoted(value)} is ambiguous: in a list, a comma can only part two entries")
    inside = value.strip().removeprefix("[").removesuffix("]")
    return [entry.strip().strip("\"'") for entry in inside.split(";" if ";" in inside else ",")]


def _note_what_batches_change(base: Document, replaced: set[str]) -> None:
    """New batches bring their own order, but no exclusive sets."""
    kept = {key: entry for key, entry in base.items() if key not in replaced}
    if "order" in kept and "batches" not in base:
        note("order: the batches arrive as they are listed, so the source's order is left out")
    if "batches" in base and is_list(kept.get("exclusive")):
        note("exclusive: the source's sets stay as they are; to make the new batches exclusive, give 'batches' for it")


def _has_entries(value: Any) -> bool:
    return is_list(value) or isinstance(value, Mapping)


def _with_elements_of(base: Document, document: Document) -> Document:
    """The x that is replaced may be all that says which elements there are."""
    if "elements" in document or not isinstance(base.get("x"), list | Mapping):
        return document
    if any(key in document for key in ("edges", "vectors", "matrix", "neighbors")) and isinstance(base["x"], list):
        return document
    return document | {"elements": labels_of(document | {"x": base["x"]})}


def _keys_of_object(source: Any, is_ordered: bool) -> Document:
    if source is None:
        return {}
    if hasattr(source, "elements") and hasattr(source, "to_dict"):  # An instance or a constraint.
        document: Document = source.to_dict()
        if document.get("order") == document["elements"]:  # A default order follows new labels.
            del document["order"]
        origin = getattr(source, "_origin", None)
        return listed_by(origin, document) if origin else document
    if graph_objects.is_graph(source):
        return graph_objects.from_graph(source)
    if sage.is_matroid(source):
        if not is_ordered:
            sage.note_order_of_arrival(source)
        return sage.from_matroid(source)
    raise InputError(f"expected a file name, a built-in, a table of keys, a graph or a matroid, found {quoted(source)}")


def _plain(document: Document, by_hand: set[str], depth: int = 0) -> Document:
    """The document without other libraries' objects. Those can be only under the keys given `by_hand`."""
    keys = without_frames({key: value for key, value in document.items() if key in by_hand or key == "elements"})
    if graph_objects.is_edge_view(keys.get("edges")):
        keys["edges"] = graph_objects.from_edge_view(keys["edges"])
    kind = document.get("kind")
    if isinstance(kind, str) and read_word(kind, "kind") == "matching":
        graph_objects.note_if_third_is_no_vertex(keys.get("edges"))
    for key in ("vectors", "matrix"):
        if hasattr(keys.get(key), "is_Matrix"):  # SymPy's matrices run through their entries, and not their rows.
            keys[key] = keys[key].tolist()
    if by_hand & {"vectors", "matrix", "field", "modulus"}:
        inherited = {key: document[key] for key in ("field", "modulus") if key in document}
        keys = sage.with_plain_entries(inherited | keys)
        note_if_transposed(keys.get("vectors"))
    if isinstance(keys.get("of"), list | tuple) and depth < MAX_NESTING:
        parts = [read_table(part, "of") for part in keys["of"]]
        keys["of"] = [_plain(part, set(part), depth + 1) for part in parts]
    return document | keys


def read_source(source: FilePath, encoding: str | None = None) -> Document:
    """The document in a file, on standard input (`-`), or behind the name of a built-in."""
    name = os.fspath(source)
    if isinstance(source, str) and is_built_in(name) and not os.path.isfile(name):
        return built_in(name)
    data = _read_bytes(name)
    try:
        return read_file(data, Path(name).suffix, encoding)
    except InputError as error:
        raise InputError(f"{'standard input' if name == '-' else name}: {error}") from None


def read_file(data: bytes, suffix: str, encoding: str | None = None) -> Document:
    """The document that a file's bytes hold."""
    document = parse(data, suffix.lower(), encoding)
    parts = document["of"] if isinstance(document.get("of"), list) else []
    for table in (document, *parts):
        if isinstance(table, Mapping):
            note_if_transposed(table.get("vectors"))
    return document


def _read_bytes(name: str) -> bytes:
    try:
        if name == "-":
            return sys.stdin.buffer.read(MAX_FILE_BYTES + 1)
        with open(name, "rb") as file:
            return file.read(MAX_FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        is_bare_word = not re.search(r"[./\\]", name)
        if isinstance(error, FileNotFoundError) and is_bare_word:
            raise unknown_name("file or built-in", name, (entry.usage for entry in BUILT_INS.values())) from None
        raise InputError(f"cannot read {name[:200]}: {getattr(error, 'strerror', error)}") from None
