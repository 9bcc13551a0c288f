"""The instances of a sweep: a built-in with a letter in its sizes, or an instance with a parameter.

All that is wrong with the name or its values is found here, before any row is worked on.
"""

import math
import os
import re
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any, NamedTuple

from exact_ocrs.arithmetic.rationals import abridged, exact_text, is_expression, read_integer
from exact_ocrs.errors import InputError, note, notes_held_back, quoted
from exact_ocrs.explore.sweep.over import Over
from exact_ocrs.instances.instance import meaning_of, problem_of
from exact_ocrs.limits import Budget
from exact_ocrs.presentation.dependence import keys_in
from exact_ocrs.problems.fields import Document, read_word
from exact_ocrs.problems.parametric import ParametricProblem
from exact_ocrs.problems.problem import Problem
from exact_ocrs.reading.builtins import built_in, is_built_in
from exact_ocrs.reading.point import read_problem, without_point
from exact_ocrs.reading.sources import document_of, with_point
from exact_ocrs.results.guess import Ends
from exact_ocrs.storage import is_path

_KEYS_WITH_FORMULAS = ("x", "y", "values")
_LETTER = r"[^\W\d_⁰¹²³⁴⁵⁶⁷⁸⁹]"
# A number that starts a term, such as the 2 of 2K. In 1/2K and 3^2K, readers would differ on what it multiplies.
_COEFFICIENT = r"((?:^|[(,]|(?<=[0-9)])\s*[-+])\s*[0-9]+)\s*"


class Series(NamedTuple):
    """`title` is what people call it, and `ends` says to where its name can tend.

    `keys` holds any `batches`, `exclusive` and `joint`. `stated` has those of them that a result can show as they
    are: words, which stand for other sets in each row, and what has been read already.
    """

    title: str
    ends: Ends
    problem_at: Callable[[Fraction, Budget], Problem]
    keys: Document
    stated: Document


def read_series(source: Any, keys: Document, over: Over, at: Any, every_x: bool, budget: Budget) -> Series:
    """The source at each value, as `keys` amend it. `at` is for a parameter that stays fixed while a size varies."""
    if isinstance(source, str) and is_built_in(source) and not os.path.isfile(source):
        if _has_letter(source, over):
            return _by_size(source, keys, over, at, every_x)
        if "parameter" not in keys:
            raise _nothing_varies(source, over)
    meaning = meaning_of(_amended(source, keys) if keys else source, budget)
    if not isinstance(meaning, ParametricProblem):
        raise _nothing_varies(source, over)
    _require_in_range(meaning, over)
    if at is not None:
        raise InputError(f"at: --over already gives {over.name} its values")
    if every_x:
        raise InputError(f"over: --every-x ignores x, and so the parameter {over.name}")
    return _by_parameter(source, meaning)


def _has_letter(source: str, over: Over) -> bool:
    """Whether the built-in's sizes name what varies. Any other letter is refused."""
    _, _, sizes = source.partition(":")
    letters = re.findall(rf"{_LETTER}+", sizes)
    for letter in letters:
        if letter.lower() != over.name.lower():
            raise InputError(f"over: it gives values to {over.name}, and none to {quoted(letter)} in {quoted(source)}")
    return bool(letters)


def _nothing_varies(source: Any, over: Over) -> InputError:
    subject = quoted(os.fspath(source)) if is_path(source) else "the instance"
    return InputError(
        f"over: {subject} has no {over.name}; put it for a built-in's size, as in hat:{over.name}, "
        f"or declare it, as with --parameter {over.name}=0..1"
    )


def _amended(source: Any, keys: Document) -> Document:
    others = {key: value for key, value in keys.items() if key not in ("x", "y")}
    return with_point(document_of(source, others), keys.get("x"), keys.get("y"))


def _require_in_range(problem: ParametricProblem, over: Over) -> None:
    parameter = problem.parameter
    if over.name.lower() != parameter.name.lower():
        raise InputError(f"over: the parameter is {parameter.name}, and not {quoted(over.name)}")
    for value in over.values:
        if not parameter.start < value < parameter.end:
            raise InputError(f"over: {over.place(value)} is outside the open range {parameter}")


def _by_parameter(source: Any, problem: ParametricProblem) -> Series:
    def problem_at(value: Fraction, budget: Budget) -> Problem:
        return read_problem(problem.document_at(value), budget)

    title = os.fspath(source) if is_path(source) else problem.document.get("name", "the instance")
    ends = {"from": problem.parameter.start, "to": problem.parameter.end}
    keys = keys_in(problem.document)
    return Series(title, ends, problem_at, keys, stated=keys)


def _by_size(source: str, keys: Document, over: Over, at: Any, every_x: bool) -> Series:
    for value in over.values:
        if value.denominator != 1:
            raise InputError(f"over: {over.name} is a size in {quoted(source)}, and {abridged(value)} is not whole")
    # The largest is the likeliest to be refused, and a long list of good ones takes a while to build.
    built_in_at = {value: _built_in_at(source, over, value) for value in sorted(over.values, reverse=True)}

    def problem_at(value: Fraction, budget: Budget) -> Problem:
        formulas = {key: _filled_in(keys[key], over.name, value) for key in _KEYS_WITH_FORMULAS if key in keys}
        document = _amended(built_in_at[value], keys | formulas)
        if every_x:
            return read_problem(without_point(document), budget)
        with notes_held_back() as notes:
            problem = problem_of(document, budget, at)
        for text in notes:
            # The result says what vertex batches are, which each row would else repeat.
            if not text.startswith("batches:"):
                note(text)
        return problem

    words = {key: read_word(given, key) for key, given in keys_in(keys).items() if isinstance(given, str)}
    return Series(source, {"to": math.inf}, problem_at, keys_in(keys), stated=words)


def _built_in_at(source: str, over: Over, value: Fraction) -> str:
    """Its name with numbers for sizes, which is known to be a good one.

    >>> _built_in_at("uniform:K,2K+1", Over("K", []), Fraction(3))
    'uniform:3,7'
    """
    name, _, sizes = source.partition(":")
    place = f"over: at {over.place(value)}"
    numbers = []
    for size in sizes.split(","):
        formula = _filled_in(size, over.name, value)
        numbers.append(read_integer(formula, f"{place}, the size {quoted(size)}"))
    text = f"{name}:{','.join(map(exact_text, numbers))}"
    try:
        built_in(text)
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
    return text


def _filled_in(given: Any, name: str, value: Fraction) -> Any:
    """The formulas with the value in place of the name. They stay text, for the usual reader to parse.

    >>> _filled_in(["1/(2n)", "1/2n", 1], "N", Fraction(3))
    ['1/(2*(3))', '1/2(3)', 1]
    """
    if isinstance(given, Mapping):
        return {label: _filled_in(entry, name, value) for label, entry in given.items()}
    if isinstance(given, list | tuple):
        return [_filled_in(entry, name, value) for entry in given]
    if not isinstance(given, str) and not is_expression(given):
        return given
    whole_word = rf"(?<!{_LETTER}){re.escape(name)}(?!{_LETTER})"
    text = re.sub(whole_word, f"({exact_text(value)})", str(given), flags=re.IGNORECASE)
    return re.sub(rf"{_COEFFICIENT}\(", r"\1*(", text)
