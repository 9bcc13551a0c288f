"""The kinds of constraint that are given by sets of elements.

Each function takes a table with checked keys. It gives the family, and the kind's keys in their standard spelling.
"""

from itertools import combinations
from math import comb

from exact_ocrs.arithmetic.rationals import abridged, read_integer
from exact_ocrs.constraints.family import Family
from exact_ocrs.constraints.listed import Bases, Circuits, Maximal
from exact_ocrs.constraints.packing import Laminar
from exact_ocrs.constraints.sets import mask_of, members
from exact_ocrs.errors import InputError
from exact_ocrs.limits import MAX_LISTED_SETS
from exact_ocrs.problems.fields import Document, is_list, read_list
from exact_ocrs.problems.ground import Ground
from exact_ocrs.problems.labels import read_text

_MOST_CIRCUITS = MAX_LISTED_SETS // 10


def read_laminar(table: Document, ground: Ground) -> tuple[Family, Document]:
    """A laminar matroid, or a partition matroid, whose sets may not even be nested."""
    sets = _sets(table, ground)
    capacities = _capacities(table["capacities"], len(sets), ground)
    may_nest = table["kind"] == "laminar"
    if not _fit_together(sets, may_nest):
        _refuse_first_overlap(sets, may_nest, ground)
    keys = {"sets": _spelled_sets(table, ground), "capacities": capacities}
    return Laminar(ground.size, sets, capacities), keys


def read_maximal(table: Document, ground: Ground) -> tuple[Family, Document]:
    """The subsets of the listed sets."""
    return Maximal(ground.size, _sets(table, ground)), {"sets": _spelled_sets(table, ground)}


def read_bases(table: Document, ground: Ground) -> tuple[Family, Document]:
    """A matroid by its bases, whose axioms are checked."""
    bases = _distinct_sets(table, ground)
    if not bases:
        raise InputError("sets: a matroid has at least one basis; for rank 0 write [[]]")
    for other in bases:
        if other.bit_count() != bases[0].bit_count():
            raise _no_matroid(f"the bases {ground.braces(bases[0])} and {ground.braces(other)} differ in size")
    family = Bases(ground.size, bases)
    failure = family.exchange_failure()
    if failure is not None:
        first, second, i = failure
        raise _no_matroid(
            f"basis exchange fails for {ground.braces(first)} and {ground.braces(second)}, "
            f"since no element of the second can replace {ground.labels[i]} in the first"
        )
    return family, {"sets": [ground.names(basis) for basis in bases]}


def read_circuits(table: Document, ground: Ground) -> tuple[Family, Document]:
    """A matroid by its circuits, whose axioms are checked."""
    circuits = _distinct_sets(table, ground)
    if 0 in circuits:
        raise _no_matroid("the empty set cannot be a circuit")
    if len(circuits) > _MOST_CIRCUITS:
        raise InputError(f"sets: more circuits than the limit of {_MOST_CIRCUITS:,}")
    # As a number, a subset is less than its superset.
    for first, second in combinations(sorted(circuits), 2):
        if first & second == first:
            raise _no_matroid(f"the circuit {ground.braces(first)} lies inside {ground.braces(second)}")
    family = Circuits(ground.size, circuits)
    failure = family.elimination_failure()
    if failure is not None:
        first, second, i = failure
        raise _no_matroid(
            f"circuit elimination fails for {ground.braces(first)} and {ground.braces(second)}, "
            f"since their union without {ground.labels[i]} holds no circuit"
        )
    return family, {"sets": [ground.names(circuit) for circuit in circuits]}


def read_revlex(table: Document, ground: Ground) -> tuple[Family, Document]:
    """A matroid by one mark for each set of `rank` elements. Its standard spelling is by its bases."""
    rank = read_integer(table["rank"], "rank")
    marks = read_text(table["string"], "string")
    one_for_each_set = rank <= ground.size and len(marks) == comb(ground.size, rank)
    if not one_for_each_set or not set(marks) <= set("*01"):
        raise InputError(
            f"string: expected one mark, * or 0, for each set of {abridged(rank)} out of {ground.size} elements"
        )
    if len(marks) - marks.count("0") > MAX_LISTED_SETS:
        raise InputError(f"string: more bases than the limit of {MAX_LISTED_SETS:,}")
    # Reverse lexicographic order is the order of the bit masks as numbers.
    candidates = sorted(map(mask_of, combinations(range(ground.size), rank)))
    bases = [ground.names(chosen) for chosen, mark in zip(candidates, marks) if mark != "0"]
    family, keys = read_bases({"sets": bases}, ground)
    return family, {"kind": "bases"} | keys


def _fit_together(sets: list[int], may_nest: bool) -> bool:
    """From the largest set down, the members of each must agree on the last set that held them."""
    last_holder: dict[int, int] = {}
    for number, part in enumerate(sorted(sets, key=int.bit_count, reverse=True)):
        inside = members(part)
        holders = set(map(last_holder.get, inside))
        if len(holders) > 1 or (holders - {None} and not may_nest):
            return False
        last_holder.update(dict.fromkeys(inside, number))
    return True


def _refuse_first_overlap(sets: list[int], may_nest: bool, ground: Ground) -> None:
    for first, second in combinations(sets, 2):
        common = first & second
        are_nested = common in (first, second)
        if common and not (may_nest and are_nested):
            rule = "disjoint or nested" if may_nest else "disjoint"
            raise InputError(f"sets: {ground.braces(first)} and {ground.braces(second)} overlap, but must be {rule}")


def _sets(table: Document, ground: Ground) -> list[int]:
    return [ground.read_set(listed, f"sets, entry {number}") for number, listed in enumerate(table["sets"], 1)]


def _distinct_sets(table: Document, ground: Ground) -> list[int]:
    return list(dict.fromkeys(_sets(table, ground)))


def _spelled_sets(table: Document, ground: Ground) -> list[list[str]]:
    """With the members in the order in which they were typed."""
    spelled = []
    for listed in table["sets"]:
        spelled.append([ground.label(label, "sets") for label in listed])
    return spelled


def _capacities(given: object, set_count: int, ground: Ground) -> list[int]:
    """From a list, or from one number for all the sets."""
    listed = read_list(given, "capacities") if is_list(given) else [given] * set_count
    if len(listed) != set_count:
        raise InputError(f"capacities: its length is {len(listed)}, but there are {set_count} sets")
    capacities = []
    for number, entry in enumerate(listed, 1):
        capacity = read_integer(entry, f"capacities, entry {number}")
        capacities.append(min(capacity, ground.size))
    return capacities


def _no_matroid(cause: str) -> InputError:
    return InputError(f"sets: not a matroid: {cause}")
