"""The table of the kinds of constraint, and what is common to reading them.

A new kind needs a function that builds its family, and a line in `KINDS`.
"""

from collections.abc import Callable
from typing import NamedTuple

from exact_ocrs.arithmetic.rationals import exact_text, read_integer, read_nonnegative
from exact_ocrs.constraints.combined import Intersection
from exact_ocrs.constraints.family import Family
from exact_ocrs.constraints.packing import Inequality, Laminar, Packing
from exact_ocrs.errors import InputError, unknown_name
from exact_ocrs.limits import MAX_NESTING
from exact_ocrs.problems.dependence import KEYS
from exact_ocrs.problems.fields import (
    Document,
    by_index,
    is_list,
    read_choice,
    read_labels,
    read_list,
    read_sequence,
    read_table,
    require_keys,
)
from exact_ocrs.problems.ground import Ground
from exact_ocrs.reading.elements import ROW_KEYS, VECTOR_KEYS, element_labels
from exact_ocrs.reading.graph_kinds import read_graphic, read_matching, read_transversal
from exact_ocrs.reading.set_kinds import read_bases, read_circuits, read_laminar, read_maximal, read_revlex
from exact_ocrs.reading.vectors import read_linear, with_vectors

Built = tuple[Family, Document]
# The keys that an instance has beside those of its constraint.
POINT_KEYS = ("x", "y", "values", "order", "orders", "decomposition", "relaxation", "name", "parameter", *KEYS)
_INSTANCE_KEYS = ("elements", *POINT_KEYS)
_MOST_PARTS = 100
_DEEPEST_INTERSECTION = MAX_NESTING // 4


class Kind(NamedTuple):
    """`build` gives the family, and the kind's keys in their standard spelling."""

    build: Callable[[Document, Ground], Built]
    required: tuple[str, ...]
    optional: tuple[str, ...] = ()


def read_constraint(table: Document) -> tuple[Ground, Family, Document]:
    """The elements, the family, and the keys that describe both in their standard spelling."""
    table = _with_checked_keys(table, "instance", _INSTANCE_KEYS, depth=0)
    ground = Ground(_labels(table))
    family, document = _build(table, ground)
    return ground, family, document | {"elements": list(ground.labels)}


def labels_of(table: Document) -> list[str]:
    """The elements alone, without building the family."""
    return _labels(_with_checked_keys(table, "instance", _INSTANCE_KEYS, depth=0))


def _labels(table: Document) -> list[str]:
    without_series = {key: by_index(table[key]) for key in VECTOR_KEYS if key in table}
    return element_labels(table | without_series)


def _with_checked_keys(table: Document, place: str, other_keys: tuple[str, ...], depth: int) -> Document:
    if "kind" not in table:
        raise _missing_kind(table, place, other_keys)
    name = read_choice(table["kind"], "kind", KINDS)
    table = table | {"kind": name}
    if name == "linear":
        table = with_vectors(table)
    kind = KINDS[name]
    require_keys(table, place, required=("kind", *kind.required), optional=(*kind.optional, *other_keys))
    # An iterator can be read only once.
    for key in ROW_KEYS:
        if is_list(table.get(key)):
            table[key] = read_sequence(table[key], key)
    if "sets" in table:
        listed = enumerate(read_list(table["sets"], "sets"), 1)
        table["sets"] = [read_labels(entry, f"sets, entry {number}") for number, entry in listed]
    if name == "intersection":
        table["of"] = _checked_parts(table["of"], depth)
    return table


def _missing_kind(table: Document, place: str, other_keys: tuple[str, ...]) -> InputError:
    if "format" in table and "instance" in table:
        return InputError("this is a certificate, and not an instance; `check` verifies it")
    every_key = ["kind", *other_keys]
    for kind in KINDS.values():
        every_key += [*kind.required, *kind.optional]
    for key in table:
        if key not in every_key:
            return InputError(f"{place}: {unknown_name('key', key, every_key)}")
    return InputError(f"{place}: the key 'kind' is missing; choose from {', '.join(KINDS)}")


def _checked_parts(value: object, depth: int) -> list[Document]:
    if depth > _DEEPEST_INTERSECTION:
        raise InputError("of: the intersections are nested too deeply")
    parts = [read_table(part, "of") for part in read_list(value, "of", _MOST_PARTS)]
    if not parts:
        raise InputError("of: an intersection needs at least one part")
    checked = []
    for number, part in enumerate(parts, 1):
        checked.append(_with_checked_keys(part, f"of, part {number}", other_keys=(), depth=depth + 1))
    return checked


def _build(table: Document, ground: Ground) -> Built:
    kind = KINDS[table["kind"]]
    family, document = kind.build(table, ground)
    return family, {"kind": table["kind"]} | document


def _uniform(table: Document, ground: Ground) -> Built:
    rank = min(read_integer(table["rank"], "rank"), ground.size)
    everything = (1 << ground.size) - 1
    return Laminar(ground.size, [everything], [rank]), {"rank": rank}


def _knapsack(table: Document, ground: Ground) -> Built:
    sizes = ground.read_each(table["sizes"], "sizes", read_nonnegative)
    capacity = read_nonnegative(table["capacity"], "capacity")
    family = Packing(ground.size, [Inequality(dict(enumerate(sizes)), capacity)])
    return family, {"sizes": list(map(exact_text, sizes)), "capacity": exact_text(capacity)}


def _intersection(table: Document, ground: Ground) -> Built:
    families = []
    documents = []
    for number, part in enumerate(table["of"], 1):
        try:
            family, document = _build(part, ground)
        except InputError as error:
            raise InputError(f"of, part {number}: {error}") from None
        families.append(family)
        documents.append(document)
    return Intersection(ground.size, families), {"of": documents}


KINDS = {
    "uniform": Kind(_uniform, ("rank",)),
    "partition": Kind(read_laminar, ("sets", "capacities")),
    "laminar": Kind(read_laminar, ("sets", "capacities")),
    "graphic": Kind(read_graphic, ("edges",)),
    "linear": Kind(read_linear, ("vectors",), ("matrix", "field", "modulus")),
    "transversal": Kind(read_transversal, ("neighbors",)),
    "bases": Kind(read_bases, ("sets",)),
    "circuits": Kind(read_circuits, ("sets",)),
    "revlex": Kind(read_revlex, ("rank", "string")),
    "matching": Kind(read_matching, ("edges",)),
    "knapsack": Kind(_knapsack, ("sizes", "capacity")),
    "maximal": Kind(read_maximal, ("sets",)),
    "intersection": Kind(_intersection, ("of",)),
}
