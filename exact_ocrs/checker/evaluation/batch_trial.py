"""One rule that is offered batches, in the order that an arrival model gives them.

The best order is shown from both sides. The stated mixture of orderings reaches the selectability c. And if any
mixture reached more, one of its orderings would earn more than c times the sum of x_i y_i, for any weights y >= 0.
"""

from fractions import Fraction
from itertools import groupby

from ..algorithms._algorithm import Mixture
from ..core.problem import Problem
from ..core.rationals import show, total
from ..core.sets import mask_of, members
from ..errors import require
from ..models._model import BatchOrder
from ..reading.elements import read_order, read_vector
from ..reading.numbers import mixture as read_mixture
from ..reading.shapes import Json, word
from ..statement.spelling import pointer
from ..statement.wording import of_order
from .batch_orders import Gains, OrderGraph, gains_in_order, least_over_orders
from .batch_players import in_order
from .outcomes import Outcome, as_intervals, mean_vector

_MEASURES = {"value": "selectability", "expected_value": "expected value"}
# The key that says for which figure the order is the worst or the best.
_AIMS = {BatchOrder.WORST: "minimises", BatchOrder.CHOSEN: "maximises"}


class BatchTrial:
    """Making one does no long work."""

    def __init__(self, problem: Problem, order: BatchOrder, mixture: Mixture, certificate: Json) -> None:
        require(len(mixture) == 1, "batches are offered to one algorithm, and not to a mixture")
        _, self._algorithm = mixture[0]
        self._problem = problem
        self._order = order
        self._certificate = certificate

        figures = certificate.get("figures", {})
        has_laws = problem.dependence is not None and problem.dependence.laws
        require("best_online" not in figures, "best_online is not defined for a rule that is offered batches")
        require(not has_laws or "prophet" not in figures, "the prophet's value needs independent elements")
        self._aim = None
        if order in _AIMS:
            self._aim = word(certificate[_AIMS[order]], _AIMS[order], list(_MEASURES))
            require(
                self._aim == "value" or problem.values is not None, "an expected value needs an instance with values"
            )

        self._batches = [1 << i for i in problem.constraint.order]
        if problem.dependence is not None:
            self._batches = [mask_of(batch) for batch in problem.dependence.batches]
        if order is BatchOrder.AT_ONCE and self._batches:
            self._batches = [sum(self._batches)]

    def may_claim(self, quantity: str) -> bool:
        """An order that is the worst or the best for one figure need not be so for another."""
        return self._aim is None or (quantity == "value") == (self._aim == "value")

    def run(self) -> tuple[Outcome, str]:
        """What the rule achieves, and the words that the sentence adds after its name."""
        self._player = self._algorithm.player(self._batches)
        remarks = []
        if self._player.by_element and len(self._batches) < self._problem.n:
            remarks.append("which goes through a batch one element at a time in the instance's order")

        if self._order is BatchOrder.WORST:
            gains = self._in_worst_order()
            stated = of_order(self._problem.elements, self._certificate["order"])
            remarks.append(f"in {stated}, one of the orders of the batches of least {_MEASURES[str(self._aim)]}")
        elif self._order is BatchOrder.CHOSEN:
            gains = self._in_best_order()
            # Other orderings may be as good for this figure, and differ in the rest.
            stated = pointer("orderings", self._certificate["orderings"])
            remarks.append(f"with each next arrival named by a draw from the orderings {stated}")
            remarks.append("which see all past activations and the rule's state")
            remarks.append(f"so that its {_MEASURES[str(self._aim)]} is the greatest possible")
        elif self._order is BatchOrder.RANDOM:
            gains = OrderGraph(self._player, is_chosen=False).gains([])
        else:
            gains = gains_in_order(self._player, self._batches)

        while_active = gains[: self._problem.n]
        selection = [active + inactive for active, inactive in zip(while_active, gains[self._problem.n :])]
        # Without the key `values`, an inactive element is worth 0.
        is_priced = selection == while_active or "values" not in self._certificate["instance"]
        require(is_priced, "with values, a rule on batches must select only active elements")
        expected = self._problem.worth(while_active)
        outcome = Outcome(as_intervals(selection), as_intervals(while_active), (expected, expected))
        return outcome, f", {', '.join(remarks)}," if remarks else ""

    def _in_worst_order(self) -> Gains:
        order = read_order(self._problem.elements, self._certificate["order"])
        batch_of = {i: batch for batch in self._batches for i in members(batch)}
        batches = [batch for batch, _ in groupby(order, batch_of.__getitem__)]
        keeps_batches = order == in_order(self._problem, batches)
        require(keeps_batches, "the order must list each batch whole, with its elements in the instance's order")
        gains = gains_in_order(self._player, batches)
        reached = self._score(gains)
        least = least_over_orders(self._player, self._aim == "value")
        require(least == reached, f"the stated order gives {show(reached)}, but another gives {show(least)}")
        return gains

    def _in_best_order(self) -> Gains:
        problem = self._problem
        bound = read_vector(problem.elements, self._certificate["y"], "y")
        orderings = []
        for share, keys in read_mixture(self._certificate["orderings"], "orderings", "y"):
            orderings.append((share, read_vector(problem.elements, keys["y"], "an ordering's y")))

        graph = OrderGraph(self._player, is_chosen=True)
        gains = mean_vector([(share, graph.gains(weights)) for share, weights in orderings])
        if self._aim != "value":
            are_values = all(bound[i] == problem.y[i] for i in problem.live)
            require(are_values, "for the expected value, y must be the instance's")
            most = graph.most(bound)
        elif problem.live:
            scale = total(x * y for x, y in zip(problem.x, bound))
            require(scale > 0, "the weights y of the best order are 0 on every live element")
            most = graph.most(bound) / scale
        else:
            most = Fraction(1)
        reached = self._score(gains)
        require(most == reached, f"the orderings give {show(reached)}, but the weights y leave room for {show(most)}")
        return gains

    def _score(self, gains: Gains) -> Fraction:
        while_active = gains[: self._problem.n]
        return self._problem.selectability(while_active) if self._aim == "value" else self._problem.worth(while_active)
