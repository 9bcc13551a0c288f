"""The rule of kleinberg_weinberg."""

import random
from fractions import Fraction

from flint import fmpq

from exact_ocrs.algorithms.threshold import _Priced
from exact_ocrs.arithmetic.rationals import to_fmpq
from exact_ocrs.evaluation.algorithm import Algorithm, read_alpha
from exact_ocrs.evaluation.domains import require_matroid, require_values
from exact_ocrs.evaluation.prices import SampledPrices
from exact_ocrs.evaluation.yardsticks import distributions
from exact_ocrs.limits import Budget
from exact_ocrs.models.model import ArrivalModel, Responder
from exact_ocrs.problems.problem import Problem
from exact_ocrs.states.graph import History


class KleinbergWeinberg(_Priced):
    """It compares the values themselves with the prices, where the other algorithms see only who is active."""

    name = "kleinberg-weinberg"
    meaning = "for matroids: accept a value over alpha times its price, with prices from an independent sample"
    sees_values = True

    @classmethod
    def make(cls, problem: Problem, model: ArrivalModel, alpha: object, budget: Budget) -> Algorithm:
        return cls(problem, read_alpha(alpha), budget)

    def __init__(self, problem: Problem, alpha: Fraction, budget: Budget) -> None:
        super().__init__(problem, alpha, budget)
        matroid, _ = require_matroid(self.problem, self.name), require_values(self.problem, self.name)
        self._distributions = distributions(problem)
        self.prices = SampledPrices(matroid, self._distributions, budget)

    def step(self, arrived: int, selected: int, i: int) -> tuple[fmpq, fmpq]:
        atoms = [(value, p) for value, p in self._distributions[i] if self._worth_taking(selected, i, value)]
        return to_fmpq(sum(p for _, p in atoms)), to_fmpq(sum(value * p for value, p in atoms))

    def responder(self, rng: random.Random) -> Responder:
        def respond(history: History) -> Fraction:
            value = require_values(self.problem, self.name)[history.element] if history.value is None else history.value
            return Fraction(self._worth_taking(self.memory(history.selected), history.element, value))

        return respond


ALGORITHM = KleinbergWeinberg
