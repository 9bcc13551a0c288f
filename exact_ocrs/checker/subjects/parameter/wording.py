"""The words of the sentence. Nothing here decides a verdict."""

from collections.abc import Iterator

from ...core.rationals import is_short, show
from ...parametric.polynomials import Polynomial, Quotient
from ...parametric.signs import End, Root
from ...reading.shapes import Json
from ...statement import spelling
from ...statement.spelling import Spelling, pointer
from ...statement.wording import of_constraint
from .instance import Instance
from .reading import Line
from .statement import Statement

_MOST_CHARACTERS = 1_500


def of_setting(instance: Instance, certificate: Json) -> str:
    """The constraint, and x, which is a choice if the instance has `values`."""
    x = "x"
    if instance.values is not None:
        x = f"the x {pointer('stretches', certificate['stretches'])}, one optimum of the ex-ante relaxation,"
    where = "in the relaxation" if instance.constraint.relaxed else "in the polytope"
    return f"On {of_constraint(instance.constraint, certificate['instance'])}, with {x} {where}"


def of_function(statement: Statement, line: Line, certificate: Json, about: str = "the best selectability") -> str:
    """The range, the formulas and the limits."""
    whole = spelling.phrase("{} < {} < {}", _end(line.range.start, line), line.name, _end(line.range.end, line))
    whole = whole or f"{line.name} in the instance's range"
    formulas = spelling.joined(_clauses(statement, line), ", ", _MOST_CHARACTERS)
    if formulas is None:
        keys = [key for key in ("pieces", "exceptions", "roots") if key in certificate]
        formulas = "the function " + " and ".join(pointer(key, certificate[key]) for key in keys)
    first, last = map(show, statement.limits)
    return f"for {whole}, {about} is exactly {formulas}; its limits at the ends are {first} and {last}"


def _clauses(statement: Statement, line: Line) -> Iterator[Spelling]:
    for span, formula in statement.pieces[:-1]:
        yield spelling.phrase("{} up to {}", _formula(formula, line.name), _end(span.end, line))
    last = _formula(statement.pieces[-1][1], line.name)
    yield last if len(statement.pieces) == 1 else spelling.phrase("and {} from there on", last)
    for span, formula in statement.exceptions:
        yield spelling.phrase("but {} at {}", _formula(formula, line.name), _end(span.start, line))


def _end(end: End, line: Line) -> Spelling:
    if isinstance(end, Root):
        lower, upper = map(spelling.exact, end.stated_interval)
        return spelling.phrase("the root of {} between {} and {}", _polynomial(end.polynomial, line.name), lower, upper)
    return str(end) if isinstance(end, float) else spelling.exact(end)


def _formula(formula: Quotient, name: str) -> Spelling:
    if formula.denominator.coefficients == (1,):
        return _polynomial(formula.numerator, name)
    above = _polynomial(formula.numerator, name)
    below = _polynomial(formula.denominator, name)
    if above is None or below is None:
        return None
    return "/".join(part if part.isalnum() else f"({part})" for part in (above, below))


def _polynomial(polynomial: Polynomial, name: str) -> Spelling:
    if not all(map(is_short, polynomial.coefficients)):
        return None
    terms = []
    for power, coefficient in enumerate(polynomial.coefficients):
        factors = [] if power and abs(coefficient) == 1 else [str(abs(coefficient))]
        if power:
            factors.append(name if power == 1 else f"{name}^{power}")
        if coefficient:
            terms.append(("- " if coefficient < 0 else "+ ") + "*".join(factors))
    text = " ".join(terms).removeprefix("+ ") or "0"
    return "-" + text.removeprefix("- ") if text.startswith("- ") else text
