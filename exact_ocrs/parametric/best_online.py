"""The best online algorithm's expected value, and its two yardsticks, as functions of the parameter.

Each is made from the values and their probabilities by sums, products and comparisons. So it is one rational function
for as long as no comparison changes its outcome, and the comparisons are the guards of a cell. Each is also continuous,
even where the ex-ante x jumps. Only a ratio can jump, at a point where there is nothing to earn.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import cmp_to_key, partial
from itertools import pairwise, permutations, product
from math import factorial, prod
from typing import NamedTuple

from exact_ocrs.arithmetic.rational_functions import RationalFunction, total_of
from exact_ocrs.arithmetic.roots import finite, roots_between
from exact_ocrs.constraints.diagram import Diagram
from exact_ocrs.constraints.family import MatroidFamily
from exact_ocrs.constraints.symmetry import Symmetry
from exact_ocrs.limits import Budget
from exact_ocrs.models.fixed import MODEL as FIXED
from exact_ocrs.models.model import ArrivalModel
from exact_ocrs.models.online import OnlineModel
from exact_ocrs.parametric.cells import Cell, Guards, Span, cells_of
from exact_ocrs.parametric.ex_ante import Vector, heaviest
from exact_ocrs.parametric.piecewise import Piece, PiecewiseFunction
from exact_ocrs.parametric.stretches import Stretch
from exact_ocrs.problems.parametric import Atoms, ParametricProblem
from exact_ocrs.problems.problem import Problem
from exact_ocrs.states.graph import States

# `expected_value`, `ex_ante` and perhaps `prophet`.
Figures = dict[str, RationalFunction]
# The figure by which each quantity divides the expected value.
YARDSTICKS = {"ratio": "ex_ante", "prophet-ratio": "prophet"}

_ZERO = RationalFunction.of(0)
_ONE = RationalFunction.of(1)
# A draw of all the values takes about as much work as this many states.
_STATES_PER_DRAW = 200
# So does each element of each order that is tried.
_STATES_PER_ARRIVAL = 200
# A prophet that was not asked for is left out where it needs more draws than this.
_DRAWS_FOR_AN_EXTRA = 256


class _Band(NamedTuple):
    """The levels between two neighbouring values, and each element's chance of being above them."""

    width: RationalFunction
    chances: Vector


