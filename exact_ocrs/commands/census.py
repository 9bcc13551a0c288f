"""`census`."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import product
from pathlib import Path
from typing import Any

from exact_ocrs.algorithms import is_own
from exact_ocrs.commands.every_x import read_gap
from exact_ocrs.commands.options import OnProgress, require_every_x
from exact_ocrs.errors import InputError
from exact_ocrs.explore.census.cases import Case
from exact_ocrs.explore.census.points import Point, read_assignment, read_keys, read_points
from exact_ocrs.explore.census.running import run_census
from exact_ocrs.explore.census.sources import Source, graphs_up_to, instance_files, matroids_up_to, read_vertices
from exact_ocrs.explore.refusals import refuse_for_every_x, refuse_for_question
from exact_ocrs.explore.small_matroids import read_size
from exact_ocrs.limits import Budget
from exact_ocrs.problems.fields import Document, read_words
from exact_ocrs.questions.every_x import EveryX
from exact_ocrs.questions.question import Question
from exact_ocrs.results.census import Census
from exact_ocrs.storage import FilePath


def census(
    folder: FilePath | None = None,
    arrival: str | Iterable[str] = "fixed",
    *,
    size: int | None = None,
    graphs: int | None = None,
    point: str | Iterable[str] | None = None,
    x: Any = None,
    y: Any = None,
    at: Any = None,
    kind: str | None = None,
    batches: Any = None,
    exclusive: Any = None,
    every_x: bool = False,
    gap: Any = None,
    algorithm: str | None = None,
    quantity: str | None = None,
    alpha: Any = None,
    price: Any = None,
    output: FilePath | None = None,
    certificates: FilePath | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    time_limit: float | None = None,
    max_states: int | None = None,
    progress: OnProgress | None = None,
) -> Census:
    """Ask one question of every matroid on 1 to `size` elements, or of every instance file in `folder`.

    `graphs` asks it of the connected graphs on up to so many vertices. `kind`, `batches` and `exclusive` amend every
    graph or file, as they do in `Instance`.

    A point is "average" (of the bases), "generic" or "generic:SEED" (of 20 random bases), or a file's "own".
    `x` gives the point by its numbers instead, and `y` gives every case its values. With `every_x`, each row holds
    bounds, at most `gap` apart, on the infimum over the whole polytope.
    `at` gives a value to the parameter of each file that has one.
    Rows are appended to `output`, and a second call runs only the cases that it lacks. The limits apply to each case.

    >>> [row["value"] for row in census(size=2, workers=0).rows]
    ['1', '1', '1', '2/3', '1', '1']
    """
    if sum(each is not None for each in (folder, size, graphs)) != 1:
        raise InputError("give either a folder or a size, or else the number of vertices for graphs")
    if is_own(algorithm):
        raise InputError("algorithm: a census records its algorithm by name, so it cannot take a function")
    budget = Budget(time_limit, max_states, progress)
    asked = [Question.read(name, algorithm, quantity, alpha, price) for name in read_words(arrival)]
    questions = list(dict.fromkeys(asked))
    require_every_x(every_x, at, gap=gap)
    if every_x:
        if not (point is None and x is None and y is None):
            raise InputError("every x: it takes no point, x or y")
        for question in questions:
            EveryX.of(question)
        points = [Point.every_x(read_gap(gap))]
    else:
        points = read_points(point, x, y, default="average" if folder is None else "own")
    keys = read_keys(kind, batches, exclusive)
    _require_meaning(keys, questions, every_x, size, graphs)
    points = [replace(each, keys=keys) for each in points]
    listed = "the database's matroids" if graphs is None else "the graphs"
    if at is not None:
        if folder is None:
            raise InputError(f"at: {listed} have no parameter")
        points = [replace(each, at=read_assignment(at)) for each in points]
    needs_own_x = any(each.is_own for each in points)
    if folder is None:
        needs_own_values = questions[0].needs_values and y is None
        if needs_own_x or needs_own_values:
            raise InputError(f"{listed} come without x or values; give --y, or use a folder of instances")
        sources, scope = _all_matroids(size) if graphs is None else _all_graphs(graphs)
    else:
        sources = instance_files(Path(folder), output, needs_own_x)
        scope = f"the {len(sources):,} instance files in {folder}"
    cases = [
        Case(source, each, question, time_limit, max_states, wants_certificate=certificates is not None)
        for source, each, question in product(sources, points, questions)
    ]
    rows, resumed = run_census(cases, output, certificates, workers, scheduler, budget)
    return Census(rows, resumed, scope, _keys=keys)


def _all_matroids(size: object) -> tuple[list[Source], str]:
    largest = read_size(size)
    sources = matroids_up_to(largest)
    return sources, f"all {len(sources):,} matroids on 1 to {largest} elements"


def _all_graphs(vertices: object) -> tuple[list[Source], str]:
    most = read_vertices(vertices)
    sources = graphs_up_to(most)
    return sources, f"all {len(sources):,} connected graphs on 2 to {most} vertices, each in one order of its vertices"


def _require_meaning(keys: Document, questions: list[Question], every_x: bool, size: object, graphs: object) -> None:
    """Refuse keys that would make every row invalid, or would hang on how a list happens to number its elements."""
    for key, value in keys.items():
        if size is not None:
            raise InputError(f"{key}: the database's matroids have no vertices or names; use --graphs or a folder")
        if graphs is not None and not isinstance(value, str):
            raise InputError(f"{key}: the graphs differ in their edges, so sets can be listed only for a folder")
    if graphs is not None and keys.get("kind", "graphic") not in ("graphic", "matching"):
        raise InputError("kind: a graph's is graphic or matching")
    if graphs is not None and "exclusive" in keys and "batches" not in keys:
        raise InputError("exclusive: the graphs have no batches; give --batches vertices")
    if every_x:
        refuse_for_every_x(keys)
    for question in questions:
        refuse_for_question(keys, question)
