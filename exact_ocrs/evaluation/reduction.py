"""Theorem 1.4: a scheme mixed from the algorithms that an ex-ante prophet inequality supplies.

An algorithm gives each element a chance Pr[selected | active]. By LP duality, some mixture gives every element the
chance c unless there are dual weights z >= 0 under which every algorithm's mean chance is below c. But at the
values y = z / x, that mean is the algorithm's ratio to the ex-ante relaxation. So an oracle that always has the
ratio c rules out each z in turn.

However the z are chosen, the result is the exact LP over the algorithms met, so no rounding can make it wrong.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from decimal import localcontext
from fractions import Fraction
from math import log

from exact_ocrs.arithmetic.constants import Constant
from exact_ocrs.arithmetic.enclosures import Number, ends
from exact_ocrs.arithmetic.rationals import abridged, decimal_text, exact_text, over_one_denominator
from exact_ocrs.errors import InputError
from exact_ocrs.evaluation.algorithm import Algorithm
from exact_ocrs.evaluation.by_base_price import ByBasePrice
from exact_ocrs.evaluation.ellipsoid import Ellipsoid
from exact_ocrs.evaluation.performance import Request
from exact_ocrs.models.model import Ordering
from exact_ocrs.optimum.mixture import Master, inner
from exact_ocrs.problems.problem import Problem

# From a Bernoulli prophet instance to an algorithm for it.
Oracle = Callable[[Problem], Algorithm]
# Once the guarantee is met, column generation goes on only while it has been this cheap.
_SPARE_STATES = 20_000
_SPARE_CALLS_PER_ELEMENT = 8
_SPARE_LP_ENTRIES = 7_500
# Dual weights are first rounded to this grid, since short values keep certificates small.
_COARSE_GRID = 10**4


@dataclass(frozen=True)
class Column:
    """An algorithm of the oracle, and each element's probability of selection under it."""

    algorithm: Algorithm
    selection: list[Number]


