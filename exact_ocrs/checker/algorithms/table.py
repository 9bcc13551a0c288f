"""Accept an active element with the probability that a table lists for its history."""

from fractions import Fraction

from ..errors import Rejected, require
from ..evaluation.walks import Step, when_active
from ..reading import shapes
from ..reading.elements import read_element, read_set
from ..reading.numbers import number
from ..statement.spelling import pointer
from ._algorithm import Stepwise


class Table(Stepwise):
    """It needs a row for every history that can occur."""

    required_keys = "table"

    def step(self) -> Step:
        rows = self._read_rows()
        for (_, selected, i), probability in rows.items():
            if probability:
                require(self.problem.family.feasible(selected | 1 << i), "the table accepts an infeasible element")

        def acceptance(arrived: int, selected: int, i: int) -> Fraction:
            if (arrived, selected, i) not in rows:
                name = self.problem.elements.labels[i]
                raise Rejected(f"the table has no row for a history that leads to element {name!r}")
            return rows[arrived, selected, i]

        return when_active(self.problem, acceptance)

    def in_words(self) -> str:
        return f"the table listed {pointer(self.key, self.entry)}"

    def _read_rows(self) -> dict[tuple[int, int, int], Fraction]:
        elements = self.problem.elements
        rows = {}
        for written in shapes.listed(self.entry["table"], "table"):
            keys = shapes.table(written, "a row of the table", "arrived selected element probability")
            arrived = read_set(elements, keys["arrived"], "arrived")
            selected = read_set(elements, keys["selected"], "selected")
            history = (arrived, selected, read_element(elements, keys["element"]))
            require(history not in rows, "two rows of the table name the same history")
            rows[history] = number(keys["probability"], "a probability in the table", 0, 1)
        return rows


ALGORITHM = Table
