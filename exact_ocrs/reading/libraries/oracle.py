"""Matroids known only by a test for independence."""

from collections.abc import Callable, Iterable
from itertools import islice
from typing import Any

from exact_ocrs.constraints.family import Family
from exact_ocrs.constraints.listed import Bases
from exact_ocrs.constraints.sets import members
from exact_ocrs.errors import InputError
from exact_ocrs.limits import MAX_ELEMENTS, MAX_LISTED_SETS
from exact_ocrs.problems.fields import Document, read_list
from exact_ocrs.problems.ground import Ground
from exact_ocrs.reading.libraries.identity import element_names

MOST_ORACLE_ELEMENTS = 20


def from_independence(elements: Iterable[Any], independent: Callable[[frozenset[Any]], bool]) -> Document:
    """The matroid by its bases. The function is asked about every subset, and must agree with them."""
    objects = read_list(elements, "elements", MAX_ELEMENTS)
    if len(objects) > MOST_ORACLE_ELEMENTS:
        raise InputError(f"a matroid given by a function may have at most {MOST_ORACLE_ELEMENTS} elements")
    ground = Ground(element_names(objects))
    everything = (1 << ground.size) - 1
    answers = [bool(independent(frozenset(objects[i] for i in members(s)))) for s in range(everything + 1)]
    if not answers[0]:
        raise InputError("not a matroid: the empty set must be independent")
    maximal = []
    for chosen in (chosen for chosen, answer in enumerate(answers) if answer):
        for i in members(chosen):
            if not answers[chosen ^ 1 << i]:
                raise InputError(
                    f"not a matroid: {ground.braces(chosen)} is independent, "
                    f"but its subset {ground.braces(chosen ^ 1 << i)} is not"
                )
        if not any(answers[chosen | 1 << i] for i in members(everything & ~chosen)):
            maximal.append(chosen)
    return bases_document(ground, Bases(ground.size, maximal))


def bases_document(ground: Ground, matroid: Family) -> Document:
    bases = list(islice(matroid.maximal_sets(), MAX_LISTED_SETS + 1))
    if len(bases) > MAX_LISTED_SETS:
        raise InputError(f"this matroid is written by its bases, and has more than the limit of {MAX_LISTED_SETS:,}")
    return {"kind": "bases", "sets": [ground.names(basis) for basis in bases], "elements": list(ground.labels)}