class Reduction:
    """The columns that the oracle has supplied, and the exact LP over them.

    An irrational probability enters the LP by its lower bound, so the mixture is never overrated.
    """

    def __init__(self, problem: Problem, oracle: Oracle, request: Request) -> None:
        self._problem = problem
        self._oracle = oracle
        self._request = replace(request, closed_forms=False)
        self._live = sorted(problem.live)
        self._master = Master(len(self._live))
        self._columns: list[Column] = []
        # The LP's optimum so far, and its dual weights.
        self._value = Fraction(0)
        self._dual = [Fraction(1)] * len(self._live)
        self._calls = 0
        self._states_spent = 0
        self._states_each = 1

    def mixture(self) -> list[tuple[Fraction, Column]]:
        """The best mixture of the columns so far, each with its share."""
        if not self._live:
            return [(Fraction(1), self._columns[0])]
        _, shares, _ = self._master.solve()
        return [(share, self._columns[k]) for k, share in sorted(shares.items())]

    def generate_columns(self, guarantee: Constant | None) -> None:
        """Ask the oracle at the LP's own dual weights, until it has nothing better to offer."""
        self._ask(self._dual)
        while self._live and self._value < 1:
            if self._has_done_enough(guarantee) or not self._find_better_column():
                return

    def run_ellipsoid(self, guarantee: Constant, epsilon: Fraction) -> None:
        """Section 2.2: cut an ellipsoid around the z = x y >= 0 at which every algorithm earns at most c - epsilon.

        The cuts are made in decimal arithmetic. The exact LP over the algorithms met shows when no such z is left.
        """
        _, c = guarantee.enclosure()
        self._ask(self._dual)
        if not self._live:
            return
        n = max(2, len(self._live))
        # The logarithm of the factor by which each axis must shrink.
        shrinkage = log(8 * n**3 * epsilon.denominator) - log(epsilon.numerator)
        most_cuts = int(4 * n * (n + 1) * max(1, shrinkage))
        grid = 10 ** int(6 + shrinkage / 2)
        with localcontext(prec=40 + int(2 * shrinkage)):
            ellipsoid = Ellipsoid(len(self._live))
            for _ in range(most_cuts):
                if self._value >= c - epsilon:
                    return
                ellipsoid.cut(self._separate(ellipsoid.centre, c - epsilon / 2, grid))
        raise ArithmeticError("the ellipsoid vanished before the mixture reached c - epsilon")

    def _has_done_enough(self, guarantee: Constant | None) -> bool:
        if guarantee is None or guarantee.compare(self._value) not in (-1, 0):
            return False
        most_calls = _SPARE_CALLS_PER_ELEMENT * len(self._live)
        if self._states_spent > _SPARE_STATES or self._calls > most_calls:
            return True
        return len(self._columns) * len(self._live) > _SPARE_LP_ENTRIES and self._is_large_but_for_merging()

    def _is_large_but_for_merging(self) -> bool:
        """Whether the calls would have used up the spare states, with a state for each span.

        Such an instance has cheap columns, but may need so many that the exact LP takes all the time.
        """
        first = self._columns[0].algorithm
        spare_per_call = max(1, _SPARE_STATES // self._calls)
        return isinstance(first, ByBasePrice) and first.has_more_spans(spare_per_call, self._problem.order)

    def _find_better_column(self) -> bool:
        """Whether the oracle beats the LP's value at its dual weights, rounded coarsely or else finely."""
        value = self._value
        weights, unit = over_one_denominator(self._dual)
        # In random order, no more digits help than the chances have.
        is_rational = self._request.model.ordering is Ordering.TOLD
        fine_grid = unit if is_rational else 10 ** (self._request.digits + 5)
        for grid in (_COARSE_GRID, fine_grid):
            rounded_up = [Fraction(-(-weight * grid // unit)) for weight in weights]
            chances = self._ask(rounded_up)
            if inner(weights, chances) > value * unit:
                return True
        return False

    def _separate(self, z: list[Fraction], level: Fraction, grid: int) -> list[Fraction]:
        """A vector a with a z' <= a z for every z' that is sought."""
        lowest = min(z)
        total = sum(z)
        if lowest < 0:
            return [Fraction(-1 if weight == lowest else 0) for weight in z]
        if total < Fraction(1, 2):
            return [Fraction(-1)] * len(z)
        weights = [int(weight / total * grid) for weight in z]
        chances = self._ask([Fraction(weight) for weight in weights])
        ratio = inner(weights, chances) / sum(weights)
        if ratio <= level:
            y = ", ".join(abridged(weight / self._problem.x[i]) for weight, i in zip(weights, self._live))
            raise InputError(f"the oracle breaks its guarantee: at y = ({y}) its ratio is only {decimal_text(ratio)}")
        return [chance - level for chance in chances]

    def _ask(self, z: Sequence[Fraction]) -> list[Fraction]:
        """Add the oracle's algorithm for the dual weights z, and return its chance for each element."""
        budget = self._request.budget
        budget.tick("mixing", (float(self._value), 1.0))
        algorithm = self._oracle(self._bernoulli_problem(z))
        selection = algorithm.perform(self._request).selection
        self._calls += 1
        # The budget counts a long outlook as several states, for its memory. Here it is one, as a span would be.
        if isinstance(algorithm, ByBasePrice):
            self._states_each = max(self._states_each, algorithm.states_each)
        self._states_spent += budget.states // self._states_each
        chances = [ends(selection[i])[0] / self._problem.x[i] for i in self._live]
        if chances not in self._master.columns:
            self._columns.append(Column(algorithm, selection))
            self._master.add(chances)
            if self._live:
                self._value, _, self._dual = self._master.solve()
        return chances

    def _bernoulli_problem(self, z: Sequence[Fraction]) -> Problem:
        """The problem with the values y = z / x, up to a common factor."""
        problem = self._problem
        weights, _ = over_one_denominator(z)
        y = [Fraction(0)] * problem.size
        for i, weight in zip(self._live, weights):
            y[i] = weight / problem.x[i]
        document = {key: entry for key, entry in problem.document.items() if key != "values"}
        document["x"] = [exact_text(x_i) for x_i in problem.x]
        document["y"] = [exact_text(y_i) for y_i in y]
        return replace(problem, document=document, y=y, values=None, ex_ante=None)
