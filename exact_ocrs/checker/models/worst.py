"""An adversary picks the order, and the scheme is told it.

The optimum is the least over the orders. So one order gives the upper bound, and the lower bound needs a scheme for
every order. One rule serves in most orders, and for each of the others the certificate gives weights that
steer the rule, or a whole scheme.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

from ..core.constraint import Constraint
from ..core.duality import Game, Witnesses
from ..core.problem import Problem
from ..core.rationals import Interval, show
from ..core.sets import Order, members
from ..core.symmetry import Symmetry
from ..errors import OverLimit, Rejected, require
from ..reading.elements import read_order, read_vector
from ..reading.numbers import number
from ..reading.shapes import Json, having, listed, table, word
from ..statement.wording import of_order
from ._gathering import Gathering
from ._model import BatchOrder, Bounds, Model, Trial, verified_symmetry
from ._online import GivenOrder

if TYPE_CHECKING:
    from ..algorithms._algorithm import Algorithm
    from ._covering import Covering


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
        by_weights = []
        for entry in listed(certificate["exceptions"], "exceptions"):
            if "orders" in having(entry, "an exception", "y"):
                by_weights.append(entry)
                continue
            keys = table(entry, "an exception", "order y scheme")
            order = read_order(problem.elements, keys["order"])
            _selection_reaching(c, _game_in(problem, order), self.read_witnesses(problem.constraint, keys))
            covered.add(_live_part(problem, order))
        covered |= _orders_served_by_weights(problem, c, by_weights)
        _require_rule_elsewhere(problem, symmetry, c, covered)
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


def _orders_served_by_weights(problem: Problem, c: Fraction, entries: list[Json]) -> set[Order]:
    """The orders of the exceptions that have `orders`, once the rule has reached c in each."""
    served: set[Order] = set()
    if not entries:
        return served
    rule = Gathering(problem, c)
    for entry in entries:
        keys = table(entry, "an exception", "orders y")
        weights = read_vector(problem.elements, keys["y"], "y")
        for names in listed(keys["orders"], "orders"):
            order = _live_part(problem, read_order(problem.elements, names))
            if not rule.serves(order, weights):
                raise Rejected(f"the weights y do not serve the order {_labels(problem, order)}")
            served.add(order)
    return served


def _require_rule_elsewhere(problem: Problem, symmetry: Symmetry, c: Fraction, covered: set[Order]) -> None:
    """In each order that is not covered, the rule must reach c on the states, or else on the selected sets."""
    if not c or all(order in covered for order in symmetry.orders(problem.live)):
        return
    on_sets = Gathering(problem, c, keeps_sets_apart=True)
    factor_of = _factors(problem)

    def by_factor(order: Order) -> Order:
        """Sorting is stable, so this keeps the order within each factor, and forgets only how they interleave."""
        return tuple(sorted(order, key=factor_of.__getitem__))

    covered_by_factor = set(map(by_factor, covered))
    for order in Gathering(problem, c).failures(symmetry):
        if by_factor(order) not in covered_by_factor and not on_sets.serves(order):
            raise Rejected(f"no scheme reaches the value in the order {_labels(problem, order)}")


def _factors(problem: Problem) -> dict[int, int]:
    """For each live element, the set of those that a chain of minimal infeasible sets links it to."""
    sets = [0]
    for i in problem.live:
        sets += [chosen | 1 << i for chosen in sets]
    feasible = set(filter(problem.family.feasible, sets))
    factor_of = {i: 1 << i for i in problem.live}
    for chosen in sets:
        inside = members(chosen)
        if chosen not in feasible and all(chosen ^ (1 << i) in feasible for i in inside):
            joined = sum({factor_of[i] for i in inside})  # Different factors are disjoint.
            factor_of.update(dict.fromkeys(members(joined), joined))
    return factor_of


def _live_part(problem: Problem, order: Order) -> Order:
    return tuple(i for i in order if problem.x[i])


def _labels(problem: Problem, order: Order) -> list[str]:
    return [problem.elements.labels[i] for i in order]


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
