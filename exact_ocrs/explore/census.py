"""`census`: one question over every small matroid, or over a folder of instances."""

import hashlib
import re
import warnings
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import product
from pathlib import Path
from typing import Any

from flint import fmpq

from exact_ocrs.algorithms.optimal import with_caveat
from exact_ocrs.arithmetic.enclosures import Number, between, ends
from exact_ocrs.arithmetic.rationals import decimal_text, exact_text, read_integer, read_probability, to_fraction
from exact_ocrs.certificates.documents import to_text
from exact_ocrs.commands.question import Question
from exact_ocrs.constraints.family import MatroidFamily
from exact_ocrs.constraints.polytope import marginals
from exact_ocrs.errors import InputError, InputNote, LimitError, unknown_name
from exact_ocrs.explore.census_file import KEY, Row, open_census
from exact_ocrs.explore.small_matroids import average_of_bases, generic_point, matroids_on, read_size
from exact_ocrs.explore.workers import Crash, run_tasks
from exact_ocrs.instances.fields import Document, read_word, read_words
from exact_ocrs.instances.files import SUFFIXES, parse
from exact_ocrs.instances.kinds import read_constraint
from exact_ocrs.instances.problem import POINT_KEYS, Problem, read_problem, spell_decomposition
from exact_ocrs.limits import MAX_FILE_BYTES, Budget, Progress
from exact_ocrs.results.display import Summary, csv_cell, exact_cell, short_decimal
from exact_ocrs.results.result import Result
from exact_ocrs.results.verdicts import QUANTITIES
from exact_ocrs.storage import FilePath, is_path, make_folder, write_whole

CERTIFICATE_SUFFIX = ".ocrs.json"


@dataclass(frozen=True, repr=False, eq=False)
class Census(Result):
    """`rows` holds one row of the census file for each case, as text. `resumed` of them were there already."""

    rows: list[Row]
    resumed: int
    scope: str

    def _exit_status(self) -> int:
        statuses = {row["status"] for row in self.rows}
        return 70 if "crashed" in statuses else 2 if "invalid" in statuses else 3 if "limit" in statuses else 0

    def _extremes(self) -> list[Document]:
        groups: dict[tuple[str, str], list[tuple[Number, str]]] = defaultdict(list)
        for row in self.rows:
            if row["status"] == "done":
                value = between(to_fraction(fmpq(row["value"])), to_fraction(fmpq(row["upper"] or row["value"])))
                groups[row["point"], row["arrival"]].append((value, row["case"]))
        return [
            {"point": point, "arrival": arrival, "cases": len(found), "extreme": name, "value": value, "case": case}
            for (point, arrival), found in groups.items()
            for name, pick in (("lowest", min), ("highest", max))
            for value, case in [pick(found, key=lambda entry: ends(entry[0]))]
        ]

    def _summary(self) -> Summary:
        counts = Counter(row["status"] for row in self.rows)
        complete = "exhaustive over" if set(counts) == {"done"} else "incomplete, over"
        facts = [
            ("evidence", f"{complete} {self.scope}, at the stated points only"),
            ("resumed", f"{self.resumed:,} rows"),
        ]
        facts += [(row["status"], f"{row['case']}: {row['message']}") for row in self.rows if row["status"] != "done"][
            :10
        ]
        table = [["point", "arrival", "cases", "extreme", QUANTITIES[self.rows[0]["quantity"]], "decimal", "first at"]]
        table += [
            [
                e["point"],
                e["arrival"],
                str(e["cases"]),
                e["extreme"],
                exact_cell(e["value"]),
                short_decimal(e["value"]),
                e["case"],
            ]
            for e in self._extremes()
        ]
        headline = f"census of {len(self.rows):,} cases: " + ", ".join(f"{n:,} {s}" for s, n in counts.items())
        return Summary(with_caveat(headline, self.rows[0]["algorithm"], self.rows[0]["quantity"]), facts, table)

    def _fields(self) -> Document:
        counts = Counter(row["status"] for row in self.rows)
        return {"cases": len(self.rows), "resumed": self.resumed, "statuses": counts, "extremes": self._extremes()}


@dataclass(frozen=True)
class _Case:
    """A file travels as its bytes, so that workers need share no disk with the caller."""

    name: str
    source: Document | bytes
    point: str
    question: Question
    time_limit: float | None
    max_states: int | None
    certified: bool = False

    def key(self) -> Row:
        content = self.source if isinstance(self.source, bytes) else repr(self.source).encode()
        alpha, question = self.question.alpha, self.question
        share = (
            ""
            if alpha is None
            else "best"
            if str(alpha).lower() == "best"
            else exact_text(read_probability(alpha, "alpha"))
        )
        digest = "h" + hashlib.sha256(content).hexdigest()[:12]
        cells = (
            self.name,
            digest,
            self.point,
            question.arrival,
            str(question.algorithm or ""),
            share,
            question.quantity,
        )
        return dict(zip(KEY, cells))


