"""`report`."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from exact_ocrs.commands.files import require_destination
from exact_ocrs.commands.options import OnProgress
from exact_ocrs.errors import LimitError
from exact_ocrs.extras import require_extra
from exact_ocrs.instances.instance import instance_of, problem_of
from exact_ocrs.limits import Budget
from exact_ocrs.models import MODELS, read_model
from exact_ocrs.models.model import ArrivalModel
from exact_ocrs.problems.fields import read_words
from exact_ocrs.problems.problem import Problem
from exact_ocrs.questions.solving import solve_problem
from exact_ocrs.results.report import Report
from exact_ocrs.storage import FilePath, make_folder, write_whole

# By the suffix of the output. Any other gets the page.
_TABLES = {".tex": Report.latex, ".csv": Report.csv}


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
    on few elements the adversarial ones too. The limits apply to each model.

    >>> report("hat:1").solutions["worst"].value
    Fraction(3, 4)
    """
    require_destination(output, instance)
    render = _TABLES.get(Path(output or "").suffix.lower(), Report.html)
    writes_page = output is not None and render is Report.html
    if writes_page or figures is not None:
        require_extra("matplotlib")
    if figures is not None:
        make_folder(figures)
    problem = problem_of(instance, Budget(time_limit, max_states, progress), at)
    result = Report(instance_of(problem), solutions={}, omitted={})
    for model in _read_models(arrival, problem):
        budget = Budget(time_limit, max_states, progress)
        try:
            result.solutions[model.name] = solve_problem(problem, model, budget)
        except LimitError as limit:
            result.omitted[model.name] = str(limit)
    if output is not None:
        write_whole(output, render(result))
    if figures is not None:
        result.save_figures(figures)
    return result


def _read_models(names: str | Iterable[str] | None, problem: Problem) -> list[ArrivalModel]:
    if names is None:
        return [model for model in MODELS.values() if model.is_in_default_report(problem)]
    return [read_model(name) for name in read_words(names)]
