"""The result of `census`."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from flint import fmpq

from exact_ocrs.algorithms import with_caveat
from exact_ocrs.arithmetic.enclosures import Number, between, ends
from exact_ocrs.arithmetic.rationals import to_fraction
from exact_ocrs.presentation import dependence
from exact_ocrs.presentation.columns import Cell, Table
from exact_ocrs.presentation.numbers import result_cell
from exact_ocrs.presentation.summary import Fact, Summary
from exact_ocrs.problems.fields import Document
from exact_ocrs.results.quantities import QUANTITIES
from exact_ocrs.results.result import Result

# One case's cells, by column.
Row = dict[str, str]

# How the point of a row about the whole polytope begins.
EVERY_X = "every-x"
# How the message of a row begins whose case has `batches`, `exclusive` or `joint`. Their names follow.
HAS_KEYS = "the instance has "
SCALED_DOWN = "x is scaled down in each exclusive set where it summed to over 1"

_MOST_FAILURES_LISTED = 10
# The gravest first.
_EXIT_STATUSES = {"crashed": 70, "invalid": 2, "limit": 3}


class _Extreme(NamedTuple):
    """The lowest or the highest value among the cases at one point in one model, and the first case that has it."""

    point: str
    arrival: str
    cases: int
    extreme: str
    value: Number
    case: str


@dataclass(frozen=True, repr=False, eq=False)
class Census(Result):
    """`rows` holds one row of the census file for each case, as text. `resumed` of them were there already.

    >>> from exact_ocrs import census
    >>> census(size=2, workers=0).scope
    'all 6 matroids on 1 to 2 elements'
    """

    rows: list[Row]
    resumed: int
    scope: str
    # The keys that amend every case.
    _keys: Document = field(default_factory=dict, kw_only=True)

    def _statuses(self) -> Counter[str]:
        return Counter(row["status"] for row in self.rows)

    def _exit_status(self) -> int:
        statuses = self._statuses()
        for status, code in _EXIT_STATUSES.items():
            if status in statuses:
                return code
        return 0

    def _extremes(self) -> list[_Extreme]:
        groups: dict[tuple[str, str], list[Row]] = defaultdict(list)
        for row in self.rows:
            if row["status"] == "done":
                groups[row["point"], row["arrival"]].append(row)
        extremes = []
        for (point, arrival), rows in groups.items():
            values = list(map(_value_in, rows))
            for name, pick in (("lowest", min), ("highest", max)):
                value = pick(values, key=ends)
                first = rows[values.index(value)]
                extremes.append(_Extreme(point, arrival, len(rows), name, value, first["case"]))
        return extremes

    def _summary(self) -> Summary:
        counts = ", ".join(f"{count:,} {status}" for status, count in self._statuses().items())
        headline = f"census of {len(self.rows):,} cases: {counts}"
        first = self.rows[0]  # All rows have one algorithm and one quantity.
        headline = with_caveat(headline, first["algorithm"], first["quantity"])
        return Summary(headline, self._facts(), self._table(first["quantity"]))

    def _facts(self) -> list[Fact]:
        failures = [row for row in self.rows if row["status"] != "done"]
        extent = "incomplete, over" if failures else "exhaustive over"
        points = "proved for every x" if self.rows[0]["point"].startswith(EVERY_X) else "at the stated points only"
        facts = [("evidence", f"{extent} {self.scope}, {points}")]
        facts += self._facts_on_keys()
        facts.append(("resumed", f"{self.resumed:,} rows"))
        for row in failures[:_MOST_FAILURES_LISTED]:
            facts.append((row["status"], f"{row['case']}: {row['message']}"))
        return facts

    def _facts_on_keys(self) -> list[Fact]:
        facts = [("kind", self._keys["kind"])] if "kind" in self._keys else []
        facts += dependence.facts(self._keys)
        for keys, count in self._own_keys().items():
            facts.append(("keys", f"{keys}, in {count:,} of the cases; the file's messages say which"))
        scaled = sum(SCALED_DOWN in row["message"] for row in self.rows)
        if scaled:
            facts.append(("point", f"in {scaled:,} of the cases, {SCALED_DOWN}"))
        return facts

    def _own_keys(self) -> Counter[str]:
        """How many cases have each choice of the three keys, other than the one that all were given."""
        beginnings = (row["message"].partition(";")[0] for row in self.rows)
        counts = Counter(text.removeprefix(HAS_KEYS) for text in beginnings if text.startswith(HAS_KEYS))
        del counts[" and ".join(dependence.keys_in(self._keys))]
        return counts

    def _table(self, quantity: str) -> Table:
        table: list[list[Cell]] = [["point", "arrival", "cases", "extreme", QUANTITIES[quantity], "first case with it"]]
        for each in self._extremes():
            point = self._without_keys(each.point)
            table.append([point, each.arrival, str(each.cases), each.extreme, result_cell(each.value), each.case])
        return table

    def _without_keys(self, point: str) -> str:
        """They end every row's point alike, and the facts have stated them."""
        first = next(iter(self._keys), None)
        return point if first is None else point.partition(f" {first}=")[0]

    def _fields(self) -> Document:
        extremes = [each._asdict() for each in self._extremes()]
        counts = {"cases": len(self.rows), "resumed": self.resumed, "statuses": self._statuses()}
        keys = self._keys | {"own_keys": self._own_keys() or None}
        return counts | {"extremes": extremes} | keys


def _value_in(row: Row) -> Number:
    lower = to_fraction(fmpq(row["value"]))
    upper = to_fraction(fmpq(row["upper"])) if row["upper"] else lower
    return between(lower, upper)