def census(
    folder: FilePath | None = None,
    arrival: str | Iterable[str] = "fixed",
    *,
    size: int | None = None,
    point: str | Iterable[str] | None = None,
    algorithm: str | None = None,
    quantity: str | None = None,
    alpha: Any = None,
    output: FilePath | None = None,
    certificates: FilePath | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    time_limit: float | None = None,
    max_states: int | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> Census:
    """Ask one question of every matroid on 1 to `size` elements, or of every instance file in `folder`.

    A point is "average" (of the bases), "generic" or "generic:SEED" (of 20 random bases), or a file's "own".
    Rows are appended to `output`, and a second call runs only the cases that it lacks. The limits apply to each case.

    >>> [row["value"] for row in census(size=2, workers=0).rows]
    ['1', '1', '1', '2/3', '1', '1']
    """
    if (folder is None) == (size is None):
        raise InputError("give either a folder or a size")
    if callable(algorithm):
        raise InputError("algorithm: a census records its algorithm by name, so it cannot take a function")
    budget = Budget(time_limit, max_states, progress)
    questions = list(dict.fromkeys(Question.read(each, algorithm, quantity, alpha) for each in read_words(arrival)))
    points = list(dict.fromkeys(map(_read_point, read_words(point or ("average" if folder is None else "own")))))
    if folder is None and ("own" in points or questions[0].needs_values):
        raise InputError("the database's matroids come without x or values; use a folder of instances, or search")
    if folder is None:
        largest = read_size(size)
        sources: Sequence[tuple[str, Document | bytes]] = [
            (m["name"], m) for n in range(1, largest + 1) for m in matroids_on(n)
        ]
        scope = f"all {len(sources):,} matroids on 1 to {largest} elements"
    else:
        sources = list(_files(Path(folder), output))
        scope = f"the {len(sources):,} instance files in {folder}"
    cases = [
        _Case(*source, own, question, time_limit, max_states)
        for source, own, question in product(sources, points, questions)
    ]
    keys = [tuple(map(csv_cell, case.key().values())) for case in cases]
    if certificates is not None:
        make_folder(certificates)

    with open_census(output) as file:
        rows = {tuple(row[column] for column in KEY): row for row in file.rows}
        resumed = sum(key in rows for key in keys)

        def lacks_certificate(case: _Case, row: Row) -> bool:
            return (
                certificates is not None
                and row["status"] == "done"
                and not Path(certificates, _file_name(case)).exists()
            )

        due = (
            replace(case, certified=certificates is not None)
            for case, key in zip(cases, keys)
            if key not in rows or lacks_certificate(case, rows[key])
        )
        with closing(run_tasks(_run, due, workers, scheduler)) as answers:
            for case, answer in answers:
                row, text = (
                    ({"status": "crashed", "message": answer.message}, None) if isinstance(answer, Crash) else answer
                )
                if text is not None and certificates is not None:
                    row["certificate"] = _file_name(case)
                    write_whole(Path(certificates, row["certificate"]), text)
                if (key := tuple(map(csv_cell, case.key().values()))) not in rows:
                    rows[key] = file.append(case.key() | row)
                budget.announce(f"{len(rows):,} of {len(cases):,} cases")
    return Census([rows[key] for key in keys], resumed, scope)


def _read_point(text: str) -> str:
    name, colon, seed = read_word(text, "point").partition(":")
    if name == "generic":
        return f"generic:{read_integer(seed if colon else 0, 'the seed of a generic point')}"
    if colon or name not in ("average", "own"):
        raise unknown_name("point", text, ("average", "generic", "generic:SEED", "own"))
    return name


def _files(folder: Path, output: FilePath | None) -> Iterator[tuple[str, bytes]]:
    if not folder.is_dir():
        raise InputError(f"{folder} is not a folder")
    paths = [
        path
        for path in sorted(folder.rglob("*"))
        if path.suffix.lower() in SUFFIXES and path.is_file() and not path.name.endswith(CERTIFICATE_SUFFIX)
        if not (is_path(output) and path.resolve() == Path(output).resolve())
    ]
    if not paths:
        raise InputError(f"{folder} holds no file that ends in {', '.join(SUFFIXES)}")
    for path in paths:
        try:
            with path.open("rb") as file:
                yield path.relative_to(folder).as_posix(), file.read(MAX_FILE_BYTES + 1)
        except OSError as error:
            raise InputError(f"cannot read {path}: {error.strerror}") from None


def _file_name(case: _Case) -> str:
    whole_key = hashlib.sha256(repr(case.key()).encode()).hexdigest()[:8]
    return (
        re.sub(r"[^A-Za-z0-9_.-]", "_", f"{case.name[-100:]}-{case.question.arrival}-{whole_key}") + CERTIFICATE_SUFFIX
    )


def _run(case: _Case) -> tuple[Row, str | None]:
    """The rest of the case's row, and its certificate if one is wanted."""
    row: Row = {}
    try:
        budget = Budget(case.time_limit, case.max_states)
        with warnings.catch_warnings(record=True) as notes:
            warnings.simplefilter("always", InputNote)
            problem = _problem(case, budget)
        row = {"size": str(problem.size), "message": "; ".join(str(note.message) for note in notes)}
        if isinstance(problem.family, MatroidFamily):
            row["rank"] = str(problem.family.rank(problem.family.ground))
        value, result = case.question.ask(problem, budget)
    except (InputError, LimitError) as error:
        return row | {"status": "limit" if isinstance(error, LimitError) else "invalid", "message": str(error)}, None
    lower, upper = ends(value)
    row |= {"value": exact_text(lower), "upper": exact_text(upper) if upper > lower else ""}
    if stopped := getattr(result, "stopped", None):
        row |= {"status": "limit", "message": stopped}
    else:
        row |= {"status": "done", "decimal": decimal_text((lower + upper) / Fraction(2), 15)}
    return row, to_text(result.certificate) if case.certified else None


def _problem(case: _Case, budget: Budget) -> Problem:
    document = parse(case.source, Path(case.name).suffix.lower()) if isinstance(case.source, bytes) else case.source
    if case.point == "own":
        return read_problem(document, budget)
    ground, family, keys = read_constraint(document, POINT_KEYS)
    if case.point == "average":
        point = average_of_bases(family, budget)
    else:
        point = generic_point(family, int(case.point.partition(":")[2]))
    keys |= {key: document[key] for key in ("name", "order", "orders", "y") if key in document}
    if case.question.needs_values:
        keys["decomposition"] = spell_decomposition(ground, point)
    return read_problem(keys | {"x": marginals(family.size, point)}, budget)