class BestOnline:
    """The `sample` is the problem at any value, and gives the constraint and its orders.

    The model is online, or else is `worst`. Then every order is tried.
    """

    def __init__(
        self, problem: ParametricProblem, sample: Problem, model: ArrivalModel, needs_prophet: bool, budget: Budget
    ) -> None:
        self._family = problem.family
        self._values = _distributions(problem)
        self._budget = budget
        # The graph has moves for the elements with a positive x, which must be all that can be worth something.
        can_be_positive = [Fraction(any(value for value, _ in atoms)) for atoms in self._values]
        self._graphs = _graphs(replace(sample, x=can_be_positive), model, budget)
        self._draws = prod(map(len, self._values))
        is_cheap = isinstance(self._family, MatroidFamily) or self._draws <= _DRAWS_FOR_AN_EXTRA
        self._with_prophet = needs_prophet or is_cheap

    def cells(self, stretch: Stretch) -> Iterator[Cell[Figures]]:
        """Cells that fill an open stretch. In each, the figures are 0 throughout or nowhere."""
        for span, figures in cells_of(stretch.span, partial(self._around, stretch.x)):
            zeros = roots_between(figures["expected_value"].numerator, *span)
            for start, end in pairwise([span.start, *zeros, span.end]):
                yield Cell(Span(start, end), figures)

    def _around(self, x: Vector, sample: Fraction, gap: Span) -> Cell[Figures]:
        guards = Guards(sample)
        bands = self._bands(guards)
        figures = {"expected_value": self._least_expected_value(guards), "ex_ante": _top_quantiles(x, bands, guards)}
        if self._with_prophet:
            is_matroid = isinstance(self._family, MatroidFamily)
            figures["prophet"] = self._prophet_by_ranks(bands) if is_matroid else self._prophet_by_draws(guards)
        return Cell(guards.reach(gap), figures)

    def _least_expected_value(self, guards: Guards) -> RationalFunction:
        candidates = [self._expected_value(states, guards) for states in self._graphs]
        least = min(candidates, key=lambda candidate: candidate(guards.sample))
        for candidate in candidates:
            guards.require(candidate - least)
        return least

    def _expected_value(self, states: States, guards: Guards) -> RationalFunction:
        """By backward induction: accept a value if it exceeds what taking the element costs later."""
        graph = states.graph
        totals: dict[int, RationalFunction] = defaultdict(lambda: _ZERO)
        move_counts: Counter[int] = Counter()

        def worth(node: int) -> RationalFunction:
            return total_of(totals[state] / move_counts[state] for state in graph.states_in(node))

        for move in reversed(graph.moves()):
            self._budget.tick()
            (i,) = states.rows[move.row]
            if_skipped = worth(move.skip)
            price = if_skipped - worth(move.take)
            totals[move.state] += if_skipped
            move_counts[move.state] += 1
            for value, chance in self._values[i]:
                if guards.sign(value - price) > 0:
                    totals[move.state] += chance * (value - price)
        return total_of(worth(root) * probability for probability, root in graph.roots)

    def _bands(self, guards: Guards) -> list[_Band]:
        def lower_first(first: RationalFunction, second: RationalFunction) -> int:
            return guards.sign(first - second)

        levels = [_ZERO]
        for atoms in self._values:
            levels += [value for value, _ in atoms]
        rising = sorted(dict.fromkeys(levels), key=cmp_to_key(lower_first))
        bands = []
        for low, high in pairwise(rising):
            self._budget.tick()
            chances = []
            for atoms in self._values:
                chances.append(total_of(chance for value, chance in atoms if guards.sign(value - low) > 0))
            bands.append(_Band(high - low, chances))
        return bands

    def _prophet_by_ranks(self, bands: list[_Band]) -> RationalFunction:
        """In a matroid, it is the integral over t of the expected rank of the elements worth more than t."""
        diagram = Diagram()
        root = diagram.add(self._family, range(self._family.size), self._budget)
        expected = _ZERO
        for width, chances in bands:
            self._budget.tick()
            rank = [_ZERO]
            for i, skip, take in diagram.nodes[1:]:
                rank.append(rank[skip] + chances[i] * (1 + rank[take] - rank[skip]))
            expected += width * rank[root]
        return expected

    def _prophet_by_draws(self, guards: Guards) -> RationalFunction:
        self._budget.hold(_STATES_PER_DRAW * self._draws)
        expected = _ZERO
        for draw in product(*self._values):
            self._budget.tick()
            best = heaviest(self._family, [value for value, _ in draw], guards, self._budget)
            expected += prod((chance for _, chance in draw), start=best)
        return expected


def ratio_function(cells: list[Cell[Figures]], yardstick: str) -> PiecewiseFunction:
    """The expected value over a yardstick. Where there is nothing to earn, every algorithm earns all of it."""
    pieces: list[Piece] = []
    for span, figures in cells:
        most = figures[yardstick]
        if pieces and not most.sign_at(finite(span.start)):
            pieces.append(Cell(Span(span.start, span.start), _ONE))
        pieces.append(Cell(span, figures["expected_value"] / most if most else _ONE))
    return PiecewiseFunction.of(pieces)


def _graphs(problem: Problem, model: ArrivalModel, budget: Budget) -> list[States]:
    """That of an online model; or else one for each order of the elements with a positive x."""
    no_symmetry = Symmetry(problem.size)
    if isinstance(model, OnlineModel):
        return [model.states(problem, no_symmetry, budget)]
    live = [i for i in problem.order if problem.x[i]]
    idle = [i for i in problem.order if not problem.x[i]]
    budget.hold(_STATES_PER_ARRIVAL * len(live) * factorial(len(live)))
    return [FIXED.states(replace(problem, order=(*order, *idle)), no_symmetry, budget) for order in permutations(live)]


def _distributions(problem: ParametricProblem) -> list[Atoms]:
    """The values, or else y_i with probability x_i; without what never happens."""
    values = problem.values
    if values is None:
        values = [[(y, x), (_ZERO, 1 - x)] for x, y in zip(problem.x or [], problem.y or [])]
    possible = []
    for atoms in values:
        possible.append([(value, chance) for value, chance in atoms if chance])
    return possible


def _top_quantiles(x: Vector, bands: list[_Band], guards: Guards) -> RationalFunction:
    """What the elements earn in their top x quantiles. Each earns a band with its chance, but with at most x_i."""
    earned = _ZERO
    for width, chances in bands:
        for chance, most in zip(chances, x):
            earned += width * (most if guards.sign(chance - most) > 0 else chance)
    return earned
