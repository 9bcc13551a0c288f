"""Each `kind` of constraint: its keys, their validation, and their standard spelling."""

import re
import warnings
from collections.abc import Callable, Mapping
from fractions import Fraction
from itertools import combinations
from math import comb
from typing import Any

from flint import fmpz

from exact_ocrs.arithmetic.rationals import abridged, exact_text, read_integer, read_nonnegative, read_number
from exact_ocrs.constraints.combined import Intersection
from exact_ocrs.constraints.family import Family
from exact_ocrs.constraints.graphic import Graphic
from exact_ocrs.constraints.linear import Linear
from exact_ocrs.constraints.listed import Bases, Circuits, Maximal
from exact_ocrs.constraints.packing import Inequality, Laminar, Matching, Packing
from exact_ocrs.constraints.sets import mask_of
from exact_ocrs.constraints.transversal import Transversal
from exact_ocrs.errors import InputError, InputNote, quoted, unknown_name
from exact_ocrs.instances.fields import (
    Document,
    Ground,
    is_list,
    read_choice,
    read_label,
    read_labels,
    read_list,
    read_sequence,
    read_table,
    read_text,
    read_word,
    require_keys,
)
from exact_ocrs.limits import MAX_ELEMENTS, MAX_LISTED_SETS, MAX_NESTING, MAX_PRIME, MAX_PRIME_POWER

Built = tuple[Family, Document]
_PER_ELEMENT = ("edges", "vectors", "neighbors", "sizes")


def read_constraint(table: Document, other_keys: tuple[str, ...] = ()) -> tuple[Ground, Family, Document]:
    """The elements, the family, and the keys that describe both in their standard spelling."""
    table = _with_checked_keys(table, "instance", ("elements", *other_keys), 0)
    ground = Ground(_element_labels(table))
    family, document = _build(table, ground)
    return ground, family, document | {"elements": list(ground.labels)}


def _with_checked_keys(table: Document, place: str, optional: tuple[str, ...], depth: int) -> Document:
    if "kind" not in table:
        if "format" in table and "instance" in table:
            raise InputError("this is a certificate, and not an instance; `check` verifies it")
        every_key = ["kind", *optional, *(key for _, keys in KINDS.values() for key in keys)]
        for key in table:
            if key not in every_key:
                raise InputError(f"{place}: {unknown_name('key', key, every_key)}")
        raise InputError(f"{place}: the key 'kind' is missing; choose from {', '.join(KINDS)}")
    kind = read_choice(table["kind"], "kind", KINDS)
    table = ({"field": "Q"} if kind == "linear" else {}) | table | {"kind": kind}
    require_keys(table, place, ("kind", *KINDS[kind][1]), optional)
    # An iterator can be read only once.
    table |= {key: read_sequence(table[key], key) for key in _PER_ELEMENT if is_list(table.get(key))}
    if "sets" in table:
        table["sets"] = [read_labels(s, f"sets, entry {k}") for k, s in enumerate(read_list(table["sets"], "sets"), 1)]
    if kind == "intersection":
        if depth > MAX_NESTING // 4:
            raise InputError("of: the intersections are nested too deeply")
        parts = [read_table(part, "of") for part in read_list(table["of"], "of", 100)]
        if not parts:
            raise InputError("of: an intersection needs at least one part")
        table["of"] = [_with_checked_keys(p, f"of, part {k}", (), depth + 1) for k, p in enumerate(parts, 1)]
    return table


def _element_labels(table: Document) -> list[str]:
    if isinstance(table.get("elements"), Mapping):
        raise InputError("elements: expected a list or a number, found a table")
    if is_list(table.get("elements")):
        return read_labels(read_sequence(table["elements"], "elements"), "elements")
    if "elements" in table:
        if (size := read_integer(table["elements"], "elements")) > MAX_ELEMENTS:
            raise InputError(f"elements: more than the limit of {MAX_ELEMENTS:,}")
        return _numbered(size)
    entries = _sizing_entries(table, _PER_ELEMENT) or _sizing_entries(table, ("x", "values", "y", "order"))
    if entries and isinstance(entries[0], Mapping):
        labels = read_labels(list(entries[0]), "the table's keys")
        return _numbered(len(labels)) if set(labels) == set(_numbered(len(labels))) else labels
    if entries:
        return _numbered(len(entries[0]))
    if table["kind"] in ("partition", "bases", "maximal"):
        mentioned = {label for listed in table["sets"] for label in listed}
        if len(mentioned) <= MAX_ELEMENTS and mentioned == set(_numbered(len(mentioned))):
            return _numbered(len(mentioned))
    for key in _PER_ELEMENT[:3]:
        read_sequence(table.get(key, []), key)
    raise InputError("instance: the number of elements is unknown; give 'elements', or x as a list")


def _sizing_entries(table: Document, keys: tuple[str, ...]) -> list[Any]:
    own = [table[key] for key in keys if isinstance(table.get(key), list | Mapping)]
    return own + [entry for part in table.get("of", []) for entry in _sizing_entries(part, keys)]


def _numbered(size: int) -> list[str]:
    return [str(i + 1) for i in range(size)]


def _build(table: Document, ground: Ground) -> Built:
    family, document = KINDS[table["kind"]][0](table, ground)
    return family, {"kind": table["kind"]} | document


