"""The ratios of the best online algorithm at every value of a parameter, and claims about them."""

from functools import partial

from exact_ocrs.certificates.parameter import of_ratio
from exact_ocrs.errors import InputError, notes_held_back
from exact_ocrs.instances.instance import instance_of
from exact_ocrs.limits import Budget
from exact_ocrs.models import MODELS
from exact_ocrs.models.model import ArrivalModel
from exact_ocrs.models.online import OnlineModel
from exact_ocrs.parametric.best_online import YARDSTICKS, BestOnline, ratio_function
from exact_ocrs.parametric.cells import Cell
from exact_ocrs.parametric.piecewise import PiecewiseFunction
from exact_ocrs.problems.parametric import ParametricProblem
from exact_ocrs.questions.parametric import RangeClaim, admitted, judge_function
from exact_ocrs.questions.question import Question
from exact_ocrs.results.piecewise import Piecewise
from exact_ocrs.results.verification import Verification


def evaluate_range(problem: ParametricProblem, question: Question, budget: Budget) -> Piecewise:
    """The question's ratio at every value, with the figures that it comes from."""
    model = _model_with_a_formula(problem, question)
    with notes_held_back():  # No figure depends on which of several ex-ante optima is taken.
        family = admitted(problem, budget)
    stretches = [stretch for stretch in family.stretches if not stretch.span.is_point]
    with budget.guarding():
        best_online = BestOnline(problem, family.sample, model, question.quantity == "prophet-ratio", budget)
        by_stretch = [(stretch, list(best_online.cells(stretch))) for stretch in stretches]
        cells = []
        for _, own_cells in by_stretch:
            cells += own_cells
        figures = {}
        for name in cells[0].witness:
            figures[name] = PiecewiseFunction.of(Cell(span, found[name]) for span, found in cells)
        for quantity, yardstick in YARDSTICKS.items():
            if yardstick in figures:
                figures[quantity.replace("-", "_")] = ratio_function(cells, yardstick)
        function = figures[question.quantity.replace("-", "_")]
        certificate = of_ratio(problem, family.sample, model.name, question.quantity, function, by_stretch)
    return Piecewise(
        instance=instance_of(problem),
        arrival=model.name,
        certificate=certificate,
        quantity=question.quantity,
        algorithm="best-online",
        _parameter=problem.parameter,
        _function=function,
        _figures=figures,
    )


def judge_ratio(problem: ParametricProblem, question: Question, claim: RangeClaim, budget: Budget) -> Verification:
    """Whether a claim about the ratio holds at every value."""
    return judge_function(partial(evaluate_range, problem, question, budget), problem, question, claim, budget)


def _model_with_a_formula(problem: ParametricProblem, question: Question) -> ArrivalModel:
    """The question's model. A question that has no formula is refused."""
    if question.quantity not in YARDSTICKS:
        raise InputError(
            "parameter: best-online has a formula for the quantities ratio and prophet-ratio; "
            "--at gives its selectability at one value"
        )
    if problem.values is None and problem.y is None:
        raise InputError(f"the quantity {question.quantity!r} is about values, so the instance needs 'y' or 'values'")
    if not _has_formula(question.model):
        covered = ", ".join(name for name, each in MODELS.items() if _has_formula(each))
        raise InputError(
            f"parameter: best-online has a formula under {covered}, and not under {question.model.name}; "
            "--at evaluates it at one value"
        )
    return question.model


def _has_formula(model: ArrivalModel) -> bool:
    return isinstance(model, OnlineModel) or model.name == "worst"
