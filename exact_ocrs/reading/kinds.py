"""Each `kind` of constraint: its keys, their validation, and their standard spelling."""

from collections.abc import Callable
from itertools import combinations
from math import comb
from typing import NamedTuple

from exact_ocrs.arithmetic.rationals import abridged, exact_text, read_integer, read_nonnegative
from exact_ocrs.constraints.combined import Intersection
from exact_ocrs.constraints.family import Family
from exact_ocrs.constraints.graphic import Graphic
from exact_ocrs.constraints.listed import Bases, Circuits, Maximal
from exact_ocrs.constraints.packing import Inequality, Laminar, Matching, Packing
from exact_ocrs.constraints.sets import mask_of
from exact_ocrs.constraints.transversal import Transversal
from exact_ocrs.errors import InputError, unknown_name
from exact_ocrs.limits import MAX_LISTED_SETS, MAX_NESTING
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
from exact_ocrs.problems.labels import Vertices, read_text
from exact_ocrs.reading.elements import ROW_KEYS, VECTOR_KEYS, element_labels
from exact_ocrs.reading.vectors import read_linear, with_vectors

Built = tuple[Family, Document]
# The keys that an instance has beside those of its constraint.
POINT_KEYS = ("x", "y", "values", "order", "orders", "decomposition", "relaxation", "name")
_MOST_PARTS = 100


class Kind(NamedTuple):
    """`build` gives the family, and the kind's keys in their standard spelling."""

    build: Callable[[Document, Ground], Built]
    required: tuple[str, ...]
    optional: tuple[str, ...] = ()


def read_constraint(table: Document) -> tuple[Ground, Family, Document]:
    """The elements, the family, and the keys that describe both in their standard spelling."""
    table = _with_checked_keys(table, "instance", ("elements", *POINT_KEYS), 0)
    ground = Ground(_labels(table))
    family, document = _build(table, ground)
    return ground, family, document | {"elements": list(ground.labels)}


def labels_of(table: Document) -> list[str]:
    return _labels(_with_checked_keys(table, "instance", ("elements", *POINT_KEYS), 0))


def _labels(table: Document) -> list[str]:
    return element_labels(table | {key: by_index(table[key]) for key in VECTOR_KEYS if key in table})


def _with_checked_keys(table: Document, place: str, other_keys: tuple[str, ...], depth: int) -> Document:
    if "kind" not in table:
        raise _missing_kind(table, place, other_keys)
    name = read_choice(table["kind"], "kind", KINDS)
    table = table | {"kind": name}
    if name == "linear":
        table = with_vectors(table)
    require_keys(table, place, ("kind", *KINDS[name].required), (*KINDS[name].optional, *other_keys))
    # An iterator can be read only once.
    table |= {key: read_sequence(table[key], key) for key in ROW_KEYS if is_list(table.get(key))}
    if "sets" in table:
        listed = enumerate(read_list(table["sets"], "sets"), 1)
        table["sets"] = [read_labels(entry, f"sets, entry {number}") for number, entry in listed]
    if name == "intersection":
        table["of"] = _checked_parts(table["of"], depth)
    return table


def _missing_kind(table: Document, place: str, other_keys: tuple[str, ...]) -> InputError:
    if "format" in table and "instance" in table:
        return InputError("this is a certificate, and not an instance; `check` verifies it")
    every_key = ["kind", *other_keys, *(key for kind in KINDS.values() for key in (*kind.required, *kind.optional))]
    for key in table:
        if key not in every_key:
            return InputError(f"{place}: {unknown_name('key', key, every_key)}")
    return InputError(f"{place}: the key 'kind' is missing; choose from {', '.join(KINDS)}")


def _checked_parts(value: object, depth: int) -> list[Document]:
    if depth > MAX_NESTING // 4:
        raise InputError("of: the intersections are nested too deeply")
    parts = [read_table(part, "of") for part in read_list(value, "of", _MOST_PARTS)]
    if not parts:
        raise InputError("of: an intersection needs at least one part")
    return [_with_checked_keys(part, f"of, part {number}", (), depth + 1) for number, part in enumerate(parts, 1)]


def _build(table: Document, ground: Ground) -> Built:
    family, document = KINDS[table["kind"]].build(table, ground)
    return family, {"kind": table["kind"]} | document


def _uniform(table: Document, ground: Ground) -> Built:
    rank = min(read_integer(table["rank"], "rank"), ground.size)
    return Laminar(ground.size, [(1 << ground.size) - 1], [rank]), {"rank": rank}


def _sets(table: Document, ground: Ground) -> list[int]:
    return [ground.read_set(listed, f"sets, entry {k}") for k, listed in enumerate(table["sets"], 1)]


def _spelled_sets(table: Document, ground: Ground) -> list[list[str]]:
    return [[ground.label(label, "sets") for label in listed] for listed in table["sets"]]


def _laminar(table: Document, ground: Ground) -> Built:
    sets, given = _sets(table, ground), table["capacities"]
    listed = read_list(given, "capacities") if is_list(given) else [given] * len(sets)
    if len(listed) != len(sets):
        raise InputError(f"capacities: its length is {len(listed)}, but there are {len(sets)} sets")
    capacities = [min(read_integer(c, f"capacities, entry {k}"), ground.size) for k, c in enumerate(listed, 1)]
    for first, second in combinations(sets, 2):
        if first & second and (table["kind"] == "partition" or first & second not in (first, second)):
            rule = "be disjoint" if table["kind"] == "partition" else "be disjoint or nested"
            raise InputError(f"sets: {ground.braces(first)} and {ground.braces(second)} overlap, but must {rule}")
    return Laminar(ground.size, sets, capacities), {"sets": _spelled_sets(table, ground), "capacities": capacities}


