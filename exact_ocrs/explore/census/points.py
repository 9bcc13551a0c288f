"""The points at which a census asks its question."""

import json
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from exact_ocrs.arithmetic.rationals import exact_text, read_nonnegative, read_probability
from exact_ocrs.constraints.points import average_of_bases, generic_point
from exact_ocrs.constraints.polytope import marginals
from exact_ocrs.constraints.sets import members
from exact_ocrs.errors import InputError, note, unknown_name
from exact_ocrs.explore.refusals import refuse_for_every_x
from exact_ocrs.limits import DEFAULT_GAP, Budget
from exact_ocrs.problems.dependence import KEYS
from exact_ocrs.problems.fields import Document, is_list, read_choice, read_labels, read_sequence, read_word, read_words
from exact_ocrs.problems.problem import Problem, spell_decomposition
from exact_ocrs.reading.kinds import KINDS, read_constraint
from exact_ocrs.reading.parameter import name_and_value, read_value
from exact_ocrs.reading.parametric import read_parametric
from exact_ocrs.reading.point import read_point_name, read_problem, without_point
from exact_ocrs.reading.sources import document_of, split_list, with_point
from exact_ocrs.results.census import EVERY_X, SCALED_DOWN

# What a file keeps, besides its constraint, when a standard point replaces its own.
_KEPT_KEYS = ("name", "order", "orders", "y", *KEYS)


@dataclass(frozen=True)
class Point:
    """`x` is own, average, generic:SEED or numbers, and `y` is numbers. Numbers are text with commas.

    With a `gap` it stands for every x, and asks for bounds that are at most so far apart.
    `at` is a value for the files that have a parameter, such as `eps=1/10`.
    `keys` amend every case, and are as `read_keys` gives them.
    """

    x: str
    y: str | None = None
    gap: Fraction | None = None
    at: str | None = None
    keys: Document = field(default_factory=dict, hash=False)

    @classmethod
    def every_x(cls, gap: Fraction) -> "Point":
        """The whole polytope. Its name says the gap, so that a census with another gap has other rows."""
        return cls(EVERY_X if gap == DEFAULT_GAP else f"{EVERY_X} gap={exact_text(gap)}", gap=gap)

    @property
    def is_own(self) -> bool:
        """Whether each file keeps its own x."""
        return self.x == "own"

    @property
    def _is_named(self) -> bool:
        return self.x[:1].isalpha()

    def __str__(self) -> str:
        x = self.x if self._is_named else f"x={self.x}"
        text = x if self.y is None else f"{x} y={self.y}"
        if self.at is not None:
            text += f" at {self.at}"
        for key, value in self.keys.items():
            text += f" {key}={value if isinstance(value, str) else _sets_text(value)}"
        return text

    def problem(self, document: Document, needs_values: bool, budget: Budget) -> Problem:
        """The document's constraint at this point."""
        if self.keys:
            document = document_of(document, self.keys)
        if self.gap is not None:
            refuse_for_every_x(document)
            return read_problem(without_point(document), budget)
        if self.at is not None and "parameter" in document:
            parametric = read_parametric(document, budget)
            document = parametric.document_at(read_value(self.at, parametric.parameter))
        numbers = None if self._is_named else self.x
        document = with_point(document, numbers, self.y)
        if self.is_own or not self._is_named:
            return read_problem(document, budget)
        ground, family, keys = read_constraint(document)
        keys |= {key: document[key] for key in _KEPT_KEYS if key in document}
        if "exclusive" in keys and "joint" not in keys:
            return _within_exclusive_sets(keys, self.x, budget)
        if not needs_values:
            return read_problem(keys | {"x": self.x}, budget)
        # Prices depend on the decomposition, and the natural one is that of which x is the average.
        if self.x == "average":
            sets = average_of_bases(family, budget)
        else:
            seed = int(self.x.removeprefix("generic:"))
            sets = generic_point(family, seed)
        keys["decomposition"] = spell_decomposition(ground, sets)
        return read_problem(keys | {"x": marginals(family.size, sets)}, budget)


def _within_exclusive_sets(keys: Document, name: str, budget: Budget) -> Problem:
    """The standard point, scaled down in each exclusive set where it sums to over 1. A lower x stays admissible."""
    independent = {key: value for key, value in keys.items() if key not in KEYS}
    x = read_problem(independent | {"x": name}, budget).x
    never_active = read_problem(keys | {"x": 0}, budget)
    scaled = list(x)
    for labels in never_active.document.get("exclusive", []):
        positions = members(never_active.ground.read_set(labels, "exclusive"))
        total = sum((x[i] for i in positions), Fraction(0))
        for i in positions:
            scaled[i] = x[i] / max(Fraction(1), total)
    if scaled != x:
        note(SCALED_DOWN)
    return read_problem(keys | {"x": scaled}, budget)


def read_keys(kind: Any, batches: Any, exclusive: Any) -> Document:
    """The keys that amend every case, in one spelling, since they are part of what identifies a row.

    >>> read_keys("Matching", "vertices", [(1, 2)])
    {'kind': 'matching', 'batches': 'vertices', 'exclusive': [['1', '2']]}
    """
    keys: Document = {}
    if kind is not None:
        keys["kind"] = read_choice(kind, "kind", KINDS)
    for key, value, word in (("batches", batches, "vertices"), ("exclusive", exclusive, "batches")):
        if isinstance(value, str):
            keys[key] = read_choice(value, key, [word])
        elif value is not None:
            keys[key] = [read_labels(labels, key) for labels in read_sequence(value, key)]
    return keys


def _sets_text(sets: list[list[str]]) -> str:
    """A label is quoted unless it is plain, so that different sets never have the same text."""
    spelled = [[label if label.isalnum() else json.dumps(label) for label in labels] for labels in sets]
    return "".join(f"{{{','.join(labels)}}}" for labels in spelled)


def read_points(names: Any, x: Any, y: Any, default: str) -> list[Point]:
    """The different points that are named, or the one that x gives.

    >>> [str(point) for point in read_points("average,generic", None, "0.5", "own")]
    ['average y=1/2', 'generic:0 y=1/2']
    """
    if x is not None and names is not None:
        raise InputError("give either x or a point")
    if x is not None:
        xs = [read_point_name(x) or _numbers_text(x, "x")]
    else:
        xs = [_read_name(name) for name in read_words(names or default)]
    values = None if y is None else _numbers_text(y, "y")
    return [Point(each, values) for each in dict.fromkeys(xs)]


def read_assignment(at: Any) -> str:
    """The standard spelling of a value for a parameter.

    >>> read_assignment({"eps": 0.1})
    'eps=1/10'
    """
    name, value = name_and_value(at)
    return exact_text(value) if name is None else f"{name}={exact_text(value)}"


def _read_name(name: str) -> str:
    if read_word(name, "point") == "own":
        return "own"
    standard = read_point_name(name)
    if standard is None:
        raise unknown_name("point", name, ("average", "generic", "generic:SEED", "own"))
    return standard


def _numbers_text(value: Any, place: str) -> str:
    read = read_probability if place == "x" else read_nonnegative
    value = split_list(value)
    if not is_list(value):
        return exact_text(read(value, place))
    entries = [exact_text(read(entry, place)) for entry in read_sequence(value, place)]
    return f"[{','.join(entries)}]"
