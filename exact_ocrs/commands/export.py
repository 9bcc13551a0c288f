"""`export`."""

from typing import Any

from exact_ocrs.commands.files import require_destination
from exact_ocrs.exports import read_export_format
from exact_ocrs.instances.instance import problem_of
from exact_ocrs.limits import Budget
from exact_ocrs.models import read_model
from exact_ocrs.storage import FilePath, write_whole


def export(
    instance: Any,
    format: str = "lp",
    arrival: str = "fixed",
    *,
    at: Any = None,
    output: FilePath | None = None,
    symmetry: bool = True,
    time_limit: float | None = None,
    max_states: int | None = None,
) -> str:
    """The flow LP on the merged state graph ("lp"), or the decision process ("prism"), as text.

    >>> print(export("uniform:1,2").splitlines()[-3])
     chance2: + 1 a2 - 1 c >= 0
    """
    writer = read_export_format(format)
    model = writer.require_covered(read_model(arrival))
    budget = Budget(time_limit, max_states)
    require_destination(output, instance)
    problem = problem_of(instance, budget, at)
    problem.require_independence(f"the format {writer.name}")
    with budget.guarding():
        text = writer.write(problem, model, symmetry, budget)
    if output is not None:
        write_whole(output, text)
    return text
