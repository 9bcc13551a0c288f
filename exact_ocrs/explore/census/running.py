"""A whole census: run the cases that its file lacks, and record each as it finishes."""

from contextlib import closing
from pathlib import Path

from exact_ocrs.explore.census.cases import Answer, Case, run_case
from exact_ocrs.explore.census.file import KEY, open_census
from exact_ocrs.explore.workers import Crash, run_tasks
from exact_ocrs.limits import Budget
from exact_ocrs.presentation.markup import csv_cell
from exact_ocrs.results.census import Row
from exact_ocrs.storage import FilePath, make_folder, write_whole


def run_census(
    cases: list[Case],
    output: FilePath | None,
    certificates: FilePath | None,
    workers: object,
    scheduler: str | None,
    budget: Budget,
) -> tuple[list[Row], int]:
    """The row of each case, and how many of them the file held already."""
    keys = [_key_as_written(case) for case in cases]
    if certificates is not None:
        make_folder(certificates)
    with open_census(output) as file:
        rows = {_key_of_row(row): row for row in file.rows}
        resumed = sum(key in rows for key in keys)
        due = (case for case, key in zip(cases, keys) if _is_due(case, rows.get(key), certificates))
        with closing(run_tasks(run_case, due, workers, scheduler)) as answers:
            for case, answer in answers:
                cells = _recorded(case, answer, certificates)
                key = _key_as_written(case)
                if key not in rows:  # Otherwise it was run again only for its certificate.
                    rows[key] = file.append(case.key() | cells)
                budget.announce(f"{len(rows):,} of {len(cases):,} cases")
    return [rows[key] for key in keys], resumed


def _key_as_written(case: Case) -> tuple[str, ...]:
    cells = case.key()
    return tuple(csv_cell(cells[column]) for column in KEY)


def _key_of_row(row: Row) -> tuple[str, ...]:
    return tuple(row[column] for column in KEY)


def _is_due(case: Case, row: Row | None, certificates: FilePath | None) -> bool:
    """Whether the case lacks its row, or a certificate that it should have."""
    if row is None:
        return True
    if certificates is None or row["status"] != "done":
        return False
    return not Path(certificates, case.certificate_name()).exists()


def _recorded(case: Case, answer: Answer | Crash, certificates: FilePath | None) -> Row:
    """The answer's cells, once its certificate is on the disk. So no row names a file that is missing."""
    if isinstance(answer, Crash):
        return {"status": "crashed", "message": answer.message}
    if answer.certificate is None or certificates is None:
        return answer.cells
    name = case.certificate_name()
    write_whole(Path(certificates, name), answer.certificate)
    return answer.cells | {"certificate": name}
