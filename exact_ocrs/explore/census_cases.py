"""The cases of a census: where they come from, what identifies each, and how one is run."""

import hashlib
import re
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

from exact_ocrs.arithmetic.enclosures import ends
from exact_ocrs.arithmetic.rationals import decimal_text, exact_text, read_nonnegative, read_probability
from exact_ocrs.certificates.documents import to_text
from exact_ocrs.commands.question import Question
from exact_ocrs.constraints.family import MatroidFamily
from exact_ocrs.constraints.points import average_of_bases, generic_point
from exact_ocrs.constraints.polytope import marginals
from exact_ocrs.errors import InputError, LimitError, note, notes_held_back, unknown_name
from exact_ocrs.explore.census_file import KEY, Row
from exact_ocrs.limits import MAX_FILE_BYTES, Budget
from exact_ocrs.problems.fields import Document, is_list, read_sequence, read_word
from exact_ocrs.problems.problem import Problem, spell_decomposition
from exact_ocrs.reading.formats import FORMATS
from exact_ocrs.reading.kinds import read_constraint
from exact_ocrs.reading.point import read_point_name, read_problem
from exact_ocrs.reading.sources import read_file, split_list, with_point
from exact_ocrs.storage import FilePath, is_path

CERTIFICATE_SUFFIX = ".ocrs.json"
# A file with one of these suffixes is always a case. Any other may just lie beside the instances.
_INSTANCE_SUFFIXES = (".toml", ".json", ".csv", ".tsv")
_OTHER_SUFFIXES = (".txt", *(s for format in FORMATS for s in format.suffixes if s not in _INSTANCE_SUFFIXES))


@dataclass(frozen=True)
class Point:
    """`x` is own, average, generic:SEED or numbers, and `y` is numbers. Numbers are text with commas."""

    x: str
    y: str | None = None

    @classmethod
    def named(cls, name: str, y: Any) -> "Point":
        standard = "own" if read_word(name, "point") == "own" else read_point_name(name)
        if standard is None:
            raise unknown_name("point", name, ("average", "generic", "generic:SEED", "own"))
        return cls(standard, None if y is None else _numbers_text(y, "y"))

    @classmethod
    def at(cls, x: Any, y: Any) -> "Point":
        return cls(read_point_name(x) or _numbers_text(x, "x"), None if y is None else _numbers_text(y, "y"))

    @property
    def is_named(self) -> bool:
        return self.x[:1].isalpha()

    def __str__(self) -> str:
        x = self.x if self.is_named else f"x={self.x}"
        return x if self.y is None else f"{x} y={self.y}"


def _numbers_text(value: Any, place: str) -> str:
    read = read_probability if place == "x" else read_nonnegative
    value = split_list(value)
    if not is_list(value):
        return exact_text(read(value, place))
    return "[" + ",".join(exact_text(read(entry, place)) for entry in read_sequence(value, place)) + "]"


@dataclass(frozen=True)
class Case:
    """A file travels as its bytes, so that workers need share no disk with the caller."""

    name: str
    source: Document | bytes
    point: Point
    question: Question
    time_limit: float | None
    max_states: int | None
    certified: bool = False

    def key(self) -> Row:
        """The cells that identify its row."""
        content = self.source if isinstance(self.source, bytes) else repr(self.source).encode()
        digest = "h" + hashlib.sha256(content).hexdigest()[:12]
        question = self.question
        algorithm = str(question.algorithm or "")
        cells = (self.name, digest, str(self.point), question.model.name, algorithm, self._alpha(), question.quantity)
        return dict(zip(KEY, cells))

    def certificate_name(self) -> str:
        whole_key = hashlib.sha256(repr(self.key()).encode()).hexdigest()[:8]
        stem = f"{self.name[-100:]}-{self.question.model.name}-{whole_key}"
        return re.sub(r"[^A-Za-z0-9_.-]", "_", stem) + CERTIFICATE_SUFFIX

    def _alpha(self) -> str:
        alpha = self.question.alpha
        if alpha is None:
            return ""
        return "best" if str(alpha).lower() == "best" else exact_text(read_probability(alpha, "alpha"))


