"""The usual argument for every x, as a baseline: `python -m benchmarks.boxes MATROID BOUND SECONDS`.

c only falls as x grows, so c at a box's top corner bounds the whole box. The lowest box is halved along its longest
side until all reach the bound. The baseline is treated kindly: it is told the bound, works in floating point on our
own LP, writes no certificate, and drops every box that holds no maximal point.
"""

import heapq
import json
import sys
import time
from fractions import Fraction
from itertools import count

import numpy as np

from exact_ocrs import Matroid
from exact_ocrs.commands.every_x import constraint_of
from exact_ocrs.cover.cell_program import CellPrograms
from exact_ocrs.cover.corners import describing_inequalities
from exact_ocrs.cover.regions import regions_of
from exact_ocrs.limits import Budget
from exact_ocrs.models import MODELS


def lowest_box(name: str, bound: float, seconds: float) -> dict[str, float]:
    """The lower bound that boxes give on a connected matroid within the time, and how many they are."""
    deadline = time.monotonic() + seconds
    problem = constraint_of(name, Budget())
    (region,) = regions_of(problem, MODELS["fixed"], False, Budget())
    programs = CellPrograms(region.flows)
    axes = region.flows.axes
    elements = list(range(problem.size))
    inequalities = describing_inequalities(problem.family, False, elements, Budget())
    sizes = np.array([[each.coefficients.get(i, 0) for i in axes] for each in inequalities], float)
    limits = np.array([each.bound for each in inequalities], float)
    # An element that is no axis does not affect c, and may take up 1 of the rank.
    least_sum = Matroid(name).rank() - (problem.size - len(axes))

    tie_breaker = count()
    boxes = [(0.0, next(tie_breaker), np.zeros(len(axes)), np.ones(len(axes)), None)]
    while boxes[0][0] < bound and time.monotonic() < deadline:
        _, _, bottom, top, basis = heapq.heappop(boxes)
        side = (top - bottom).argmax()
        lower_top = top.copy()
        upper_bottom = bottom.copy()
        lower_top[side] = upper_bottom[side] = (bottom[side] + top[side]) / 2
        for low, high in ((bottom, lower_top), (upper_bottom, top)):
            if (sizes @ low <= limits).all() and high.sum() >= least_sum:
                estimate = programs.estimate(high[None], basis)
                heapq.heappush(boxes, (estimate.bound, next(tie_breaker), low, high, estimate.basis))
    return {"lower": boxes[0][0], "boxes": len(boxes)}


if __name__ == "__main__":
    print(json.dumps(lowest_box(sys.argv[1], float(Fraction(sys.argv[2])), float(sys.argv[3]))))
