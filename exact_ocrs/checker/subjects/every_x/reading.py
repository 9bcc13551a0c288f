"""The key `factors`, as typed data. Nothing says yet that any of it is true."""

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple, TypeVar

from ...core.families import Inequality
from ...core.graphs import History
from ...core.sets import Order
from ...core.symmetry import Symmetry
from ...cover.cells import MAX_DEGREE, Cell, Halve, Leaf, Point, count_terms
from ...cover.exchanges import Exchange
from ...cover.flows import axes_of
from ...errors import require, within
from ...models._covering import Covering
from ...models._one_game import refuse_minors
from ...reading.elements import read_sequence
from ...reading.numbers import number, whole
from ...reading.shapes import Json, listed, table
from ...reading.symmetry import read_symmetry

Entry = TypeVar("Entry")


class Cover(NamedTuple):
    """Schemes for all of a factor's region. `elements` is their order of arrival, if the model chooses one."""

    elements: Order
    moves: list[History]
    corners: list[Point]
    heights: list[Fraction]
    exchanges: list[Exchange]
    cells: list[Cell]


class Factor(NamedTuple):
    """Some elements that do not constrain the others."""

    elements: Order
    symmetry: Symmetry
    inequalities: list[Inequality] | None
    covers: list[Cover]


def read_factors(covering: Covering, written: Json) -> list[Factor]:
    """The whole key."""
    return _each(written, "factors", lambda entry: _factor(covering, entry))


def _each(written: Json, key: str, read: Callable[[Json], Entry]) -> list[Entry]:
    """A rejection names the entry."""
    entries = []
    for position, entry in enumerate(listed(written, key)):
        with within(f"{key}[{position}]"):
            entries.append(read(entry))
    return entries


def _factor(covering: Covering, written: Json) -> Factor:
    keys = table(written, "a factor", "elements covers", "symmetry inequalities")
    elements = read_sequence(covering.constraint.elements, keys["elements"], "a factor")
    require(elements, "a factor needs an element")
    symmetry = read_symmetry(covering.constraint.elements, keys.get("symmetry"))
    refuse_minors(symmetry)
    inequalities = None
    if "inequalities" in keys:
        inequalities = _each(keys["inequalities"], "inequalities", lambda entry: _inequality(elements, entry))
    covers = _each(keys["covers"], "covers", lambda entry: _cover(covering, elements, entry))
    return Factor(elements, symmetry, inequalities, covers)


def _inequality(elements: Order, written: Json) -> Inequality:
    keys = table(written, "an inequality", "sizes bound")
    sizes = [number(size, "a size") for size in listed(keys["sizes"], "sizes", len(elements))]
    bound = number(keys["bound"], "the bound")
    require(bound, "the bound must be positive")
    return Inequality(dict(zip(elements, sizes)), bound)


def _cover(covering: Covering, elements: Order, written: Json) -> Cover:
    order_key = "order" if covering.chooses_order else ""
    keys = table(written, "a cover", f"{order_key} moves corners cells", "heights exchanges")
    if covering.chooses_order:
        order = read_sequence(covering.constraint.elements, keys["order"], "an order")
        require(set(order) == set(elements), "the order must be of the factor's elements")
        elements = order
    moves = _each(keys["moves"], "moves", covering.read_move)
    axes = axes_of(moves)
    require(set(axes) <= set(elements), "a move names an element outside the factor")
    corners = _each(keys["corners"], "corners", lambda entry: _corner(len(axes), entry))
    written_heights = listed(keys.get("heights", [0] * len(corners)), "heights", len(corners))
    heights = [number(height, "a height", None) for height in written_heights]
    exchanges = _each(keys.get("exchanges", []), "exchanges", lambda entry: _exchange(len(corners), entry))
    cells = _each(keys["cells"], "cells", lambda entry: _cell(len(corners), len(moves), entry))
    return Cover(elements, moves, corners, heights, exchanges, cells)


def _corner(dimension: int, written: Json) -> Point:
    return tuple(number(entry, "a coordinate", 0, 1) for entry in listed(written, "a corner", dimension))


def _exchange(corner_count: int, written: Json) -> Exchange:
    exchange = {}
    for entry in listed(written, "an exchange"):
        position, coefficient = listed(entry, "a [corner, coefficient] pair", 2)
        corner = whole(position, "a corner's position", corner_count - 1)
        require(corner not in exchange, "a corner is repeated")
        exchange[corner] = number(coefficient, "a coefficient", None)
    return exchange


def _cell(corner_count: int, move_count: int, written: Json) -> Cell:
    keys = table(written, "a cell", "corners steps")
    corners = [whole(entry, "a corner's position", corner_count - 1) for entry in listed(keys["corners"], "corners")]
    require(corners, "a cell needs a corner")
    return Cell(corners, _each(keys["steps"], "steps", lambda entry: _step(len(corners), move_count, entry)))


def _step(point_count: int, move_count: int, written: Json) -> Halve | Leaf:
    if isinstance(written, dict) and "halve" in written:
        ends = listed(table(written, "a step", "halve")["halve"], "halve", 2)
        first, second = (whole(end, "a point's position", point_count - 1) for end in ends)
        return Halve(first, second)
    keys = table(written, "a step", "denominator flows", "degree")
    degree = whole(keys.get("degree", 1), "the degree", MAX_DEGREE)
    denominator = whole(keys["denominator"], "the denominator")
    require(denominator, "the denominator must be positive")
    flows = []
    for of_term in listed(keys["flows"], "flows", count_terms(point_count, degree)):
        flows.append([_flow(entry) for entry in listed(of_term, "a term's list of flows", move_count)])
    return Leaf(degree, denominator, flows)


def _flow(written: Json) -> int:
    """Most of a certificate is flows, so the usual ones skip the parser."""
    if type(written) is int and written >= 0:
        return written
    return whole(written, "a flow")
