"""`sweep`."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import Any

from exact_ocrs.algorithms import Choice, read_algorithm
from exact_ocrs.arithmetic.enclosures import Number
from exact_ocrs.arithmetic.rationals import read_probability
from exact_ocrs.commands.files import require_destination
from exact_ocrs.commands.options import OnProgress, read_digits, require_every_x
from exact_ocrs.errors import InputError
from exact_ocrs.explore.refusals import refuse_for_every_x, refuse_for_question
from exact_ocrs.explore.sweep.guessing import guess_from
from exact_ocrs.explore.sweep.over import read_over
from exact_ocrs.explore.sweep.rows import Ask, certificate_of, labelled, run_row
from exact_ocrs.explore.sweep.series import read_series
from exact_ocrs.extras import require_extra
from exact_ocrs.limits import Budget
from exact_ocrs.presentation.dependence import keys_in
from exact_ocrs.problems.problem import Problem
from exact_ocrs.questions.question import Question
from exact_ocrs.results.sweep import FIGURE_FILES, Sweep
from exact_ocrs.results.sweep_row import Row
from exact_ocrs.results.verification import Behind
from exact_ocrs.storage import FilePath, make_folder, write_whole

# By the suffix of the output.
_TABLES = {".csv": Sweep.csv, ".tex": Sweep.latex}
_PICTURES = (".svg", ".pdf", ".png")


class Interrupted(KeyboardInterrupt):
    """`result` holds the rows that were finished."""

    def __init__(self, result: Sweep) -> None:
        self.result = result


def sweep(
    instance: Any,
    over: Any,
    arrival: str = "fixed",
    *,
    algorithm: Choice | None = None,
    quantity: str | None = None,
    alpha: Any = None,
    price: Any = None,
    at: Any = None,
    every_x: bool = False,
    gap: Any = None,
    workers: int | None = None,
    scheduler: str | None = None,
    digits: int = 30,
    symmetry: bool = True,
    output: FilePath | None = None,
    figures: FilePath | None = None,
    certificates: FilePath | None = None,
    time_limit: float | None = None,
    max_states: int | None = None,
    progress: OnProgress | None = None,
    **keys: Any,
) -> Sweep:
    """One row for each value of the instance's parameter, or of a letter in a built-in such as "uniform:K,2K".

    `over` is text such as "N=1..20" or "eps=1/2,1/10", or a table such as {"N": range(1, 21)}. Other `keys`, such as
    `x`, `y` and `batches`, amend the instance as they do in `Instance`, and formulas may name the letter.
    `output` gets the table if it ends in .csv or .tex, and the plot if it ends in .svg, .pdf or .png.
    The limits apply to each row. One that passes them is marked, and stops no other.

    >>> [str(row["value"]) for row in sweep("uniform:1,N", over="N=1..4").rows]
    ['1', '2/3', '3/5', '4/7']
    """
    values = read_over(over)
    question = Question.read(arrival, algorithm, quantity, alpha, price)
    alpha = _read_alpha(alpha)
    budget = Budget(time_limit, max_states, progress)
    keys = {key: value for key, value in keys.items() if value is not None or key not in ("x", "y")}
    require_every_x(every_x, at, gap=gap, workers=workers, scheduler=scheduler)
    with_extras = certificates is not None
    ask: Ask = partial(question.ask, digits=read_digits(digits), use_symmetry=symmetry, with_extras=with_extras)
    if every_x:
        ask = _for_every_x(question, gap, symmetry, workers, scheduler)
    series = read_series(instance, keys, values, at, every_x, budget)
    if every_x:
        refuse_for_every_x(series.keys)
    refuse_for_question(series.keys, question)
    render = None if output is None else _read_output(output, instance)
    _prepare_folders(figures, certificates, instance)

    stated = dict(series.stated)

    def row_at(value: Fraction) -> Row:
        place = values.place(value)
        row, problem, behind = run_row(series, value, ask, Budget(time_limit, max_states, labelled(progress, place)))
        if problem is not None:  # Listed sets have their standard spelling once a row has read them.
            stated.update(keys_in(problem.document) | series.stated)
        if behind is None or certificates is None:
            return row
        certificate = certificate_of(behind, place)
        path = Path(certificates, certificate.name)
        require_destination(path, instance)
        write_whole(path, certificate.text)
        return row._replace(certificate=certificate.name)

    def sweep_of(rows: list[Row]) -> Sweep:
        return Sweep(
            over=values.name,
            arrival=question.model.name,
            algorithm=None if question.algorithm is None else read_algorithm(question.algorithm).name,
            alpha=alpha,
            price=question.price,
            quantity=question.quantity,
            every_x=every_x,
            guess=guess_from(rows, values.name, series.ends),
            _title=series.title,
            _rows=rows,
            _keys=stated,
        )

    rows = []
    try:
        for value in values.values:
            rows.append(row_at(value))
    except KeyboardInterrupt:
        if not rows:
            raise
        raise Interrupted(sweep_of(rows)) from None
    if all(row.status == "invalid" for row in rows):
        raise InputError(f"at {values.place(rows[0].at)}: {rows[0].message}")
    result = sweep_of(rows)
    if output is not None and render is not None:
        write_whole(output, render(result))
    if figures is not None:
        result.save_figures(figures)
    return result


def _read_alpha(alpha: Any) -> Fraction | str | None:
    if alpha is None:
        return None
    return "best" if str(alpha).strip().lower() == "best" else read_probability(alpha, "alpha")


def _for_every_x(question: Question, gap: Any, symmetry: bool, workers: int | None, scheduler: str | None) -> Ask:
    from exact_ocrs.commands.every_x import read_every_x, read_gap
    from exact_ocrs.cover.goals import Gap

    goal = Gap(read_gap(gap))
    every_x = read_every_x(question, symmetry, workers, scheduler)

    def ask(problem: Problem, budget: Budget) -> tuple[Number, Behind]:
        infimum = every_x.infimum(problem, goal, budget)
        return infimum.value, infimum

    return ask


def _read_output(output: FilePath, instance: Any) -> Callable[[Sweep], str | bytes]:
    """What makes the file's content. All that would keep it from being written is refused now."""
    require_destination(output, instance)
    suffix = Path(output).suffix.lower()
    if suffix in _TABLES:
        return _TABLES[suffix]
    if suffix not in _PICTURES:
        raise InputError(f"output: its name must end in one of {', '.join([*_TABLES, *_PICTURES])}")
    require_extra("matplotlib")
    return partial(Sweep._figure, format=suffix.removeprefix("."))


def _prepare_folders(figures: FilePath | None, certificates: FilePath | None, instance: Any) -> None:
    if figures is not None:
        require_extra("matplotlib")
        make_folder(figures)
        for name in FIGURE_FILES:
            require_destination(Path(figures, name), instance)
    if certificates is not None:
        make_folder(certificates)
