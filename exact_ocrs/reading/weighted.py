"""The keys that hold distributions: `values`, `orders` and `decomposition`."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import Any

from exact_ocrs.arithmetic.rationals import read_nonnegative, read_probability, require_total_one
from exact_ocrs.constraints.family import Family
from exact_ocrs.constraints.polytope import Decomposition
from exact_ocrs.errors import InputError
from exact_ocrs.problems.ex_ante import Distribution
from exact_ocrs.problems.fields import is_list, read_list, read_sequence, read_table, require_keys
from exact_ocrs.problems.ground import Ground
from exact_ocrs.problems.problem import Order
from exact_ocrs.reading.libraries.scipy_stats import is_from_scipy, scipy_pairs


def read_distribution(given: object, place: str) -> Distribution:
    """One element's values, the highest first, without those of probability 0."""
    probabilities: dict[Fraction, Fraction] = {}
    for pair in pairs_of(given, place):
        value = read_nonnegative(pair[0], place)
        probability = read_probability(pair[1], place)
        probabilities[value] = probabilities.get(value, 0) + probability
    require_total_one(probabilities.values(), place)
    possible = [(value, probability) for value, probability in probabilities.items() if probability]
    return sorted(possible, reverse=True)


def pairs_of(given: object, place: str) -> Iterator[list[Any]]:
    """The pairs [value, probability] in a list of them, or in a table from value to probability."""
    if is_from_scipy(given):
        given = scipy_pairs(given, place)
    atoms = list(given.items()) if isinstance(given, Mapping) else given
    for atom in read_list(atoms, place):
        pair = read_sequence(atom, place) if is_list(atom) else []
        if len(pair) != 2:
            raise InputError(f"{place}: each entry must be a pair [value, probability]")
        yield pair


def read_orders(given: object, ground: Ground) -> list[tuple[Fraction, Order]]:
    """The orders that have a positive share."""
    orders = []
    for share, listed, place in read_mixture(given, "orders", "order"):
        order = ground.read_order(listed, place)
        if share:
            orders.append((share, order))
    return orders


def read_decomposition(given: object, ground: Ground, family: Family) -> Decomposition:
    """The sets that have a positive share. Every listed set must be feasible."""
    decomposition = []
    for share, listed, place in read_mixture(given, "decomposition", "set"):
        chosen = ground.read_set(listed, place)
        if not family.feasible(chosen):
            raise InputError(f"{place}: the set {ground.braces(chosen)} is not feasible")
        if share:
            decomposition.append((share, chosen))
    return decomposition


def read_mixture(given: object, place: str, key: str) -> list[tuple[Fraction, Any, str]]:
    """For each table in the list: its `weight`, what it has under `key`, and its place."""
    entries = []
    for weight, content, entry_place in weighted_entries(given, place, key):
        entries.append((read_probability(weight, entry_place), content, entry_place))
    require_total_one((share for share, _, _ in entries), place)
    return entries


def weighted_entries(given: object, place: str, key: str) -> Iterator[tuple[Any, Any, str]]:
    """The same with each weight as it is written."""
    for number, entry in enumerate(read_list(given, place), 1):
        entry_place = f"{place}, entry {number}"
        table = read_table(entry, entry_place)
        require_keys(table, entry_place, ("weight", key))
        yield table["weight"], table[key], entry_place
