"""From a cell's floating-point flows to exact ones that satisfy every condition.

The mass at a move depends only on earlier flows. So the rounded flows are taken in order, and each is lowered
until it fits at every group of points. That always succeeds, since no group's mass is negative while the earlier
flows fit and the points lie in the unit cube. What the flows then reach is computed exactly.
"""

from collections.abc import Sequence
from fractions import Fraction
from math import lcm

import numpy as np

from exact_ocrs.cover.cell_program import Point, shape_of
from exact_ocrs.cover.cells import ExactFlows
from exact_ocrs.cover.flows import Flows
from exact_ocrs.states.layers import Array


class Rounding:
    def __init__(self, flows: Flows) -> None:
        self._flows = flows
        conditions = flows.conditions
        numbers = [number for each in conditions for number in (each.bound, *each.products.values())]
        self._unit = lcm(*(number.denominator for number in numbers))
        self._bounds = [int(each.bound * self._unit) for each in conditions]
        self._products = [[(e, int(size * self._unit)) for e, size in each.products.items()] for each in conditions]

    def fitted(self, points: Sequence[Point], numerators: Array, denominator: int, degree: int) -> ExactFlows:
        """`numerators` has a row of Python's whole numbers for each term, and is lowered in place."""
        shape = shape_of(len(points), degree)
        point_unit = lcm(*(coordinate.denominator for point in points for coordinate in point))
        coordinates = np.array([[int(coordinate * point_unit) for coordinate in point] for point in points], object)
        # A group's side of a condition is held times sum_unit * flow_unit, which makes it whole.
        sum_unit = (degree + 1) * denominator
        flow_unit = self._unit * point_unit
        accepted: list[Array] = []

        def room(number: int) -> Array:
            """For each group, the condition's bound less its products."""
            left: Array = np.full(len(shape.term_in), self._bounds[number] * sum_unit * point_unit, object)
            for flow, size in self._products[number]:
                left -= size * accepted[flow]
            return left

        for flow, axis in enumerate(self._flows.axis_of):
            own = numerators[:, flow]
            excess = own[shape.term_in].sum(axis=1) - room(flow) // flow_unit
            own[:] = np.maximum(own - np.maximum(excess[shape.group_of].max(axis=1), 0), 0)
            accepted.append((own[shape.term_in] * coordinates[shape.point_in, axis]).sum(axis=1))

        reached = []
        for number in range(self._flows.count, len(self._bounds)):
            willing = numerators[:, list(self._flows.conditions[number].linear)].sum(axis=1, initial=0)
            reached.append((room(number) + flow_unit * willing[shape.term_in].sum(axis=1)).min())
        return ExactFlows(numerators.tolist(), denominator, degree, Fraction(min(reached), sum_unit * flow_unit))