def instance_files(folder: Path, output: FilePath | None, needs_own_x: bool) -> Iterator[tuple[str, bytes]]:
    """Each file's path in the folder, and its content."""
    if not folder.is_dir():
        raise InputError(f"{folder} is not a folder")
    found = False
    for path in sorted(folder.rglob("*")):
        suffix = path.suffix.lower()
        is_ours = path.name.endswith(CERTIFICATE_SUFFIX) or (
            is_path(output) and path.resolve() == Path(output).resolve()
        )
        if suffix not in (*_INSTANCE_SUFFIXES, *_OTHER_SUFFIXES) or is_ours or not path.is_file():
            continue
        name = path.relative_to(folder).as_posix()
        try:
            with path.open("rb") as file:
                data = file.read(MAX_FILE_BYTES + 1)
        except OSError as error:
            raise InputError(f"cannot read {path}: {error.strerror}") from None
        reason = None if suffix in _INSTANCE_SUFFIXES else _reason_to_pass_over(data, suffix, needs_own_x)
        if reason is None:
            found = True
            yield name, data
        else:
            note(f"{name} is left out of the census: {reason}")
    if not found:
        raise InputError(
            f"{folder} holds no instance in a file that ends in {', '.join(_INSTANCE_SUFFIXES + _OTHER_SUFFIXES)}"
        )


def _reason_to_pass_over(data: bytes, suffix: str, needs_own_x: bool) -> str | None:
    try:
        with notes_held_back():
            document = read_file(data, suffix)
    except InputError as error:
        return str(error) if suffix == ".txt" else None
    if suffix == ".txt" and "kind" not in document:
        return "it holds no instance"
    if needs_own_x and "x" not in document and "values" not in document:
        return "it has no x of its own; --x or --point gives it one"
    return None


def run_case(case: Case) -> tuple[Row, str | None]:
    """The rest of the case's row, and its certificate if one is wanted."""
    row: Row = {}
    try:
        budget = Budget(case.time_limit, case.max_states)
        with notes_held_back() as notes:
            problem = _problem(case, budget)
        row = {"size": str(problem.size), "message": "; ".join(notes)}
        if isinstance(problem.family, MatroidFamily):
            row["rank"] = str(problem.family.rank(problem.family.ground))
        value, result = case.question.ask(problem, budget)
    except (InputError, LimitError) as error:
        return row | {"status": "limit" if isinstance(error, LimitError) else "invalid", "message": str(error)}, None
    lower, upper = ends(value)
    row |= {"value": exact_text(lower), "upper": exact_text(upper) if upper > lower else ""}
    stopped = getattr(result, "stopped", None)
    if stopped:
        row |= {"status": "limit", "message": stopped}
    else:
        row |= {"status": "done", "decimal": decimal_text((lower + upper) / Fraction(2), 15)}
    return row, to_text(result.certificate) if case.certified else None


def _problem(case: Case, budget: Budget) -> Problem:
    point = case.point
    document = read_file(case.source, Path(case.name).suffix) if isinstance(case.source, bytes) else case.source
    document = with_point(document, None if point.is_named else point.x, point.y)
    if point.x == "own" or not point.is_named:
        return read_problem(document, budget)
    ground, family, keys = read_constraint(document)
    keys |= {key: document[key] for key in ("name", "order", "orders", "y") if key in document}
    if not case.question.needs_values:
        return read_problem(keys | {"x": point.x}, budget)
    # Prices depend on the decomposition, and the natural one is that of which x is the average.
    if point.x == "average":
        sets = average_of_bases(family, budget)
    else:
        sets = generic_point(family, int(point.x.partition(":")[2]))
    keys["decomposition"] = spell_decomposition(ground, sets)
    return read_problem(keys | {"x": marginals(family.size, sets)}, budget)
