"""An adversary picks the order, and the scheme is told it.

The optimum is the least over the orders. So one order gives the upper bound, and the lower bound needs a scheme for
every order. One rule serves in most orders, and the certificate lists a scheme for each of the others.
"""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache
from typing import TYPE_CHECKING

from ..core.constraint import Constraint
from ..core.duality import Game, Witnesses
from ..core.problem import Problem
from ..core.rationals import Interval, Rational, product_of_denominators, quotient, show
from ..core.sets import Order
from ..core.symmetry import Symmetry
from ..errors import OverLimit, Rejected, require
from ..limits import limit_states
from ..reading.elements import read_order
from ..reading.numbers import number
from ..reading.shapes import Json, listed, table, word
from ..statement.wording import of_order
from ._model import BatchOrder, Bounds, Model, Trial, verified_symmetry
from ._online import GivenOrder

if TYPE_CHECKING:
    from ..algorithms._algorithm import Algorithm
    from ._covering import Covering

# The probability of each selected set, times a scale.
Masses = dict[int, Rational]


class Worst(Model):
    """The certificate's `y`, `scheme` and figures refer to its `order`."""

    batch_order = BatchOrder.WORST
    is_least_over_told_orders = True
    optimum_keys = "order exceptions"
    algorithm_keys = "order minimises"
    scheme_gives_value = False

    def read_witnesses(self, constraint: Constraint, keys: Json) -> Witnesses:
        order = read_order(constraint.elements, keys["order"])
        return GivenOrder(order).read_witnesses(constraint, keys)

    def bounds(self, problem: Problem, witnesses: Witnesses, certificate: Json) -> Bounds:
        symmetry = verified_symmetry(problem, certificate)
        c = number(certificate["value"], "the value", 0, 1)
        game = _game_in(problem, read_order(problem.elements, certificate["order"]))
        selection = _selection_reaching(c, game, witnesses)

        covered = set()
        for entry in listed(certificate["exceptions"], "exceptions"):
            keys = table(entry, "an exception", "order y scheme")
            order = read_order(problem.elements, keys["order"])
            _selection_reaching(c, _game_in(problem, order), self.read_witnesses(problem.constraint, keys))
            covered.add(tuple(i for i in order if problem.x[i]))

        needs_the_rule = c > 0 and any(order not in covered for order in symmetry.orders(problem.live))
        if needs_the_rule:
            for order in _CheapestFirst(problem, symmetry, c).failures():
                if order not in covered:
                    labels = [problem.elements.labels[i] for i in order]
                    raise Rejected(f"no scheme reaches the value in the order {labels}")
        return Bounds(c, game.upper_bound(witnesses.weights), selection)

    def remark(self, problem: Problem, certificate: Json, is_exact: bool) -> str:
        role = "is one of the worst" if is_exact else "gives the upper bound"
        return f", and {of_order(problem.elements, certificate['order'])} {role}"

    def trial(self, problem: Problem, algorithms: Sequence["Algorithm"], certificate: Json) -> Trial:
        require(len(algorithms) == 1, "the worst order is for one algorithm")
        return _WorstTrial(problem, algorithms[0], certificate)

    def covering(self, constraint: Constraint) -> "Covering":
        from ._covering import EveryOrder

        return EveryOrder(constraint)


def _game_in(problem: Problem, order: Order) -> Game:
    return GivenOrder(order).game(problem, Symmetry(problem.n))


def _selection_reaching(c: Fraction, game: Game, witnesses: Witnesses) -> list[Fraction]:
    selection = game.selection(witnesses)
    reached = game.problem.selectability(selection)
    require(reached >= c, f"the scheme for one order reaches {show(reached)}, not {show(c)}")
    return selection


