"""From a cell's floating-point flows to exact ones that satisfy every condition.

The mass at a move depends only on earlier flows. So the rounded flows are taken in order, and each is lowered
until it fits at every group of points. That always succeeds, since no group's mass is negative while the earlier
flows fit and the points lie in the unit cube. What the flows then reach is computed exactly.
"""

from collections.abc import Sequence
from fractions import Fraction
from math import lcm
from typing import NamedTuple

import numpy as np

from exact_ocrs.cover.cell_program import Point, shape_of
from exact_ocrs.cover.cells import ExactFlows
from exact_ocrs.cover.flows import Condition, Flows
from exact_ocrs.states.layers import Array


class _Whole(NamedTuple):
    """A condition in whole numbers. Its bound and its products are multiplied by one unit for all conditions."""

    bound: int
    linear: dict[int, int]
    products: dict[int, int]


class Rounding:
    def __init__(self, flows: Flows) -> None:
        self._axis_of = flows.axis_of
        conditions = (*flows.conditions, *flows.fits)
        numbers = [number for each in conditions for number in (each.bound, *each.products.values())]
        self._unit = lcm(*(number.denominator for number in numbers))
        self._fits = list(map(self._whole, flows.fits))
        self._promises = {flow: list(map(self._whole, own)) for flow, own in flows.promises.items()}
        self._rows = [self._whole(each) for each in flows.conditions if each.bounds_c]

    def fitted(self, points: Sequence[Point], numerators: Array, denominator: int, degree: int) -> ExactFlows:
        """`numerators` has a row of Python's whole numbers for each term, and is lowered in place."""
        shape = shape_of(len(points), degree)
        point_unit = lcm(*(coordinate.denominator for point in points for coordinate in point))
        coordinates = np.array([[int(coordinate * point_unit) for coordinate in point] for point in points], object)
        # A group's side of a condition is held times sum_unit * flow_unit, which makes it whole.
        sum_unit = (degree + 1) * denominator
        flow_unit = self._unit * point_unit
        willing: dict[int, Array] = {}
        accepted: dict[int, Array] = {}

        def room(condition: _Whole) -> Array:
            """For each group, the condition's bound less its left side. Only the flows in `willing` count."""
            left: Array = np.full(len(shape.term_in), condition.bound * sum_unit * point_unit, object)
            for flow, size in condition.products.items():
                left -= size * accepted[flow]
            for flow, size in condition.linear.items():
                if flow in willing:
                    left -= size * willing[flow]
            return left

        for flow, axis in enumerate(self._axis_of):
            own = numerators[:, flow]
            excess = own[shape.term_in].sum(axis=1) - room(self._fits[flow]) // flow_unit
            own[:] = np.maximum(own - np.maximum(excess[shape.group_of].max(axis=1), 0), 0)
            willing[flow] = own[shape.term_in].sum(axis=1) * flow_unit
            accepted[flow] = (own[shape.term_in] * coordinates[shape.point_in, axis]).sum(axis=1)

        # From here on, `willing` is what the worst adversary leaves of a flow. The masses stay as they are.
        for flow in sorted(self._promises, reverse=True):
            at_once = willing.pop(flow)
            willing[flow] = np.minimum.reduce([at_once, *map(room, self._promises[flow])])

        reached = min(room(row).min() for row in self._rows)
        return ExactFlows(numerators.tolist(), denominator, degree, Fraction(reached, sum_unit * flow_unit))

    def _whole(self, condition: Condition) -> _Whole:
        products = {flow: int(size * self._unit) for flow, size in condition.products.items()}
        return _Whole(int(condition.bound * self._unit), condition.linear, products)
