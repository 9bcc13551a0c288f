"""Questions about every value of a parameter: the best selectability as a function, and claims about it."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple

from exact_ocrs.arithmetic.constants import PRECISIONS, Constant, read_constant
from exact_ocrs.arithmetic.rational_functions import RationalFunction
from exact_ocrs.arithmetic.roots import simplest_between
from exact_ocrs.certificates.parameter import of_range
from exact_ocrs.errors import InputError, LimitError, notes_held_back
from exact_ocrs.instances.instance import instance_of
from exact_ocrs.limits import Budget
from exact_ocrs.models.model import ArrivalModel
from exact_ocrs.parametric.cells import Cell, merged
from exact_ocrs.parametric.covers import Inadmissible
from exact_ocrs.parametric.optimum import optima_on, require_formula
from exact_ocrs.parametric.piecewise import PiecewiseFunction, Point, simplest_of
from exact_ocrs.parametric.stretches import Stretch, stretches_of
from exact_ocrs.presentation.piecewise import number
from exact_ocrs.problems.parametric import Parameter, ParametricProblem
from exact_ocrs.problems.problem import Problem
from exact_ocrs.questions.judging import concluded, judge, undecided
from exact_ocrs.questions.question import Question
from exact_ocrs.reading.admission import parts_of
from exact_ocrs.reading.parameter import names_parameter, read_formula
from exact_ocrs.reading.parametric import problem_at, require_whole_range
from exact_ocrs.results.claim import Claim
from exact_ocrs.results.piecewise import ExAnteCells, Piecewise
from exact_ocrs.results.verification import Verification


class Admitted(NamedTuple):
    """A problem that is admissible throughout its range. `sample` is the ordinary problem at one value."""

    problem: ParametricProblem
    sample: Problem
    stretches: list[Stretch]


def admitted(problem: ParametricProblem, budget: Budget) -> Admitted:
    """Refuses a problem that is not admissible somewhere, with the message that reading it there gives."""
    require_whole_range(problem)
    parameter = problem.parameter
    with budget.guarding():
        try:
            stretches = stretches_of(problem, parts_of(problem.family, "relaxation" in problem.document), budget)
        except Inadmissible as fault:
            problem_at(problem, fault.value, budget)
            raise ArithmeticError("the range and the single value disagree about x") from None
        return Admitted(
            problem, problem_at(problem, simplest_between(parameter.start, parameter.end), budget), stretches
        )


def solve_range(family: Admitted, model: ArrivalModel, budget: Budget, use_symmetry: bool = True) -> Piecewise:
    """The best selectability at every value. The model must have a formula."""
    with budget.guarding():
        optima = [optima_on(stretch, family.sample, model, use_symmetry, budget) for stretch in family.stretches]
        function = PiecewiseFunction.of(cell for each in optima for cell in each.formulas())
        certificate = of_range(family.problem, family.sample, model.name, function, optima)
    return Piecewise(
        instance=instance_of(family.problem),
        arrival=model.name,
        certificate=certificate,
        _parameter=family.problem.parameter,
        _function=function,
        _ex_ante=None if family.problem.values is None else _ex_ante_cells(family.stretches),
    )


def _ex_ante_cells(stretches: list[Stretch]) -> ExAnteCells:
    cells = []
    for stretch in stretches:
        if not stretch.span.is_point:
            cells += [Cell(span, (optimum.x, optimum.y)) for span, optimum in stretch.optima or []]
    return merged(cells)


class RangeClaim(NamedTuple):
    """A claim about every value. If its constant names the parameter, that is `function`, and only its text counts."""

    claim: Claim
    function: RationalFunction | None

    @classmethod
    def read(cls, relation: str, constant: Any, parameter: Parameter) -> "RangeClaim":
        """A constant, or a rational formula in the parameter."""
        if not names_parameter(constant, parameter, "claim"):
            return cls(Claim(relation, read_constant(constant)), None)
        try:
            formula = read_formula(constant, "claim", parameter)
        except InputError as error:
            raise InputError(f"{error}; a claim that names the parameter must be rational throughout") from None
        return cls(Claim(relation, Constant(formula.text, tree=None)), formula.function)

    def at(self, value: Fraction) -> Claim:
        """The claim at one value."""
        if self.function is None:
            return self.claim
        return Claim(self.claim.relation, read_constant(self.function(value)))

    def verdict(self, c: PiecewiseFunction) -> tuple[str, Point | None]:
        """With a point at which it fails, if it is refuted. An irrational constant is enclosed ever more tightly."""
        for bits in PRECISIONS:
            low, high = self._bounds(bits)
            counterexample = self._outside(c, low, high)
            if counterexample is not None:
                return "refuted", counterexample
            if low == high or self._outside(c, high, low) is None:
                return "holds", None
        return "undecided", None

    def _bounds(self, bits: int) -> tuple[RationalFunction, RationalFunction]:
        if self.function is not None:
            return self.function, self.function
        low, high = self.claim.constant.enclosure(bits)
        return RationalFunction.of(low), RationalFunction.of(high)

    def _outside(self, c: PiecewiseFunction, floor: RationalFunction, ceiling: RationalFunction) -> Point | None:
        """The simplest point at which c is below the floor or above the ceiling, as far as the relation asks."""
        points: list[Point] = []
        if self.claim.relation != "at-most":
            points += c.points_below(floor)
        if self.claim.relation != "at-least":
            points += c.points_below(ceiling, sign=-1)
        return simplest_of(points)


def judge_range(
    problem: ParametricProblem, question: Question, claim: RangeClaim, budget: Budget, use_symmetry: bool = True
) -> Verification:
    """Whether the claim holds at every value, of the best selectability."""
    require_formula(question.model)

    def find() -> Piecewise:
        return solve_range(admitted(problem, budget), question.model, budget, use_symmetry)

    return judge_function(find, problem, question, claim, budget, use_symmetry)


def judge_function(
    find: Callable[[], Piecewise],
    problem: ParametricProblem,
    question: Question,
    claim: RangeClaim,
    budget: Budget,
    use_symmetry: bool = True,
) -> Verification:
    """The same of the function that `find` gives. It is refuted at a simple rational value, if there is such a one."""
    try:
        result = find()
        with budget.guarding():
            verdict, point = claim.verdict(result._function)
    except LimitError as limit:
        return replace(undecided(question, claim.claim, str(limit)), _parameter=problem.parameter)
    verification = None
    if isinstance(point, Fraction):
        verification = _refuted_at(problem, point, question, claim, budget, use_symmetry)
    if verification is None:
        budget.announce("checking")
        verification = concluded(question, claim.claim, verdict, result)
    at = None if point is None else {problem.parameter.name: number(point)}
    return replace(verification, constant=claim.claim.constant.text, at=at, _parameter=problem.parameter)


def _refuted_at(
    problem: ParametricProblem, value: Fraction, question: Question, claim: RangeClaim, budget: Budget, symmetry: bool
) -> Verification | None:
    """None if a limit is hit first, or if `values` have another optimum there that the claim holds of."""
    try:
        with notes_held_back():
            ordinary = problem_at(problem, value, budget)
    except LimitError:
        return None
    verification = judge(ordinary, question, claim.at(value), budget, use_symmetry=symmetry)
    return verification if verification.verdict == "refuted" else None
