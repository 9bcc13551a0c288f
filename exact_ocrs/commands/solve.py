"""`solve`."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Literal, TypedDict, Unpack, overload

from exact_ocrs.commands.files import require_destination, saved
from exact_ocrs.commands.options import OnProgress, require_every_x
from exact_ocrs.errors import InputError, LimitError
from exact_ocrs.extras import require_extra
from exact_ocrs.instances.instance import meaning_of
from exact_ocrs.limits import Budget
from exact_ocrs.models import read_model
from exact_ocrs.models.model import ArrivalModel
from exact_ocrs.problems.fields import read_choice
from exact_ocrs.problems.parametric import ParametricProblem
from exact_ocrs.problems.problem import Problem
from exact_ocrs.questions.solving import solve_problem
from exact_ocrs.reading.dependence import note_decomposition_is_no_law
from exact_ocrs.reading.point import needs_a_value
from exact_ocrs.results.solution import Solution
from exact_ocrs.storage import FilePath

if TYPE_CHECKING:  # Only a run that gives one of these loads it.
    from exact_ocrs.results.infimum import Infimum
    from exact_ocrs.results.piecewise import Piecewise

_Method = Callable[[Problem, Budget], Fraction]


class _Options(TypedDict, total=False):
    """The options that do not decide which kind of result there is."""

    at: Any
    gap: Any
    workers: int | None
    scheduler: str | None
    certificate: FilePath | None
    symmetry: bool
    literal: str | None
    time_limit: float | None
    max_states: int | None
    progress: OnProgress | None


@overload
def solve(
    instance: Any, arrival: str = ..., *, every_x: Literal[False] = ..., plot: None = ..., **options: Unpack[_Options]
) -> Solution: ...
@overload
def solve(instance: Any, arrival: str = ..., *, every_x: Literal[True], **options: Unpack[_Options]) -> "Infimum": ...
@overload
def solve(instance: Any, arrival: str = ..., *, every_x: bool, **options: Unpack[_Options]) -> "Solution | Infimum": ...
@overload
def solve(instance: Any, arrival: str = ..., *, plot: FilePath, **options: Unpack[_Options]) -> "Piecewise": ...
def solve(
    instance: Any,
    arrival: str = "fixed",
    *,
    at: Any = None,
    every_x: bool = False,
    gap: Any = None,
    workers: int | None = None,
    scheduler: str | None = None,
    certificate: FilePath | None = None,
    plot: FilePath | None = None,
    symmetry: bool = True,
    literal: str | None = None,
    time_limit: float | None = None,
    max_states: int | None = None,
    progress: OnProgress | None = None,
) -> "Solution | Infimum | Piecewise":
    """The best possible selectability c, a scheme that reaches it, and dual weights that forbid more.

    `instance` is an `Instance`, or anything that one can be made from. `literal` also solves the LP as the
    paper writes it, by "enumeration" or over "all-algorithms". Past a limit, the `LimitError` holds any
    certified bounds in its `result`.

    The result is a `Solution`. With `every_x` it is an `Infimum`: bounds, at most `gap` apart, on the least c
    over the whole polytope. That work is shared among `workers`, or sent to a Dask `scheduler`.

    On an instance with a parameter it is a `Piecewise`, which `plot` draws, unless `at` gives the parameter a value.

    >>> solve("hat:2").value
    Fraction(4, 5)
    """
    model = read_model(arrival)
    budget = Budget(time_limit, max_states, progress)
    literal_method = None if literal is None else _read_literal_method(literal, model)
    require_destination(certificate, instance)
    require_every_x(every_x, at, gap=gap, workers=workers, scheduler=scheduler)
    meaning = None if every_x else meaning_of(instance, budget, at)
    if meaning is not None:
        note_decomposition_is_no_law(meaning.document)
    if isinstance(meaning, ParametricProblem):
        if literal is not None:
            raise needs_a_value(meaning.parameter)
        require_destination(plot, instance)
        return _over_the_range(meaning, model, budget, symmetry, certificate, plot)
    if plot is not None:
        raise InputError("plot: it draws c against a parameter, so it needs an instance with one, and no --at")
    result: Solution | Infimum
    if meaning is None:
        if literal is not None:
            raise InputError("literal: the literal LP is for one x, and not for every x")
        from exact_ocrs.commands.every_x import constraint_of, read_every_x, read_gap
        from exact_ocrs.cover.goals import Gap
        from exact_ocrs.questions.question import Question

        goal = Gap(read_gap(gap))
        question = read_every_x(Question(model, None, "value", None), symmetry, workers, scheduler)
        result = question.infimum(constraint_of(instance, budget), goal, budget)
    else:
        result = _solved(meaning, model, budget, symmetry, literal_method)
    saved(result, certificate)
    if result.stopped:
        error = LimitError(result.stopped)
        error.result = result
        raise error
    return result


def _solved(problem: Problem, model: ArrivalModel, budget: Budget, symmetry: bool, literal: _Method | None) -> Solution:
    solution = solve_problem(problem, model, budget, use_symmetry=symmetry)
    if literal is None or solution.stopped:
        return solution
    literal_value = literal(problem, budget)
    if literal_value != solution.value:
        raise ArithmeticError("the literal LP and the solver disagree")
    return replace(solution, literal_value=literal_value)


def _over_the_range(
    problem: ParametricProblem,
    model: ArrivalModel,
    budget: Budget,
    symmetry: bool,
    certificate: FilePath | None,
    plot: FilePath | None,
) -> "Piecewise":
    from exact_ocrs.parametric.optimum import require_formula
    from exact_ocrs.questions.parametric import admitted, solve_range
    from exact_ocrs.results.piecewise import plot_format

    require_formula(model)
    if plot is not None:
        plot_format(plot)
        require_extra("matplotlib")
    result = saved(solve_range(admitted(problem, budget), model, budget, symmetry), certificate)
    if plot is not None:
        result.plot(plot)
    return result


def _read_literal_method(name: object, model: ArrivalModel) -> _Method:
    methods: dict[str, _Method] = {
        "enumeration": lambda problem, budget: model.for_problem(problem).by_enumeration(problem, budget),
        "all-algorithms": lambda problem, budget: model.for_problem(problem).over_all_algorithms(problem, budget),
    }
    return methods[read_choice(name, "literal method", methods)]
