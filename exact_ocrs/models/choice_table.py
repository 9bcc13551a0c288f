"""The table of a scheme that names each next element by what it has selected and passed over so far."""

from abc import abstractmethod
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction

from exact_ocrs.constraints.sets import members
from exact_ocrs.limits import Budget
from exact_ocrs.models.table import Row, SchemeTable
from exact_ocrs.problems.problem import Order, Problem
from exact_ocrs.problems.situations import in_braces

# For each rule of a mixture by its number, the probability that it is drawn and gets somewhere.
_Masses = dict[int, Fraction]


class ChoiceTable(SchemeTable):
    """A row for each situation that can occur, and each element that may be named in it.

    The rules are folded into one. It names an element with the chance that the mixture does so, given the situation,
    and therefore reaches every situation exactly as often as the mixture.
    """

    def __init__(self, problem: Problem, shares: list[Fraction]) -> None:
        self._problem = problem
        self._shares = shares

    @abstractmethod
    def candidates(self, number: int, arrived: Order, selected: int) -> list[int]:
        """The elements of which the rule of this number names one, each equally likely."""

    @abstractmethod
    def offer(self, arrived: Order, selected: int, element: int) -> tuple[Fraction, Row]:
        """The chance that a named element is selected, and the further columns of its row."""

    def legend(self) -> list[tuple[str, str]]:
        return [
            ("situation", "the elements selected so far, and those that were named and passed over"),
            ("reached", "the chance of this situation"),
            ("named", "the chance of naming the element there"),
        ]

    def rows(self, budget: Budget) -> Iterator[Row]:
        labels = self._problem.ground.labels
        situations = {(0, 0): dict(enumerate(self._shares))}
        while situations:
            following: dict[tuple[int, int], _Masses] = defaultdict(lambda: defaultdict(Fraction))
            for (selected, passed), masses in sorted(situations.items()):
                budget.hold(len(following))
                arrived = tuple(members(selected | passed))
                reached = sum(masses.values())
                for i, naming in sorted(self._naming(arrived, selected, masses).items()):
                    chance, columns = self.offer(arrived, selected, i)
                    for number, mass in naming.items():
                        if chance > 0:
                            following[selected | 1 << i, passed][number] += mass * chance
                        if chance < 1:
                            following[selected, passed | 1 << i][number] += mass * (1 - chance)
                    row = {"situation": self._situation(selected, passed), "element": labels[i], "reached": reached}
                    yield row | {"named": sum(naming.values()) / reached} | columns
            situations = following

    def _naming(self, arrived: Order, selected: int, masses: _Masses) -> dict[int, _Masses]:
        """For each element, the part of the masses that names it."""
        naming: dict[int, _Masses] = defaultdict(dict)
        for number, mass in masses.items():
            candidates = self.candidates(number, arrived, selected)
            for i in candidates:
                naming[i][number] = mass / len(candidates)
        return naming

    def _situation(self, selected: int, passed: int) -> str:
        names = self._problem.ground.names
        return f"selected {in_braces(names(selected))}, passed {in_braces(names(passed))}"
