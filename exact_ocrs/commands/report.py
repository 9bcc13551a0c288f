"""`report`."""

from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from typing import Any

from exact_ocrs.commands.files import require_destination
from exact_ocrs.commands.options import OnProgress
from exact_ocrs.errors import LimitError
from exact_ocrs.explore.refusals import refuse_for_model
from exact_ocrs.extras import require_extra
from exact_ocrs.instances.instance import instance_of, meaning_of
from exact_ocrs.limits import Budget
from exact_ocrs.models import MODELS, read_model
from exact_ocrs.models.model import ArrivalModel, BatchOrder
from exact_ocrs.problems.fields import read_words
from exact_ocrs.problems.parametric import ParametricProblem
from exact_ocrs.problems.problem import Problem
from exact_ocrs.questions.ladder import ladder_of
from exact_ocrs.questions.solving import solve_problem
from exact_ocrs.results.report import NEEDS_INDEPENDENCE, Report
from exact_ocrs.storage import FilePath, make_folder, write_whole

# By the suffix of the output. Any other gets the page.
_TABLES = {".tex": "latex", ".csv": "csv"}
# By default, a model that searches the orders of the batches is solved only on so many.
_MOST_BATCHES = {BatchOrder.WORST: 4, BatchOrder.CHOSEN: 6}


def report(
    instance: Any,
    arrival: str | Iterable[str] | None = None,
    *,
    at: Any = None,
    output: FilePath | None = None,
    figures: FilePath | None = None,
    time_limit: float | None = 60,
    max_states: int | None = 1_000_000,
    progress: OnProgress | None = None,
) -> Report:
    """Solve several arrival models. `output` gets the page, or the table if it ends in .tex or .csv.

    The folder `figures` gets SVG and PDF files. By default the models are fixed, random and offline, and
    on few elements the adversarial ones too; "all" names every model that applies. The limits apply to each model.
    An instance with a parameter gets a formula for each model, unless `at` gives that a value.

    >>> report("hat:1").solutions["worst"].value
    Fraction(3, 4)
    """
    require_destination(output, instance)
    form = _TABLES.get(Path(output or "").suffix.lower(), "html")
    writes_page = output is not None and form == "html"
    if writes_page or figures is not None:
        require_extra("matplotlib")
    if figures is not None:
        make_folder(figures)
    new_budget = partial(Budget, time_limit, max_states, progress)
    problem = meaning_of(instance, new_budget(), at)
    if isinstance(problem, ParametricProblem):
        result = _over_the_range(problem, arrival, new_budget)
    else:
        models = _read_models(arrival, problem)
        climb = partial(ladder_of, problem, [model.name for model in models], new_budget().time_limit, max_states)
        result = Report(instance_of(problem), {}, {}, _left_out=_left_out(models, problem), _find_ladder=climb)
        _fill(result, models, partial(solve_problem, problem), new_budget)
    if output is not None:
        write_whole(output, getattr(result, form)())
    if figures is not None:
        result.save_figures(figures)
    return result


def _over_the_range(
    problem: ParametricProblem, names: str | Iterable[str] | None, new_budget: Callable[[], Budget]
) -> Report:
    from exact_ocrs.parametric.optimum import has_formula, require_formula
    from exact_ocrs.questions.parametric import admitted, solve_range
    from exact_ocrs.results.parametric_report import ParametricReport

    family = admitted(problem, new_budget())
    is_chosen_by_us = names is None or _is_all(names)
    models = [model for model in _read_models(names, family.sample) if has_formula(model) or not is_chosen_by_us]
    for model in models:
        require_formula(model)
    left_out = _left_out(models, family.sample)
    for name in left_out:
        if not has_formula(MODELS[name]):
            left_out[name] = "it is solved only at one value of the parameter"
    result = ParametricReport(instance_of(problem), {}, {}, problem.parameter, _left_out=left_out)
    _fill(result, models, partial(solve_range, family), new_budget)
    return result


def _fill(
    result: Report,
    models: list[ArrivalModel],
    solve: Callable[[ArrivalModel, Budget], Any],
    new_budget: Callable[[], Budget],
) -> None:
    for model in models:
        try:
            result.solutions[model.name] = solve(model, new_budget())
        except LimitError as limit:
            result.omitted[model.name] = str(limit)


def _left_out(models: list[ArrivalModel], problem: Problem) -> dict[str, str]:
    """Each other model, with the reason."""
    reasons = {}
    for name, model in MODELS.items():
        if model not in models:
            reasons[name] = _why_not_by_default(model, problem) or "it was not asked for"
    return reasons


def _why_not_by_default(model: ArrivalModel, problem: Problem) -> str | None:
    if problem.dependence is None:
        return None if model.is_in_default_report(problem) else model.why_not_in_report
    if model.batch_order is None:
        return NEEDS_INDEPENDENCE
    most = _MOST_BATCHES.get(model.batch_order)
    if most is None or len(problem.dependence.batches) <= most:
        return None
    return f"it can be slow on more than {most} {'batches' if 'batches' in problem.dependence.keys else 'elements'}"


def _applies(model: ArrivalModel, problem: Problem) -> bool:
    if problem.dependence is not None:
        return model.batch_order is not None
    return problem.orders is not None or not model.uses_orders


def _is_all(names: str | Iterable[str]) -> bool:
    return isinstance(names, str) and names.strip().lower() == "all"


def _read_models(names: str | Iterable[str] | None, problem: Problem) -> list[ArrivalModel]:
    if names is None:
        return [model for model in MODELS.values() if _why_not_by_default(model, problem) is None]
    if _is_all(names):
        return [model for model in MODELS.values() if _applies(model, problem)]
    models = [read_model(name) for name in read_words(names)]
    for model in models:
        refuse_for_model(problem.document, model)
    return models
