"""`census`: one question over every small matroid, or over a folder of instances."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from itertools import product
from pathlib import Path
from typing import Any

from flint import fmpq

from exact_ocrs.algorithms import with_caveat
from exact_ocrs.arithmetic.enclosures import Number, between, ends
from exact_ocrs.arithmetic.rationals import to_fraction
from exact_ocrs.commands.question import Question
from exact_ocrs.errors import InputError
from exact_ocrs.explore.census_cases import Case, Point, instance_files, run_case
from exact_ocrs.explore.census_file import KEY, Row, open_census
from exact_ocrs.explore.small_matroids import matroids_on, read_size
from exact_ocrs.explore.workers import Crash, run_tasks
from exact_ocrs.limits import Budget, Progress
from exact_ocrs.problems.fields import Document, read_words
from exact_ocrs.results.display import Summary, csv_cell, exact_cell, short_decimal
from exact_ocrs.results.result import Result
from exact_ocrs.results.verdicts import QUANTITIES
from exact_ocrs.storage import FilePath, make_folder, write_whole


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


def census(
    folder: FilePath | None = None,
    arrival: str | Iterable[str] = "fixed",
    *,
    size: int | None = None,
    point: str | Iterable[str] | None = None,
    x: Any = None,
    y: Any = None,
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
    `x` gives the point by its numbers instead, and `y` gives every case its values.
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
    if x is not None and point is not None:
        raise InputError("give either x or a point")
    names = read_words(point or ("average" if folder is None else "own"))
    points = list(dict.fromkeys(Point.named(name, y) for name in names)) if x is None else [Point.at(x, y)]
    needs_own_x = any(each.x == "own" for each in points)
    if folder is None and (needs_own_x or (questions[0].needs_values and y is None)):
        raise InputError("the database's matroids come without x or values; give --y, or use a folder of instances")
    if folder is None:
        largest = read_size(size)
        sources: Sequence[tuple[str, Document | bytes]] = [
            (m["name"], m) for n in range(1, largest + 1) for m in matroids_on(n)
        ]
        scope = f"all {len(sources):,} matroids on 1 to {largest} elements"
    else:
        sources = list(instance_files(Path(folder), output, needs_own_x))
        scope = f"the {len(sources):,} instance files in {folder}"
    cases = [
        Case(*source, own, question, time_limit, max_states)
        for source, own, question in product(sources, points, questions)
    ]
    keys = [tuple(map(csv_cell, case.key().values())) for case in cases]
    if certificates is not None:
        make_folder(certificates)

    with open_census(output) as file:
        rows = {tuple(row[column] for column in KEY): row for row in file.rows}
        resumed = sum(key in rows for key in keys)

        def lacks_certificate(case: Case, row: Row) -> bool:
            return (
                certificates is not None
                and row["status"] == "done"
                and not Path(certificates, case.certificate_name()).exists()
            )

        due = (
            replace(case, certified=certificates is not None)
            for case, key in zip(cases, keys)
            if key not in rows or lacks_certificate(case, rows[key])
        )
        with closing(run_tasks(run_case, due, workers, scheduler)) as answers:
            for case, answer in answers:
                row, text = (
                    ({"status": "crashed", "message": answer.message}, None) if isinstance(answer, Crash) else answer
                )
                if text is not None and certificates is not None:
                    row["certificate"] = case.certificate_name()
                    write_whole(Path(certificates, row["certificate"]), text)
                if (key := tuple(map(csv_cell, case.key().values()))) not in rows:
                    rows[key] = file.append(case.key() | row)
                budget.announce(f"{len(rows):,} of {len(cases):,} cases")
    return Census([rows[key] for key in keys], resumed, scope)
