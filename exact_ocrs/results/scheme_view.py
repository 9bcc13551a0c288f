"""A scheme for people and for programs. What people see is only the beginning of a large one, so it comes at once."""

from contextlib import suppress
from fractions import Fraction
from itertools import islice

from exact_ocrs.errors import InputError, LimitError
from exact_ocrs.evaluation.behaviour import Arrival
from exact_ocrs.limits import Budget
from exact_ocrs.models.model import Rules
from exact_ocrs.models.table import Row, SchemeTable
from exact_ocrs.presentation.columns import Cell
from exact_ocrs.presentation.numbers import as_json, given_cell
from exact_ocrs.presentation.scheme_diagram import diagram
from exact_ocrs.presentation.summary import Summary
from exact_ocrs.problems.fields import Document
from exact_ocrs.problems.problem import Order
from exact_ocrs.results.scheme_table import OnlineTable, table_of

MOST_ROWS = 100_000
_ROWS_SHOWN = 60
_CHARACTERS_SHOWN = 6_000
_ARRIVALS_DRAWN = 300
_SECONDS = 3
# Before its first row, a scheme may have to build its states again, and that cannot be interrupted.
_MOST_STATES_SHOWN = 200_000


class SchemeView:
    """`order` is the worst order, where one was sought, and `states` is how many it took to find the scheme."""

    def __init__(self, rules: Rules, order: Order | None, states: int) -> None:
        self._rules = rules
        self._table = table_of(rules, order)
        self._is_quick = states <= _MOST_STATES_SHOWN or not rules.rebuilds_states

    def rows(self, limit: int | None) -> list[Row]:
        """The first rows, or all of them."""
        if self._table is None:
            raise InputError(f"this scheme has no table. It is {self._rules.description}")
        rows = list(islice(self._table.rows(Budget()), MOST_ROWS + 1 if limit is None else limit))
        if limit is None and len(rows) > MOST_ROWS:
            raise LimitError(f"the scheme has more than {MOST_ROWS:,} rows; rows(limit=N) gives the first N")
        return rows

    def to_json(self) -> Document:
        """`complete` says whether these are all the rows."""
        document: Document = {"description": self._rules.description}
        if self._table is not None:
            rows = self.rows(MOST_ROWS + 1)
            document["legend"] = dict(self._table.legend())
            document["complete"] = len(rows) <= MOST_ROWS
            document["rows"] = as_json(rows[:MOST_ROWS])
        return document

    def summary(self) -> Summary:
        """What the scheme is, how to read its table, and the first rows."""
        headline = f"scheme: {self._rules.description}"
        if self._table is None:
            return Summary(headline)
        if not self._is_quick:
            return Summary(headline, [("abridged", "too large to show at once; scheme.rows(limit=N) gives N rows")])
        rows, is_whole = _first_rows(self._table)
        facts = self._table.legend()
        if not is_whole:
            facts.append(("abridged", f"only the first {len(rows)} rows; scheme.rows() and --json give more"))
        header = list(rows[0]) if rows else []
        return Summary(headline, facts, [header, *map(self._cells, rows)])

    def svg(self) -> str:
        """The diagram of an online scheme, or nothing."""
        if not isinstance(self._table, OnlineTable) or not self._is_quick:
            return ""
        arrivals: list[Arrival] = []
        is_whole = False
        with suppress(LimitError):
            for arrival in islice(self._table.behaviour.arrivals(Budget(_SECONDS)), _ARRIVALS_DRAWN):
                arrivals.append(arrival)
            is_whole = len(arrivals) < _ARRIVALS_DRAWN
        labels = [self._with_edge(label) for label in self._rules.problem.ground.labels]
        return diagram(arrivals, labels, is_whole)

    def _cells(self, row: Row) -> list[Cell]:
        if "element" in row:
            row = row | {"element": self._with_edge(row["element"])}
        return [given_cell(entry) if isinstance(entry, Fraction) else entry for entry in row.values()]

    def _with_edge(self, label: str) -> str:
        problem = self._rules.problem
        edges = problem.document.get("edges")
        if not edges:
            return label
        edge = "-".join(edges[problem.ground.position(label, "element")])
        return label if edge == label else f"{label} ({edge})"


def _first_rows(table: SchemeTable) -> tuple[list[Row], bool]:
    """As many rows as a reader can take in, and whether they are all."""
    rows: list[Row] = []
    characters = 0
    with suppress(LimitError):
        for row in table.rows(Budget(_SECONDS)):
            if len(rows) == _ROWS_SHOWN or characters > _CHARACTERS_SHOWN:
                return rows, False
            rows.append(row)
            characters += len(row["situation"])
        return rows, True
    return rows, False
