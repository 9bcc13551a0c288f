"""SageMath's matroids, matrices and finite fields."""

from itertools import combinations
from math import comb
from typing import Any

from exact_ocrs.constraints.listed import Bases
from exact_ocrs.constraints.sets import mask_of
from exact_ocrs.errors import InputError, note
from exact_ocrs.problems.fields import Document, is_list, read_sequence, require_few_elements
from exact_ocrs.problems.ground import Ground
from exact_ocrs.problems.labels import spelling
from exact_ocrs.reading.libraries.graph_objects import named_edges
from exact_ocrs.reading.libraries.identity import element_names
from exact_ocrs.reading.libraries.oracle import MOST_ORACLE_ELEMENTS, bases_document, from_independence
from exact_ocrs.reading.matching_up import listed_by
from exact_ocrs.reading.vectors import polynomial_text, read_modulus, read_order_of_field


def is_matroid(source: object) -> bool:
    return hasattr(source, "groundset") and hasattr(source, "rank")


def from_matroid(matroid: Any) -> Document:
    """By its graph or its matrix if it has one, and else by its bases."""
    require_few_elements(len(matroid.groundset()), "matroid", "elements")
    elements, origin = _in_order(matroid)
    labels = element_names(elements)
    if _is_sages(matroid) and hasattr(matroid, "groundset_to_edges"):
        document = _by_graph(matroid, elements)
    elif _is_sages(matroid) and hasattr(matroid, "representation") and _is_our_field(matroid.base_ring()):
        matrix, columns = matroid.representation(labels=True)
        column_of = dict(zip(columns, matrix.columns()))
        document = with_plain_entries({"kind": "linear", "vectors": [column_of[element] for element in elements]})
    else:
        document = _by_bases(matroid, elements, labels)
    return listed_by(origin, document | {"elements": labels})


def note_order_of_arrival(matroid: Any) -> None:
    """Where Sage made the ground set itself, its list is in the order of a set, which can change with each run."""
    elements, origin = _in_order(matroid)
    if elements != _sorted(elements):
        shown = ", ".join(map(spelling, elements[:12])) + (", ..." if len(elements) > 12 else "")
        note(f"the elements arrive in the order of {origin}: {shown}; the key 'order' sets another")


def _in_order(matroid: Any) -> tuple[list[Any], str]:
    if hasattr(matroid, "groundset_list"):
        elements = list(matroid.groundset_list())
        # Sage makes such labels itself, and lists them in an order that changes from run to run.
        if not any(isinstance(element, frozenset) and _holds_text(element) for element in elements):
            return elements, "groundset_list()"
    return _sorted(list(matroid.groundset())), "the sorted ground set"


def _holds_text(value: Any) -> bool:
    return any(map(_holds_text, value)) if isinstance(value, tuple | frozenset) else isinstance(value, str)


def _sorted(elements: list[Any]) -> list[Any]:
    """In their own order if it is a total one, which that of sets is not, and else by their spelling."""
    try:
        natural = sorted(elements)
        if all(first < second for first, second in zip(natural, natural[1:])):
            return natural
    except TypeError:
        pass
    return sorted(elements, key=spelling)


def _by_graph(matroid: Any, elements: list[Any]) -> Document:
    ends_of = {element: (u, v) for u, v, element in matroid.graph().edges(sort=False)}
    edges = named_edges(ends_of[element] for element in elements)
    return {"kind": "graphic", "edges": [[edge.u, edge.v] for edge in edges]}


def _by_bases(matroid: Any, elements: list[Any], labels: list[str]) -> Document:
    if not _is_sages(matroid):  # Its answers may not be those of a matroid, so all of them are compared.
        return from_independence(elements, lambda chosen: matroid.rank(chosen) == len(chosen))
    rank = int(matroid.full_rank())
    if comb(len(elements), rank) > 2**MOST_ORACLE_ELEMENTS:
        raise InputError("matroid: it has no graph and no matrix over Q or a finite field, and is too large to list")
    candidates = combinations(range(len(elements)), rank)
    bases = [mask_of(chosen) for chosen in candidates if matroid.is_independent([elements[i] for i in chosen])]
    return bases_document(Ground(labels), Bases(len(elements), sorted(bases)))


def _is_sages(value: object) -> bool:
    return any(kind.__module__.startswith("sage.") for kind in type(value).__mro__)


def _is_our_field(ring: Any) -> bool:
    return _is_finite_field(ring) or str(ring) in ("Rational Field", "Integer Ring")


def _is_finite_field(ring: Any) -> bool:
    return _is_sages(ring) and hasattr(ring, "is_field") and bool(ring.is_field() and ring.characteristic())


def with_plain_entries(keys: Document) -> Document:
    """The keys of a linear matroid, with Sage's field and its entries written as ours are.

    Entries of a finite field say which field it is. Read as plain integers they would make another matroid.
    """
    keys = dict(keys)
    fields = []
    if _is_sages(keys.get("field")) and hasattr(keys["field"], "is_field"):
        ring = keys.pop("field")
        if not _is_our_field(ring):
            raise InputError(f"field: {str(ring)[:100]} is neither the rationals nor a finite field")
        if _is_finite_field(ring):
            fields.append(ring)
        else:
            keys["field"] = "Q"
    if _is_sages(keys.get("modulus")):
        keys["modulus"] = str(keys["modulus"])

    def plain(entry: Any) -> Any:
        if not (_is_sages(entry) and hasattr(entry, "parent") and _is_finite_field(entry.parent())):
            return entry
        if entry.parent() not in fields:
            fields.append(entry.parent())
        prime = int(entry.parent().characteristic())
        if entry.parent().order() == prime:
            return int(entry)
        return sum(int(digit) * prime**power for power, digit in enumerate(entry.polynomial().list()))

    for key in ("vectors", "matrix"):
        if is_list(keys.get(key)):
            rows = read_sequence(keys[key], key)
            keys[key] = [list(map(plain, read_sequence(row, key))) if is_list(row) else row for row in rows]
    return keys | _keys_of_field(fields, keys) if fields else keys


def _keys_of_field(fields: list[Any], given: Document) -> Document:
    field = max(fields, key=lambda each: each.order())
    order = int(field.order())
    prime = int(field.characteristic())
    if any(other != field and other.order() != prime for other in fields):
        raise InputError("field: the entries, and the field if one is given, belong to different fields")
    if "field" in given and read_order_of_field(given["field"]) != order:
        raise InputError(f"field: it is given as {str(given['field'])[:30]}, but the entries are in GF({order})")
    if order == prime:
        return {"field": order}
    modulus = tuple(map(int, field.modulus().list()))
    if "modulus" in given and read_modulus(given["modulus"], prime, len(modulus) - 1).modulus != modulus:
        raise InputError(f"modulus: the entries belong to a field with the modulus {polynomial_text(modulus)}")
    return {"field": order, "modulus": polynomial_text(modulus)}
