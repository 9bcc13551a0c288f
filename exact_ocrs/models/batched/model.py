"""An arrival model as it applies to an instance with `batches`, `exclusive` or `joint`."""

from dataclasses import replace
from fractions import Fraction

from exact_ocrs.arithmetic.constants import Constant
from exact_ocrs.limits import Budget
from exact_ocrs.models.batched import literal
from exact_ocrs.models.batched.arrangement import arranged
from exact_ocrs.models.batched.best_rules import best_rules
from exact_ocrs.models.batched.optimum import best_for
from exact_ocrs.models.batched.worst import worst_order
from exact_ocrs.models.model import ArrivalModel, BatchOrder, Rules
from exact_ocrs.optimum.outcome import Optimum
from exact_ocrs.problems.problem import Problem

_ADVICE_ON_SIZE = {
    BatchOrder.GIVEN: "Fewer or smaller batches would help, or an order in which related ones arrive together"
}


class Batched(ArrivalModel):
    """`plain` is the model by whose name it goes, and `order` is how that orders the batches."""

    def __init__(self, plain: ArrivalModel, order: BatchOrder) -> None:
        self.name = plain.name
        self.meaning = plain.meaning
        self.batch_order = order
        self.advice_on_size = _ADVICE_ON_SIZE.get(order, "Fewer or smaller batches would help, or the model fixed")
        self._plain = plain
        self._order = order

    def for_problem(self, problem: Problem) -> ArrivalModel:
        return self._plain.for_problem(problem)

    def optimum(
        self, problem: Problem, budget: Budget, target: Constant | None = None, use_symmetry: bool = True
    ) -> Optimum:
        arrangement = arranged(problem, self._order)
        if self._order is not BatchOrder.WORST:
            return best_for(arrangement, budget, target, use_symmetry)
        if not arrangement.is_at_once:
            return worst_order(arrangement, budget, target, use_symmetry)
        optimum = best_for(arrangement, budget, target, use_symmetry)
        return replace(optimum, order=arrangement.elements_in_order(), exceptions=[])

    def rules(self, problem: Problem, optimum: Optimum) -> Rules:
        arrangement = arranged(problem, self._order)
        if optimum.order is not None:
            arrangement = arrangement.following(optimum.order)
        return best_rules(arrangement, self._plain, replace(optimum, exceptions=None))

    def by_enumeration(self, problem: Problem, budget: Budget) -> Fraction:
        return min(game.by_enumeration(budget) for game in literal.games(problem, self._order, budget))

    def over_all_algorithms(self, problem: Problem, budget: Budget) -> Fraction:
        return min(game.over_all_algorithms(budget) for game in literal.games(problem, self._order, budget))
