"""`verify`."""

from typing import Any

from exact_ocrs.algorithms import Choice
from exact_ocrs.arithmetic.constants import Constant, read_constant
from exact_ocrs.arithmetic.rational_formulas import has_unknown_word
from exact_ocrs.commands.files import require_destination, saved
from exact_ocrs.commands.options import OnProgress, read_digits, require_every_x
from exact_ocrs.errors import InputError, LimitError
from exact_ocrs.instances.instance import instance_of, meaning_of, problem_of
from exact_ocrs.limits import Budget
from exact_ocrs.problems.parametric import ParametricProblem
from exact_ocrs.questions.judging import judge, undecided
from exact_ocrs.questions.question import Question
from exact_ocrs.reading.parameter import read_value, with_value
from exact_ocrs.results.claim import Claim
from exact_ocrs.results.verification import Verification
from exact_ocrs.storage import FilePath


def verify(
    instance: Any,
    arrival: str = "fixed",
    *,
    at: Any = None,
    at_least: Any = None,
    at_most: Any = None,
    equals: Any = None,
    algorithm: Choice | None = None,
    quantity: str | None = None,
    alpha: Any = None,
    price: Any = None,
    every_x: bool = False,
    workers: int | None = None,
    scheduler: str | None = None,
    digits: int = 30,
    certificate: FilePath | None = None,
    symmetry: bool = True,
    time_limit: float | None = None,
    max_states: int | None = None,
    progress: OnProgress | None = None,
) -> Verification:
    """Whether a claimed constant holds, for the best scheme or for one algorithm. The checker confirms the verdict.

    `quantity` is "value" (the selectability), "ratio" or "prophet-ratio". It defaults to "ratio" for the
    algorithms that set prices, and to "value" for all else. A ratio with no algorithm named is that of best-online.
    `price` is that of static, and may be "best". With `every_x`, the claim is
    about the infimum of the best selectability over the whole polytope, and `workers` or a `scheduler` share the work.
    On an instance with a parameter, the claim is about every value, or the one `at`, and its constant may name it.

    >>> bool(verify("uniform:1,5", "random", at_least="1-1/e")), verify("uniform:1,5", at_least="1-1/e").verdict
    (True, 'refuted')
    """
    relation, constant = Claim.given(at_least, at_most, equals)
    claim = Claim(relation, _constant_so_far(constant))
    question = Question.read(arrival, algorithm, quantity, alpha, price)
    budget = Budget(time_limit, max_states, progress)
    digits = read_digits(digits)
    require_destination(certificate, instance)
    require_every_x(every_x, at, workers=workers, scheduler=scheduler)
    if every_x:
        from exact_ocrs.commands.every_x import constraint_of, read_every_x

        claim = Claim(relation, read_constant(constant))
        for_every_x = read_every_x(question, symmetry, workers, scheduler)
        return saved(for_every_x.judge(constraint_of(instance, budget), claim, budget), certificate)
    try:
        meaning = meaning_of(instance, budget)
        if isinstance(meaning, ParametricProblem) and at is None and question.follows_a_parameter:
            from exact_ocrs.questions.parametric import RangeClaim, judge_range
            from exact_ocrs.questions.parametric_ratio import judge_ratio

            over_range = RangeClaim.read(relation, constant, meaning.parameter)
            if question.algorithm is not None:
                return saved(judge_ratio(meaning, question, over_range, budget), certificate)
            return saved(judge_range(meaning, question, over_range, budget, symmetry), certificate)
        if isinstance(meaning, ParametricProblem) and at is not None:
            constant = with_value(constant, meaning.parameter, read_value(at, meaning.parameter))
        problem = problem_of(instance_of(meaning), budget, at)
    except LimitError as limit:
        return undecided(question, claim, str(limit))
    verification = judge(problem, question, Claim(relation, read_constant(constant)), budget, digits, symmetry)
    return saved(verification, certificate)


def _constant_so_far(constant: Any) -> Constant:
    """A fault is found before any work. But a word may be the instance's parameter, so then only the text is kept."""
    try:
        return read_constant(constant)
    except InputError:
        if not has_unknown_word(str(constant), "claim"):
            raise
    return Constant(str(constant), tree=None)
