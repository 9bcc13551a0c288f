"""`export`."""

from typing import Any

from exact_ocrs.commands.files import require_destination
from exact_ocrs.errors import InputError
from exact_ocrs.exports import EXPORT_FORMATS, coq, read_format_name
from exact_ocrs.instances.instance import problem_of
from exact_ocrs.limits import Budget
from exact_ocrs.models import read_model
from exact_ocrs.storage import FilePath, write_whole


class _Default(str):
    """A name that the caller left out, which a certificate may then supply."""


_FIXED = _Default("fixed")


def export(
    instance: Any,
    format: str = "lp",
    arrival: str = _FIXED,
    *,
    at: Any = None,
    output: FilePath | None = None,
    symmetry: bool = True,
    time_limit: float | None = None,
    max_states: int | None = None,
) -> str:
    """The flow LP on the merged state graph ("lp"), or the decision process ("prism"), as text.

    With "coq", a certificate's optimum as a theorem for Coq. The first argument is then a certificate's file, its
    document or a result, and the arrival model is the certificate's.

    >>> print(export("uniform:1,2").splitlines()[-3])
     chance2: + 1 a2 - 1 c >= 0
    """
    name = read_format_name(format)
    budget = Budget(time_limit, max_states)
    require_destination(output, instance)
    if name == coq.NAME:
        if at is not None:
            raise InputError("at: the format coq takes the instance as the certificate has it")
        text = _theorem(instance, arrival, budget)
    else:
        writer = EXPORT_FORMATS[name]
        model = writer.require_covered(read_model(arrival))
        problem = problem_of(instance, budget, at)
        problem.require_independence(f"the format {writer.name}")
        with budget.guarding():
            text = writer.write(problem, model, symmetry, budget)
    if output is not None:
        write_whole(output, text)
    return text


def _theorem(source: Any, arrival: str, budget: Budget) -> str:
    from exact_ocrs.exports.coq.optimum import read_optimum, valid_certificate
    from exact_ocrs.exports.coq.text import whole_file

    asked = None if arrival is _FIXED else read_model(arrival)
    certificate = valid_certificate(source, budget)
    with budget.guarding():
        optimum = read_optimum(certificate)
        certified = read_model(certificate["arrival"])
        if asked is not None and asked is not certified:
            raise InputError(f"arrival: the certificate is about {certified.name}, and not {asked.name}")
        return whole_file(optimum, budget)
