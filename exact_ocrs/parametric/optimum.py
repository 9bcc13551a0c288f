"""The best selectability on each stretch, with a scheme and dual weights for every value in it.

At a sample, the linear program gives a formula for c, a scheme and dual weights. The scheme reaches the formula on one
interval, and the weights forbid more on another. Where both hold, c is the formula. Often only one of the two gives
out, so the other is tried again at the next sample.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from flint import fmpq_poly

from exact_ocrs.arithmetic.rational_functions import RationalFunction, over_one_polynomial, total_of
from exact_ocrs.arithmetic.rationals import decimal_text
from exact_ocrs.arithmetic.roots import simplest_between
from exact_ocrs.constraints.family import MatroidFamily
from exact_ocrs.constraints.symmetry import Symmetry, find_symmetry
from exact_ocrs.errors import InputError
from exact_ocrs.limits import Budget
from exact_ocrs.models import MODELS
from exact_ocrs.models.model import ArrivalModel
from exact_ocrs.models.offline import Offline
from exact_ocrs.models.online import OnlineModel
from exact_ocrs.models.random_order import RandomOrder
from exact_ocrs.models.told_order import ToldOrderModel
from exact_ocrs.optimum.histories import Histories
from exact_ocrs.parametric.cells import AtABreak, Cell, Guards, Span, cells_of
from exact_ocrs.parametric.flows import Flow, best_flow
from exact_ocrs.parametric.games import Game, Solved
from exact_ocrs.parametric.mixtures import Mixture, MixtureFinder
from exact_ocrs.parametric.offline import GreedyGame, SubsetGame
from exact_ocrs.parametric.online import OnlineGame
from exact_ocrs.parametric.stretches import Stretch, on_span
from exact_ocrs.problems.problem import Problem
from exact_ocrs.states.graph import History

Scheme = Flow | Mixture


class Lower(NamedTuple):
    """The scheme reaches the value on the span."""

    span: Span
    value: RationalFunction
    scheme: Scheme


class Upper(NamedTuple):
    """The dual weights of the rows forbid more than the value on the span, where each comparison has one outcome."""

    span: Span
    value: RationalFunction
    weights: list[fmpq_poly]


@dataclass(frozen=True)
class Optima:
    """The best selectability on a stretch. There are no `cells` if no element is live. A flow goes by the `moves`."""

    stretch: Stretch
    cells: list[Cell[tuple[Lower, Upper]]] = field(default_factory=list)
    rows: list[list[int]] = field(default_factory=list)
    symmetry: Symmetry = field(default_factory=lambda: Symmetry(0))
    isomorphic_minors: bool = False
    moves: list[History] = field(default_factory=list)

    def formulas(self) -> list[Cell[RationalFunction]]:
        """c on each cell."""
        if not self.cells:
            return [Cell(self.stretch.span, RationalFunction.of(1))]
        return [Cell(span, lower.value) for span, (lower, _) in self.cells]


def has_formula(model: ArrivalModel) -> bool:
    """Whether c can be found as a function of a parameter."""
    return isinstance(model, ToldOrderModel | RandomOrder | Offline)


def require_formula(model: ArrivalModel) -> None:
    """Refuse a model in which it cannot."""
    if not has_formula(model):
        covered = ", ".join(name for name, each in MODELS.items() if has_formula(each))
        raise InputError(
            f"parameter: a formula is found under {covered}, and not under {model.name}; "
            "--at solves it at one value, and sweep at several"
        )


def optima_on(stretch: Stretch, problem: Problem, model: ArrivalModel, use_symmetry: bool, budget: Budget) -> Optima:
    """The problem gives the constraint and its orders. Its own x plays no part."""
    if not any(stretch.x):
        return Optima(stretch)
    problem = replace(problem, x=_stand_in(stretch.x))
    symmetry = Symmetry(problem.size)
    if use_symmetry and not isinstance(model, ToldOrderModel):
        symmetry = find_symmetry(problem.family, problem.x, budget)
    inside = simplest_between(*stretch.room)
    budget.tick("building states")

    game: Game
    isomorphic_minors = False
    if isinstance(model, OnlineModel):
        states = model.states(problem, symmetry, budget)
        isomorphic_minors = states.merges_isomorphic_minors
        game = OnlineGame(states, stretch.x, inside, budget)
    else:
        make_game = GreedyGame if isinstance(problem.family, MatroidFamily) else SubsetGame
        game = make_game(problem.family, symmetry.orbits(problem.live), stretch.x, inside, budget)

    find_scheme: _Finder = MixtureFinder(game, budget)
    moves = []
    if isinstance(model, ToldOrderModel) and isinstance(game, OnlineGame):
        find_scheme = partial(best_flow, game, budget)
        histories = Histories(game.layers, states.row_keys(), states.names_arrivals)
        moves = [histories.of_move(move) for move in range(len(game.moves))]
    cells = on_span(stretch.span, _Bounds(game, find_scheme, stretch.room, budget).cells())
    return Optima(stretch, cells, game.rows, symmetry, isomorphic_minors, moves)


def _stand_in(x: list[RationalFunction]) -> list[Fraction]:
    """A point whose entries are equal, or 0, exactly where the functions are. States and symmetry need no more."""
    different = [function for function in dict.fromkeys(x) if function]
    number_of = {function: Fraction(1, k) for k, function in enumerate(different, 2)}
    return [number_of.get(function, Fraction(0)) for function in x]


_Finder = Callable[[Guards], Solved[Scheme]]


class _Bounds:
    """The schemes and the dual weights found so far on one interval."""

    def __init__(self, game: Game, find_scheme: _Finder, span: Span, budget: Budget) -> None:
        self._game = game
        self._find_scheme = find_scheme
        self._span = span
        self._budget = budget
        # Each scheme, with the weights that came with it.
        self._lowers: list[tuple[Lower, list[fmpq_poly]]] = []
        self._uppers: list[Upper] = []

    def cells(self) -> Iterator[Cell[tuple[Lower, Upper]]]:
        return cells_of(self._span, self._around)

    def _around(self, sample: Fraction, gap: Span) -> Cell[tuple[Lower, Upper]]:
        self._budget.tick(f"solving near {decimal_text(sample, 4)}")
        lower, upper = self._from_known_scheme(sample) or self._afresh(sample)
        return Cell(gap.within(lower.span).within(upper.span), (lower, upper))

    def _from_known_scheme(self, sample: Fraction) -> tuple[Lower, Upper] | None:
        for lower, weights in reversed(self._lowers):
            if lower.span.holds(sample):
                with suppress(AtABreak):
                    return lower, self._upper(lower.value, weights, sample)
        return None

    def _afresh(self, sample: Fraction) -> tuple[Lower, Upper]:
        guards = Guards(sample)
        value, scheme, prices = self._find_scheme(guards)
        game = self._game
        weights = _coprime([price / (x * len(row)) for price, x, row in zip(prices, game.x, game.rows)], sample)
        lower = Lower(guards.reach(self._span), value, scheme)
        self._lowers.append((lower, weights))
        return lower, self._upper(value, weights, sample)

    def _upper(self, value: RationalFunction, weights: list[fmpq_poly], sample: Fraction) -> Upper:
        """Known weights that forbid more than the value around the sample, or else the given ones."""
        for upper in self._uppers:
            if upper.value == value and upper.span.holds(sample):
                return upper
        game = self._game
        guards = Guards(sample)
        for weight in weights:
            guards.require(weight)
        owed = total_of(RationalFunction(weight) * x * len(row) for weight, x, row in zip(weights, game.x, game.rows))
        if game.most(weights, guards) != value * owed:
            raise AtABreak
        self._uppers.append(Upper(guards.reach(self._span), value, weights))
        return self._uppers[-1]


def _coprime(functions: list[RationalFunction], sample: Fraction) -> list[fmpq_poly]:
    """Polynomials in the same proportion, with no common root. So they are nowhere all 0."""
    total = total_of(functions)
    polynomials, _ = over_one_polynomial([function / total for function in functions], sample)
    return polynomials
