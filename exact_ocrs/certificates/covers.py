"""The certificate of bounds on the infimum over every x. docs/every-x-certificates.md specifies it."""

import copy
from collections.abc import Iterable
from fractions import Fraction
from itertools import groupby

from exact_ocrs.arithmetic.rationals import exact_text
from exact_ocrs.certificates.documents import FORMAT
from exact_ocrs.certificates.witnesses import spell_move, spell_symmetry
from exact_ocrs.constraints.polytope import Decomposition
from exact_ocrs.cover.cells import Cell, ExactFlows
from exact_ocrs.cover.hardest import HardPoint
from exact_ocrs.cover.infimum import Bounds
from exact_ocrs.cover.regions import Factor, Region
from exact_ocrs.models.adaptive_optimum import spell_step
from exact_ocrs.problems.fields import Document
from exact_ocrs.problems.problem import Problem, spell_decomposition

# Other programs' JSON readers may round a larger whole number, so that is written as text.
_LARGEST_BARE = 2**53


def of_cover(problem: Problem, arrival: str, bounds: Bounds, decompositions: list[Decomposition]) -> Document:
    """The `decompositions` show that the hardest point is admissible."""
    instance = copy.deepcopy(problem.document)
    del instance["x"]
    document: Document = {"format": FORMAT, "subject": "every-x", "instance": instance, "arrival": arrival}
    document["value"] = exact_text(bounds.lower)
    if bounds.lower < bounds.upper:
        document["upper"] = exact_text(bounds.upper)
    if bounds.hardest is not None:
        document["hardest"] = _hardest(problem, bounds.hardest, decompositions)
    if bounds.lower:
        by_factor = groupby(bounds.regions, key=lambda region: region.factor)
        document["factors"] = [_factor(problem, factor, regions) for factor, regions in by_factor]
    return document


def _hardest(problem: Problem, hardest: HardPoint, decompositions: list[Decomposition]) -> Document:
    ground = problem.ground
    region = hardest.region
    weights = dict(zip(region.flows.row_keys, hardest.z))
    written: Document = {"elements": ground.in_order(region.order or region.factor.elements)}
    written["x"] = _texts(hardest.x(problem.size))
    if region.weighs_prefixes:
        written["z"] = [{"prefix": ground.in_order(key), "z": exact_text(z)} for key, z in weights.items() if z]
    else:
        written["z"] = [exact_text(weights.get((i,), 0)) for i in range(problem.size)]
    if hardest.attacks is not None:
        written["adversary"] = [[spell_step(problem, step, "weight") for step in entry] for entry in hardest.attacks]
    written["decompositions"] = [spell_decomposition(ground, each) for each in decompositions]
    return written


def _factor(problem: Problem, factor: Factor, regions: Iterable[Region]) -> Document:
    written: Document = {"elements": problem.ground.in_order(factor.elements)}
    written |= spell_symmetry(problem, factor.symmetry, isomorphic_minors=False)
    if factor.inequalities is not None:
        written["inequalities"] = [
            {"sizes": _texts(each.coefficients.get(i, 0) for i in factor.elements), "bound": exact_text(each.bound)}
            for each in factor.inequalities
        ]
    written["covers"] = [_cover(problem, region) for region in regions]
    return written


def _cover(problem: Problem, region: Region) -> Document:
    triangulation = region.triangulation
    written: Document = {}
    if region.order is not None:
        written["order"] = problem.ground.in_order(region.order)
    written["moves"] = [spell_move(problem, history, region.names_arrivals) for history in region.flows.histories]
    written["corners"] = list(map(_texts, triangulation.corners))
    if triangulation.exchanges:
        written["heights"] = list(map(_whole, triangulation.heights))
        written["exchanges"] = [
            [[corner, _whole(size)] for corner, size in exchange.items()] for exchange in triangulation.exchanges
        ]
    first_cells = zip(triangulation.cells, region.cells)
    written["cells"] = [{"corners": corners, "steps": _steps(cell)} for corners, cell in first_cells]
    return written


def _steps(whole: Cell) -> list[Document]:
    """The tree of halves as a list, in which each cell comes before its first half, and that before its second."""
    steps: list[Document] = []
    waiting = [whole]
    while waiting:
        cell = waiting.pop()
        if cell.halves is not None:
            steps.append({"halve": list(cell.edge)})
            waiting += reversed(cell.halves)
        elif cell.exact is not None:
            steps.append(_flows(cell.exact))
    return steps


def _flows(exact: ExactFlows) -> Document:
    written: Document = {"denominator": _whole(exact.denominator)}
    if exact.degree > 1:
        written["degree"] = exact.degree
    written["flows"] = [list(map(_whole, of_term)) for of_term in exact.numerators]
    return written


def _whole(number: int) -> int | str:
    return number if abs(number) <= _LARGEST_BARE else exact_text(number)


def _texts(numbers: Iterable[Fraction | int]) -> list[str]:
    return list(map(exact_text, numbers))