def _uniform(table: Document, ground: Ground) -> Built:
    rank = min(read_integer(table["rank"], "rank"), ground.size)
    return Laminar(ground.size, [(1 << ground.size) - 1], [rank]), {"rank": rank}


def _sets(table: Document, ground: Ground) -> list[int]:
    return [ground.read_set(listed, f"sets, entry {k}") for k, listed in enumerate(table["sets"], 1)]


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
    return Laminar(ground.size, sets, capacities), {"sets": table["sets"], "capacities": capacities}


def _graphic(table: Document, ground: Ground) -> Built:
    def read_edge(value: object, place: str) -> list[str]:
        if len(ends := read_list(value, place)) != 2:
            raise InputError(f"{place}: an edge has 2 ends, not {len(ends)}")
        return [read_label(end, place) for end in ends]

    edges = ground.read_each(table["edges"], "edges", read_edge, shared=False)
    _note_look_alikes(edges)
    return Graphic(edges), {"edges": edges}


def _matching(table: Document, ground: Ground) -> Built:
    def read_edge(value: object, place: str) -> list[str]:
        if not (ends := read_labels(value, place)):
            raise InputError(f"{place}: an edge needs at least one vertex")
        return ends

    edges = ground.read_each(table["edges"], "edges", read_edge, shared=False)
    _note_look_alikes(edges)
    return Matching(edges), {"edges": edges}


def _note_look_alikes(edges: list[list[str]]) -> None:
    """A slip in a vertex's name makes another graph that is just as valid. Single letters, like u and U, are meant."""
    first: dict[str, str] = {}
    for vertex in dict.fromkeys(vertex for edge in edges for vertex in edge):
        plain = " ".join(read_word(vertex, "a vertex").split())
        plain = re.sub(r"\.0*$", "", plain)
        if first.setdefault(plain, vertex) != vertex and (len(plain) > 2 or plain.isdigit()):
            note = f"edges: {quoted(first[plain])} and {quoted(vertex)} look alike, and are taken as different vertices"
            warnings.warn(note, InputNote, 2)


def _linear(table: Document, ground: Ground) -> Built:
    prime, degree = _field(table["field"])

    def read_entry(value: object, place: str) -> Fraction:
        entry = read_number(value, place)
        if prime and (entry.denominator != 1 or (degree > 1 and not 0 <= entry < prime**degree)):
            order = prime**degree
            raise InputError(f"{place}: {abridged(entry)} is not in GF({order}); use 0 to {order - 1}")
        return entry % prime**degree if prime else entry

    def read_vector(value: object, place: str) -> list[Fraction]:
        return [read_entry(entry, place) for entry in read_sequence(value, place)]

    vectors = ground.read_each(table["vectors"], "vectors", read_vector, shared=False)
    for label, vector in zip(ground.labels, vectors):
        if len(vector) != len(vectors[0]):
            raise InputError(
                f"vectors of element {quoted(label)}: its length is {len(vector)}, but the first has {len(vectors[0])}"
            )
    spelled = [[exact_text(entry) for entry in vector] for vector in vectors]
    return Linear(vectors, prime, degree), {"field": prime**degree or "Q", "vectors": spelled}


def _field(value: object) -> tuple[int, int]:
    if isinstance(value, str):
        if value.strip().upper() in ("Q", "QQ", "ℚ"):
            return 0, 1
        value = re.sub(r"(?i)^\s*GF\s*\((.*)\)\s*$", r"\1", value)
    order = read_integer(value, 'field (write "Q" or a prime power)', 2)
    if order > MAX_PRIME:
        raise InputError(f"field: the order is beyond the limit of {MAX_PRIME:,}")
    (prime, degree), *others = fmpz(order).factor()
    if others:
        raise InputError(f"field: there is no field of order {order}, which is not a prime power")
    if degree > 1 and order > MAX_PRIME_POWER:
        raise InputError(f"field: an order that is not prime may be at most {MAX_PRIME_POWER:,}")
    return int(prime), int(degree)


def _transversal(table: Document, ground: Ground) -> Built:
    neighbors = ground.read_each(table["neighbors"], "neighbors", read_labels, shared=False)
    return Transversal(neighbors), {"neighbors": neighbors}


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
    return Maximal(ground.size, _sets(table, ground)), {"sets": table["sets"]}


def _intersection(table: Document, ground: Ground) -> Built:
    parts = []
    for number, part in enumerate(table["of"], 1):
        try:
            parts.append(_build(part, ground))
        except InputError as error:
            raise InputError(f"of, part {number}: {error}") from None
    return Intersection(ground.size, [family for family, _ in parts]), {"of": [keys for _, keys in parts]}


KINDS: dict[str, tuple[Callable[[Document, Ground], Built], tuple[str, ...]]] = {
    "uniform": (_uniform, ("rank",)),
    "partition": (_laminar, ("sets", "capacities")),
    "laminar": (_laminar, ("sets", "capacities")),
    "graphic": (_graphic, ("edges",)),
    "linear": (_linear, ("vectors", "field")),
    "transversal": (_transversal, ("neighbors",)),
    "bases": (_bases, ("sets",)),
    "circuits": (_circuits, ("sets",)),
    "revlex": (_revlex, ("rank", "string")),
    "matching": (_matching, ("edges",)),
    "knapsack": (_knapsack, ("sizes", "capacity")),
    "maximal": (_maximal, ("sets",)),
    "intersection": (_intersection, ("of",)),
}
