"""Theorem 1.4: a scheme mixed from the algorithms that an ex-ante prophet inequality supplies."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal, localcontext
from fractions import Fraction
from math import log

from exact_ocrs.arithmetic.constants import Constant
from exact_ocrs.arithmetic.enclosures import Number, ends
from exact_ocrs.arithmetic.rationals import abridged, decimal_text, exact_text, over_one_denominator
from exact_ocrs.errors import InputError
from exact_ocrs.evaluation.algorithm import Algorithm
from exact_ocrs.evaluation.performance import Request
from exact_ocrs.models.model import Ordering
from exact_ocrs.optimum.mixture import Master, inner
from exact_ocrs.problems.problem import Problem

# From a Bernoulli prophet instance to an algorithm for it.
Oracle = Callable[[Problem], Algorithm]
# Once the guarantee is met, column generation goes on only while it has been this cheap.
_SPARE_STATES = 20_000
_SPARE_CALLS_PER_ELEMENT = 8


@dataclass(frozen=True)
class Column:
    algorithm: Algorithm
    selection: list[Number]


class Reduction:
    """The columns that the oracle has supplied, and the exact LP over them.

    An irrational probability enters the LP by its lower bound, so the mixture is never overrated.
    """

    def __init__(self, problem: Problem, oracle: Oracle, request: Request) -> None:
        self._problem, self._oracle, self._request = problem, oracle, replace(request, closed_forms=False)
        self._live = sorted(problem.live)
        self._master, self._columns = Master(len(self._live)), list[Column]()
        self._value, self._prices = Fraction(0), [Fraction(1)] * len(self._live)
        self.calls = self._work = 0

    def mixture(self) -> list[tuple[Fraction, Column]]:
        weights = self._master.solve()[1] if self._live else {0: Fraction(1)}
        return [(weight, self._columns[k]) for k, weight in sorted(weights.items())]

    def generate_columns(self, guarantee: Constant | None) -> None:
        """Ask the oracle at the LP's own prices, until it has nothing better to offer."""
        self._ask(self._prices)
        while self._live and self._value < 1:
            spent = self._work > _SPARE_STATES or self.calls > _SPARE_CALLS_PER_ELEMENT * len(self._live)
            if spent and guarantee is not None and guarantee.compare(self._value) in (-1, 0):
                return
            value, (shares, unit) = self._value, over_one_denominator(self._prices)
            # Short values keep certificates small. In random order, no more digits help than the chances have.
            grids = (10**4, unit if self._request.model.ordering is Ordering.TOLD else 10 ** (self._request.digits + 5))
            rounded = ([Fraction(-(-share * grid // unit)) for share in shares] for grid in grids)
            if not any(inner(shares, self._ask(z)) > value * unit for z in rounded):
                return

    def run_ellipsoid(self, guarantee: Constant, epsilon: Fraction) -> None:
        """Section 2.2: cut an ellipsoid around the z = x y >= 0 at which every algorithm earns at most c - epsilon.

        The cuts are made in decimal arithmetic. The exact LP over the algorithms met shows when no such z is left.
        """
        rows, c = len(self._live), guarantee.enclosure()[1]
        n, level = max(2, rows), c - epsilon / 2
        self._ask(self._prices)
        size = log(8 * n**3 * epsilon.denominator) - log(epsilon.numerator)
        with localcontext(prec=40 + int(2 * size)):
            centre, shape = (
                [Decimal(1) / rows if rows else Decimal(0)] * n,
                [[Decimal(9 * n * (i == j)) for j in range(n)] for i in range(n)],
            )
            for _ in range(int(4 * n * (n + 1) * max(1, size))):
                if not rows or self._value >= c - epsilon:
                    return
                cut = self._separate([Fraction(z) for z in centre[:rows]], level, 10 ** int(6 + size / 2))
                normal = [Decimal(a.numerator) / a.denominator for a in cut] + [Decimal(0)] * (n - rows)
                pull = [sum((a * b for a, b in zip(row, normal)), Decimal(0)) for row in shape]
                length = sum((a * b for a, b in zip(pull, normal)), Decimal(0))
                centre = [z - p / length.sqrt() / (n + 1) for z, p in zip(centre, pull)]
                shape = [
                    [(entry - 2 * p * q / ((n + 1) * length)) * n * n / (n * n - 1) for entry, q in zip(row, pull)]
                    for row, p in zip(shape, pull)
                ]
        raise ArithmeticError("the ellipsoid vanished before the mixture reached c - epsilon")

    def _separate(self, z: list[Fraction], level: Fraction, grid: int) -> list[Fraction]:
        """A vector a with a z' <= a z for every z' that is sought."""
        if min(z) < 0:
            return [Fraction(-(weight == min(z))) for weight in z]
        if sum(z) < Fraction(1, 2):
            return [Fraction(-1)] * len(z)
        shares = [int(weight / sum(z) * grid) for weight in z]
        chances = self._ask(list(map(Fraction, shares)))
        if (ratio := inner(shares, chances) / sum(shares)) <= level:
            y = ", ".join(abridged(share / self._problem.x[i]) for share, i in zip(shares, self._live))
            raise InputError(f"the oracle breaks its guarantee: at y = ({y}) its ratio is only {decimal_text(ratio)}")
        return [chance - level for chance in chances]

    def _ask(self, z: Sequence[Fraction]) -> list[Fraction]:
        """Add the oracle's algorithm for the values y = z / x, and return its chance for each element."""
        problem, budget = self._problem, self._request.budget
        budget.tick("mixing", (float(self._value), 1.0))
        y = [Fraction(0)] * problem.size
        for i, share in zip(self._live, over_one_denominator(z)[0]):
            y[i] = share / problem.x[i]
        document = {key: entry for key, entry in problem.document.items() if key != "values"}
        document |= {"x": list(map(exact_text, problem.x)), "y": list(map(exact_text, y))}
        algorithm = self._oracle(replace(problem, document=document, y=y, values=None, ex_ante=None))
        selection = algorithm.perform(self._request).selection
        self.calls, self._work = self.calls + 1, self._work + budget.states
        chances = [ends(selection[i])[0] / problem.x[i] for i in self._live]
        if chances not in self._master.columns:
            self._columns.append(Column(algorithm, selection))
            self._master.add(chances)
            if self._live:
                self._value, _, self._prices = self._master.solve()
        return chances
