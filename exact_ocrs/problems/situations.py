"""Names for what a scheme knows of the selected set, such as the units left or the vertices already joined.

A name serves as a key. Given the elements still to come, it says which of them are feasible, and what the name will
be after each decision. A label that could be misread is put in quotes, so no two situations share a name.
"""

import json
import re
from collections.abc import Callable, Iterable
from enum import Enum, auto
from typing import NamedTuple

from exact_ocrs.arithmetic.rationals import exact_text
from exact_ocrs.constraints.family import MatroidFamily
from exact_ocrs.constraints.graphic import Graphic
from exact_ocrs.constraints.packing import Laminar, Matching, Packing
from exact_ocrs.constraints.sets import members
from exact_ocrs.problems.problem import Problem

_PLAIN_LABEL = re.compile(r"[\w.+-]+")
_SHORTEST_RUN = 6


class Recall(Enum):
    """All that a rule needs to know of the selected set."""

    ROOM = auto()  # Which sets of the elements to come can still be added.
    SPAN = auto()
    SELECTED = auto()


class Naming(NamedTuple):
    """`name` takes the selected set and the set still to come. `legend` tells a reader what a name means."""

    name: Callable[[int, int], str]
    legend: str


def naming(problem: Problem, recall: Recall) -> Naming:
    """The most telling names that keep apart all that the rule does."""
    family = problem.family
    names = _Names(problem)
    if recall is Recall.ROOM:
        if isinstance(family, Graphic) and names.edges:
            return Naming(names.joined, "the vertices that selected edges join, among those of the edges to come")
        if isinstance(family, Matching) and names.edges:
            return Naming(names.matched, "the vertices that are matched, among those of the edges to come")
        if isinstance(family, Laminar) and family.sets == [family.ground]:
            return Naming(names.units, "how many more elements may be selected")
        if isinstance(family, Laminar):
            return Naming(names.units_by_set, "the units left in each set that is in use and has elements to come")
        if isinstance(family, Packing) and len(family.inequalities) == 1:
            return Naming(names.capacity, "the capacity that the selected elements leave")
    if recall is not Recall.SELECTED and isinstance(family, MatroidFamily):
        return Naming(names.span, "the span of the selected elements")
    return Naming(names.selected, "the elements selected so far")


def listed(labels: Iterable[str]) -> str:
    """The labels with commas between them.

    >>> print(listed(["a", "b, c"]), "and", listed("12345679"))
    a, "b, c" and 1, 2, ..., 7, 9
    """
    runs: list[list[str]] = []
    for label in labels:
        if runs and _is_next_number(runs[-1][-1], label):
            runs[-1].append(label)
        else:
            runs.append([label])
    words: list[str] = []
    for run in runs:
        words += [run[0], run[1], "...", run[-1]] if len(run) >= _SHORTEST_RUN else map(_unmistakable, run)
    return ", ".join(words)


def in_braces(labels: Iterable[str]) -> str:
    """The labels as a set."""
    return "{" + listed(labels) + "}"


def _is_next_number(earlier: str, label: str) -> bool:
    return bool(re.fullmatch(r"0|[1-9][0-9]{0,8}", earlier)) and label == str(int(earlier) + 1)


def _unmistakable(label: str) -> str:
    is_plain = _PLAIN_LABEL.fullmatch(label) and label != "..."
    return label if is_plain else json.dumps(label, ensure_ascii=False)


class _Names:
    """Each public method is one way of naming."""

    def __init__(self, problem: Problem) -> None:
        family = problem.family
        self.edges: list[list[str]] = problem.document.get("edges", [])
        self._ground = problem.ground
        self._family = family
        self._limits = family.inequalities if isinstance(family, Packing) else []

    def selected(self, selected: int, to_come: int) -> str:
        return f"selected {in_braces(self._ground.names(selected))}"

    def span(self, selected: int, to_come: int) -> str:
        flat = self._family.span(selected) if isinstance(self._family, MatroidFamily) else selected
        return f"span {in_braces(self._ground.names(flat))}"

    def units(self, selected: int, to_come: int) -> str:
        left = self._limits[0].bound - selected.bit_count()
        return "1 unit left" if left == 1 else f"{exact_text(left)} units left"

    def units_by_set(self, selected: int, to_come: int) -> str:
        parts = []
        for limit in self._limits:
            used = sum(selected >> i & 1 for i in limit.coefficients)
            if used and any(to_come >> i & 1 for i in limit.coefficients):
                part = in_braces(self._ground.in_order(limit.coefficients))
                parts.append(f"{exact_text(limit.bound - used)} left in {part}")
        return ", ".join(parts) or "all units left"

    def capacity(self, selected: int, to_come: int) -> str:
        limit = self._limits[0]
        used = sum(limit.coefficients.get(i, 0) for i in members(selected))
        return f"capacity {exact_text(limit.bound - used)} left"

    def matched(self, selected: int, to_come: int) -> str:
        matched = self._vertices(selected) & self._vertices(to_come)
        return f"matched {in_braces(_sorted(matched))}" if matched else "none matched"

    def joined(self, selected: int, to_come: int) -> str:
        trees: list[set[str]] = []
        for i in members(selected):
            ends = set(self.edges[i])
            touched = [tree for tree in trees if tree & ends]
            trees = [tree for tree in trees if not tree & ends]
            trees.append(ends.union(*touched))
        needed = self._vertices(to_come)
        groups = sorted(_sorted(tree & needed) for tree in trees)
        joined = [in_braces(group) for group in groups if len(group) > 1]
        return f"joined {', '.join(joined)}" if joined else "none joined"

    def _vertices(self, chosen: int) -> set[str]:
        return {vertex for i in members(chosen) for vertex in self.edges[i]}


def _sorted(vertices: set[str]) -> list[str]:
    """The shorter first, so that numbers come in their order."""
    return sorted(vertices, key=lambda vertex: (len(vertex), vertex))
