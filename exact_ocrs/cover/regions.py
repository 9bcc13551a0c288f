"""The regions that a constraint needs covered: one for each factor, and for each order that its model may choose.

Schemes for different factors run side by side, so the infimum is the least of theirs.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction

from exact_ocrs.constraints.factors import factors
from exact_ocrs.constraints.family import Family, MatroidFamily
from exact_ocrs.constraints.packing import Inequality
from exact_ocrs.constraints.symmetry import Symmetry, find_symmetry
from exact_ocrs.cover import corners as start
from exact_ocrs.cover.cell_program import CellPrograms, Point
from exact_ocrs.cover.cells import Cell
from exact_ocrs.cover.chosen_flows import flows_against_adversary, flows_in_free_order
from exact_ocrs.cover.flows import Flows, flows_of
from exact_ocrs.cover.refining import new_cell
from exact_ocrs.cover.triangulation import Triangulation, triangulate
from exact_ocrs.limits import Budget
from exact_ocrs.models.model import ArrivalModel, Chooser, CoverCase
from exact_ocrs.problems.problem import Order, Problem

# All the corners are tried as one cell if its LP has no more entries than this.
_MOST_ENTRIES_UNDIVIDED = 200_000


@dataclass
class Factor:
    """The `inequalities` describe its polytope, where the corners of its regions are their vertices."""

    elements: list[int]
    symmetry: Symmetry
    inequalities: list[Inequality] | None


@dataclass
class Region:
    """A factor's polytope, in one order if the model chooses one, with the cells that cover it so far."""

    family: Family
    factor: Factor
    order: Order | None
    chooser: Chooser
    flows: Flows
    weighs_prefixes: bool
    names_arrivals: bool
    corners: list[Point]
    triangulation: Triangulation
    cells: list[Cell] = field(default_factory=list)
    is_triangulated: bool = False

    def leaves(self) -> Iterator[Cell]:
        for cell in self.cells:
            yield from cell.leaves()

    def copy(self) -> "Region":
        """One whose cells can be halved without touching these."""
        return replace(self, cells=[cell.copy() for cell in self.cells])

    def divide(self, budget: Budget) -> None:
        """Replace the one first cell by simplices, which can then be halved without overlap."""
        self.start_from(triangulate(self.corners, budget), budget)
        self.is_triangulated = True

    def start_from(self, triangulation: Triangulation, budget: Budget) -> None:
        programs = CellPrograms(self.flows)
        cells = []
        for positions in triangulation.cells:
            budget.hold(len(positions) ** 2 * self.flows.count)
            cell, _ = new_cell(programs, [triangulation.corners[k] for k in positions])
            cells.append(cell)
        self.triangulation = triangulation
        self.cells = cells


def regions_of(problem: Problem, model: ArrivalModel, use_symmetry: bool, budget: Budget) -> Iterator[Region]:
    """Each with one cell, whose bound may be poor. The problem's x plays no part."""
    for elements in factors(problem.family, budget):
        # The states depend on x only through where it is positive.
        x = [Fraction(i in elements, 2) for i in range(problem.size)]
        restricted = replace(problem, x=x)
        factor = _factor(restricted, elements, model, use_symmetry, budget)
        vertices = None
        for case in model.cases_to_cover(restricted, factor.symmetry, budget):
            if factor.inequalities is not None and vertices is None:
                cuts = start.symmetry_cuts(factor.symmetry, elements) if case.order is None else []
                vertices = start.vertices(elements, [*cuts, *factor.inequalities], budget)
            yield _region(problem, factor, case, vertices, budget)


def _factor(problem: Problem, elements: list[int], model: ArrivalModel, use_symmetry: bool, budget: Budget) -> Factor:
    family = problem.family
    no_symmetry = Symmetry(problem.size)
    symmetry = no_symmetry
    if use_symmetry and not (model.uses_order or model.uses_orders):
        symmetry = _within(find_symmetry(family, problem.x, budget), elements)
    relaxation = bool(problem.document.get("relaxation")) and not isinstance(family, MatroidFamily)
    if not relaxation and (not symmetry or model.chooses_order):
        return Factor(elements, symmetry, None)
    inequalities = start.describing_inequalities(family, relaxation, elements, budget)
    # What preserves the feasible sets need not preserve their relaxation.
    if relaxation and not start.is_invariant(inequalities, symmetry):
        symmetry = no_symmetry
    return Factor(elements, symmetry, inequalities)


def _within(symmetry: Symmetry, elements: list[int]) -> Symmetry:
    """The same symmetry, leaving every other element where it is."""
    generators = [[g[i] if i in elements else i for i in range(symmetry.size)] for g in symmetry.generators]
    return Symmetry(symmetry.size, symmetry.twins, generators)


def _region(problem: Problem, factor: Factor, case: CoverCase, vertices: list[Point] | None, budget: Budget) -> Region:
    states = case.states
    flows = _flows(case, budget)
    if vertices is None:
        corners = start.maximal_points(problem.family, flows.axes, budget)
    else:
        positions = [factor.elements.index(i) for i in flows.axes]
        corners = start.undominated((tuple(vertex[k] for k in positions) for vertex in vertices), budget)
    entries = len(corners) ** 2 * sum(len(each.linear) + len(each.products) for each in flows.conditions)
    top_corner = tuple(map(max, zip(*corners)))
    first = Triangulation.undivided(corners if entries <= _MOST_ENTRIES_UNDIVIDED else [top_corner])
    region = Region(
        family=problem.family,
        factor=factor,
        order=case.order,
        chooser=case.chooser,
        flows=flows,
        weighs_prefixes=states.weighs_prefixes,
        names_arrivals=states.names_arrivals,
        corners=corners,
        triangulation=first,
    )
    region.start_from(first, budget)
    return region


def _flows(case: CoverCase, budget: Budget) -> Flows:
    budget.hold(case.states.graph.move_count**2)
    if case.chooser is Chooser.SCHEME:
        return flows_in_free_order(case.states)
    if case.chooser is Chooser.ADVERSARY:
        return flows_against_adversary(case.states, budget)
    return flows_of(case.states)