def _graphic(table: Document, ground: Ground) -> Built:
    vertices = Vertices()

    def read_edge(value: object, place: str) -> list[str]:
        ends = read_list(value, place)
        if len(ends) != 2:
            raise InputError(f"{place}: an edge has 2 ends, not {len(ends)}")
        return [vertices.read(end, place) for end in ends]

    edges = ground.read_each(table["edges"], "edges", read_edge, shared=False)
    vertices.require_clear((end for edge in edges for end in edge), "edges")
    return Graphic(edges), {"edges": edges}


def _matching(table: Document, ground: Ground) -> Built:
    edges = _sets_of_vertices(table, "edges", ground)
    for label, edge in zip(ground.labels, edges):
        if not edge:
            raise InputError(f"edges of element {label!r}: an edge needs at least one vertex")
    return Matching(edges), {"edges": edges}


def _transversal(table: Document, ground: Ground) -> Built:
    neighbors = _sets_of_vertices(table, "neighbors", ground)
    return Transversal(neighbors), {"neighbors": neighbors}


def _sets_of_vertices(table: Document, key: str, ground: Ground) -> list[list[str]]:
    vertices = Vertices()
    sets = ground.read_each(table[key], key, lambda value, at: read_labels(value, at, vertices.read), shared=False)
    vertices.require_clear((vertex for listed in sets for vertex in listed), key)
    return sets


def _bases(table: Document, ground: Ground) -> Built:
    if not (sets := list(dict.fromkeys(_sets(table, ground)))):
        raise InputError("sets: a matroid has at least one basis; for rank 0 write [[]]")
    for other in sets:
        if other.bit_count() != sets[0].bit_count():
            raise InputError(
                f"sets: not a matroid: the bases {ground.braces(sets[0])} and {ground.braces(other)} differ in size"
            )
    family = Bases(ground.size, sets)
    if failure := family.exchange_failure():
        first, second, i = failure
        raise InputError(
            f"sets: not a matroid: basis exchange fails for {ground.braces(first)} and {ground.braces(second)}, "
            f"since no element of the second can replace {ground.labels[i]} in the first"
        )
    return family, {"sets": [ground.names(basis) for basis in sets]}


def _circuits(table: Document, ground: Ground) -> Built:
    if 0 in (sets := list(dict.fromkeys(_sets(table, ground)))):
        raise InputError("sets: not a matroid: the empty set cannot be a circuit")
    if len(sets) > MAX_LISTED_SETS // 10:
        raise InputError(f"sets: more circuits than the limit of {MAX_LISTED_SETS // 10:,}")
    for first, second in combinations(sorted(sets), 2):
        if first & second == first:
            raise InputError(
                f"sets: not a matroid: the circuit {ground.braces(first)} lies inside {ground.braces(second)}"
            )
    family = Circuits(ground.size, sets)
    if failure := family.elimination_failure():
        first, second, i = failure
        raise InputError(
            f"sets: not a matroid: circuit elimination fails for {ground.braces(first)} and "
            f"{ground.braces(second)}, since their union without {ground.labels[i]} holds no circuit"
        )
    return family, {"sets": [ground.names(circuit) for circuit in sets]}


def _revlex(table: Document, ground: Ground) -> Built:
    rank, marks = read_integer(table["rank"], "rank"), read_text(table["string"], "string")
    if rank > ground.size or len(marks) != comb(ground.size, rank) or set(marks) - set("*01"):
        raise InputError(
            f"string: expected one mark, * or 0, for each set of {abridged(rank)} out of {ground.size} elements"
        )
    if len(marks) - marks.count("0") > MAX_LISTED_SETS:
        raise InputError(f"string: more bases than the limit of {MAX_LISTED_SETS:,}")
    candidates = sorted(map(mask_of, combinations(range(ground.size), rank)))
    sets = [ground.names(chosen) for chosen, mark in zip(candidates, marks) if mark != "0"]
    return _build({"kind": "bases", "sets": sets}, ground)


def _knapsack(table: Document, ground: Ground) -> Built:
    sizes = ground.read_each(table["sizes"], "sizes", read_nonnegative)
    capacity = read_nonnegative(table["capacity"], "capacity")
    family = Packing(ground.size, [Inequality(dict(enumerate(sizes)), capacity)])
    return family, {"sizes": list(map(exact_text, sizes)), "capacity": exact_text(capacity)}


def _maximal(table: Document, ground: Ground) -> Built:
    return Maximal(ground.size, _sets(table, ground)), {"sets": _spelled_sets(table, ground)}


def _intersection(table: Document, ground: Ground) -> Built:
    parts = []
    for number, part in enumerate(table["of"], 1):
        try:
            parts.append(_build(part, ground))
        except InputError as error:
            raise InputError(f"of, part {number}: {error}") from None
    return Intersection(ground.size, [family for family, _ in parts]), {"of": [keys for _, keys in parts]}


KINDS = {
    "uniform": Kind(_uniform, ("rank",)),
    "partition": Kind(_laminar, ("sets", "capacities")),
    "laminar": Kind(_laminar, ("sets", "capacities")),
    "graphic": Kind(_graphic, ("edges",)),
    "linear": Kind(read_linear, ("vectors",), ("matrix", "field", "modulus")),
    "transversal": Kind(_transversal, ("neighbors",)),
    "bases": Kind(_bases, ("sets",)),
    "circuits": Kind(_circuits, ("sets",)),
    "revlex": Kind(_revlex, ("rank", "string")),
    "matching": Kind(_matching, ("edges",)),
    "knapsack": Kind(_knapsack, ("sizes", "capacity")),
    "maximal": Kind(_maximal, ("sets",)),
    "intersection": Kind(_intersection, ("of",)),
}