class _CheapestFirst:
    """The rule knows the probability of each selected set. It finds a total of c among the sets that have room for
    the next element, and accepts there. Which sets it tries first affects only in how many orders it fails."""

    def __init__(self, problem: Problem, symmetry: Symmetry, c: Fraction) -> None:
        limit_states(3 ** len(problem.live))
        self._problem = problem
        self._symmetry = symmetry
        self._scale = c.denominator * product_of_denominators(problem.x)
        self._owed = int(c * self._scale)
        self._prefixes_seen = 0
        self._room = cache(self._find_room)
        self._sets_for = cache(self._find_sets_for)

    def failures(self) -> Iterator[Order]:
        """The orders of the live elements, up to symmetry, in which some element gets less than c."""
        return self._failures_after((), {0: self._scale}, has_failed=False)

    def _failures_after(self, prefix: Order, masses: Masses, has_failed: bool) -> Iterator[Order]:
        limit_states(self._prefixes_seen)
        self._prefixes_seen += 1
        live = self._problem.live
        if has_failed and len(prefix) == len(live):
            yield prefix
        arrived = frozenset(prefix)
        for i in self._symmetry.continuations(live, arrived):
            after, missing = self._step(masses, arrived, i)
            yield from self._failures_after((*prefix, i), after, has_failed or missing > 0)

    def _step(self, masses: Masses, arrived: frozenset[int], i: int) -> tuple[Masses, Rational]:
        """The masses after i arrives, and how much of c was not found."""
        chance = self._problem.x[i]
        after = dict(masses)
        missing: Rational = self._owed
        for selected in self._sets_for(arrived, i):
            willing = min(missing, masses.get(selected, 0))
            if willing:
                missing -= willing
                taken = quotient(willing * chance.numerator, chance.denominator)
                after[selected | 1 << i] = taken
                after[selected] -= taken
        return after, missing

    def _find_sets_for(self, arrived: frozenset[int], i: int) -> list[int]:
        """The sets of arrived elements that have room for i. Those in which i costs the least room come first."""
        feasible = self._problem.family.feasible
        sets = [0]
        for j in arrived:
            sets += [selected | 1 << j for selected in sets if feasible(selected | 1 << j | 1 << i)]
        later = frozenset(self._problem.live) - arrived - {i}

        def cost(selected: int) -> Fraction:
            return self._room(selected, later) / self._room(selected | 1 << i, later)

        return sorted(sets, key=lambda selected: (cost(selected), selected))

    def _find_room(self, selected: int, later: frozenset[int]) -> Fraction:
        """The sum, over the sets of later elements that can be added, of the product of their x."""
        if not later:
            return Fraction(1)
        i = min(later)
        rest = later - {i}
        room = self._room(selected, rest)
        if self._problem.family.feasible(selected | 1 << i):
            room += self._problem.x[i] * self._room(selected | 1 << i, rest)
        return room


class _WorstTrial(Trial):
    """One algorithm runs in the stated order, and no other order may give it less of what is minimised."""

    is_over_all_orders = True

    def __init__(self, problem: Problem, algorithm: "Algorithm", certificate: Json) -> None:
        super().__init__(GivenOrder(read_order(problem.elements, certificate["order"])))
        self._algorithm = algorithm
        self._order_in_words = of_order(problem.elements, certificate["order"])
        self._minimised = word(certificate["minimises"], "minimises", ["value", "expected_value"])
        self._by_selectability = self._minimised == "value"
        has_values = problem.values is not None
        require(self._by_selectability or has_values, "an expected value needs an instance with values")
        require(algorithm.suits_any_order, "a listed scheme is not defined under arrival worst")
        require(not algorithm.substitutes_values, "the worst order is for the instance's own values")
        require("best_online" not in certificate.get("figures", {}), "best_online is not defined under arrival worst")

    def may_claim(self, quantity: str) -> bool:
        """Another order may be worse for what was not minimised."""
        return (quantity == "value") == self._by_selectability

    def confirmed(self, figures: Mapping[str, Interval]) -> str:
        reached, at_most = figures[self._minimised]
        if reached != at_most:
            raise OverLimit("orders can be compared only by exact figures")
        least = self._algorithm.least_over_orders(self._by_selectability)
        require(least == reached, f"the stated order gives {show(reached)}, but another gives {show(least)}")
        measure = "selectability" if self._by_selectability else "expected value"
        return f" in {self._order_in_words}, one of those of least {measure},"


MODEL = Worst()
