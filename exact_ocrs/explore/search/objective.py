"""What a search lowers: a quantity, or its ratio to the same quantity in another arrival model."""

from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple, Protocol, runtime_checkable

from exact_ocrs.arithmetic.enclosures import Number, between, ends
from exact_ocrs.errors import InputError, LimitError
from exact_ocrs.limits import Budget
from exact_ocrs.problems.problem import Problem
from exact_ocrs.questions.question import Question, limit_reached
from exact_ocrs.results.evaluation import Evaluation
from exact_ocrs.results.solution import Solution

# Estimates are rounded to this grid, so that equal values tie in spite of floating point.
_GRID = 10**9


@runtime_checkable
class _Estimating(Protocol):
    """A model that can find its best selectability in floating point, sooner than exactly."""

    def estimate(self, problem: Problem, budget: Budget) -> float: ...


class Measured(NamedTuple):
    """The objective in exact arithmetic, with the results behind its numerator and any denominator."""

    value: Number
    result: Solution | Evaluation
    baseline: Solution | Evaluation | None = None


@dataclass(frozen=True)
class Objective:
    """The answer to `question`, divided by the answer to `baseline` on the same instance if there is one."""

    question: Question
    baseline: Question | None = None

    @property
    def questions(self) -> list[Question]:
        """All that are asked of each instance."""
        return [self.question] if self.baseline is None else [self.question, self.baseline]

    @property
    def uses_order(self) -> bool:
        """Whether the instance's order can change it."""
        return any(question.model.uses_order for question in self.questions)

    @property
    def needs_values(self) -> bool:
        """Whether the instance must have `y` or `values`."""
        return self.question.needs_values

    def measure(self, problem: Problem, budget: Budget) -> Measured:
        """The objective, with everything that a result shows."""
        value, result = self.question.ask(problem, budget)
        if self.baseline is None:
            return Measured(value, result)
        divisor, baseline = self.baseline.ask(problem, budget)
        return Measured(_quotient(value, divisor), result, baseline)

    def score(self, problem: Problem, budget: Budget, *, may_estimate: bool) -> Fraction:
        """A rigorous upper bound; or with `may_estimate`, perhaps only a number that is near the objective."""
        value = _answer(self.question, problem, budget, may_estimate)
        if self.baseline is not None:
            value = _quotient(value, _answer(self.baseline, problem, budget, may_estimate))
        _, upper = ends(value)
        return upper

    @property
    def has_estimates(self) -> bool:
        """Whether `may_estimate` can change a score."""
        return any(map(_estimator, self.questions))


def _estimator(question: Question) -> _Estimating | None:
    if question.algorithm is None and isinstance(question.model, _Estimating):
        return question.model
    return None


def _answer(question: Question, problem: Problem, budget: Budget, may_estimate: bool) -> Number:
    estimator = _estimator(question)
    if may_estimate and estimator and problem.dependence is None:  # An estimate would ignore the keys.
        with budget.guarding():
            estimate = estimator.estimate(problem, budget)
        return Fraction(round(estimate * _GRID), _GRID)
    value, result = question.ask(problem, budget, with_extras=False)
    limit = limit_reached(result)
    if limit:
        raise LimitError(limit)
    return value


def _quotient(value: Number, divisor: Number) -> Number:
    lower, upper = ends(value)
    least_divisor, greatest_divisor = ends(divisor)
    if least_divisor <= 0:
        raise InputError("relative-to: the quantity in that model is not above 0, so there is no ratio")
    return between(lower / greatest_divisor, upper / least_divisor)
