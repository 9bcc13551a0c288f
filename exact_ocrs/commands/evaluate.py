"""`evaluate`."""

from typing import Any, cast

from exact_ocrs.algorithms import Choice
from exact_ocrs.commands.files import require_destination, saved
from exact_ocrs.commands.options import OnProgress, read_digits
from exact_ocrs.errors import InputError
from exact_ocrs.evaluation.performance import Request
from exact_ocrs.instances.instance import instance_of, meaning_of, problem_of
from exact_ocrs.limits import Budget
from exact_ocrs.problems.parametric import ParametricProblem
from exact_ocrs.questions.evaluating import evaluate_problem
from exact_ocrs.questions.question import Question
from exact_ocrs.results.evaluation import Evaluation
from exact_ocrs.storage import FilePath


def evaluate(
    instance: Any,
    algorithm: Choice | None = None,
    arrival: str = "fixed",
    *,
    alpha: Any = None,
    price: Any = None,
    at: Any = None,
    quantity: str | None = None,
    digits: int = 30,
    certificate: FilePath | None = None,
    time_limit: float | None = None,
    max_states: int | None = None,
    progress: OnProgress | None = None,
) -> Evaluation:
    """What one algorithm achieves: exactly, or where it is irrational, to `digits` digits.

    `algorithm` is a name, a `Rule`, or a function of (arrived, selected, element), which are two sets of labels and a
    label, that returns the probability of accepting the element if it is active.

    `quantity` is as for `verify`, and a ratio with no algorithm is that of best-online. For best-online on an instance
    with a parameter, the result is that ratio as a `Piecewise`, unless `at` gives the parameter a value.

    >>> evaluate("uniform:1,2", lambda arrived, selected, element: not selected).value
    Fraction(1, 2)
    """
    question = Question.read(arrival, algorithm, quantity, alpha, price)
    if question.algorithm is None:
        raise InputError("name an --algorithm, or a ratio as the --quantity; `solve` finds the best scheme")
    budget = Budget(time_limit, max_states, progress)
    request = Request(question.model, budget, read_digits(digits))
    require_destination(certificate, instance)
    meaning = meaning_of(instance, budget, at)
    if isinstance(meaning, ParametricProblem) and question.follows_a_parameter:
        from exact_ocrs.questions.parametric_ratio import evaluate_range

        # A type checker cannot see a parameter, so all other callers would have to rule this result out.
        return cast(Evaluation, saved(evaluate_range(meaning, question, budget), certificate))
    problem = problem_of(instance_of(meaning), budget)
    evaluation = evaluate_problem(problem, question.algorithm, alpha, question.quantity, request, price=question.price)
    return saved(evaluation, certificate)
