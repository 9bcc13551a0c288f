"""The certificates over a parameter's whole range. docs/parameter-certificates.md specifies them."""

import copy
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from typing import Any

from flint import fmpq_poly

from exact_ocrs.arithmetic.rational_functions import RationalFunction, over_one_polynomial
from exact_ocrs.arithmetic.rationals import exact_text
from exact_ocrs.arithmetic.roots import Real, Root, decimal_bounds, simplest_between
from exact_ocrs.certificates.documents import FORMAT
from exact_ocrs.certificates.witnesses import spell_move, spell_symmetry
from exact_ocrs.parametric.best_online import Figures
from exact_ocrs.parametric.cells import Cell, Span, W, merged
from exact_ocrs.parametric.covers import Cover
from exact_ocrs.parametric.ex_ante import Relaxed
from exact_ocrs.parametric.flows import Flow
from exact_ocrs.parametric.games import Rule
from exact_ocrs.parametric.mixtures import Mixture
from exact_ocrs.parametric.optimum import Optima
from exact_ocrs.parametric.piecewise import PiecewiseFunction
from exact_ocrs.parametric.stretches import Stretch
from exact_ocrs.problems.fields import Document
from exact_ocrs.problems.parametric import ParametricProblem, end_text
from exact_ocrs.problems.problem import Problem


def of_range(
    family: ParametricProblem, problem: Problem, arrival: str, function: PiecewiseFunction, optima: list[Optima]
) -> Document:
    """The `problem` is the `family` at any value, and only names the elements."""
    ends = _Ends([*_ends_in(optima)])
    return {
        "format": FORMAT,
        "subject": "parameter",
        "instance": copy.deepcopy(family.document),
        "arrival": arrival,
        **_statement(function, ends),
        "stretches": [_Stretch(problem, each, ends).spelled() for each in optima],
    }


def of_ratio(
    family: ParametricProblem,
    problem: Problem,
    arrival: str,
    quantity: str,
    function: PiecewiseFunction,
    stretches: list[tuple[Stretch, list[Cell[Figures]]]],
) -> Document:
    """The same for a ratio of the best online algorithm. The stretches are the open ones, each with its cells."""
    every_end = list(_ends_in([Optima(stretch) for stretch, _ in stretches]))
    for _, cells in stretches:
        every_end += [span.start for span, _ in cells]
    ends = _Ends(every_end)
    written = []
    for stretch, cells in stretches:
        about_x = _Stretch(problem, Optima(stretch), ends).spelled()
        written.append(about_x | {"cells": [ends.of(span) | _quotients(figures, span) for span, figures in cells]})
    return {
        "format": FORMAT,
        "subject": "parameter-ratio",
        "instance": copy.deepcopy(family.document),
        "arrival": arrival,
        "algorithm": "best-online",
        "quantity": quantity,
        **_statement(function, ends),
        "stretches": written,
    }


def _statement(function: PiecewiseFunction, ends: "_Ends") -> Document:
    first, last = function.limits()
    document: Document = {"pieces": [ends.of(span) | _quotient(formula, span) for span, formula in function.pieces]}
    if function.exceptions:
        document["exceptions"] = [{"at": ends.text(at.start)} | _quotient(own, at) for at, own in function.jumps()]
    document["limits"] = {"from": exact_text(first), "to": exact_text(last)}
    if ends.roots:
        document["roots"] = ends.roots
    return document


def _ends_in(optima: list[Optima]) -> Iterator[Real]:
    for each in optima:
        stretch = each.stretch
        yield from stretch.span
        tilings: list[list[Cell[Any]]] = [each.cells, stretch.optima or [], *stretch.covers]
        for cells in tilings:
            for span, _ in cells:
                yield from span


class _Ends:
    """Each irrational end gets a name, and an interval that holds no other end."""

    def __init__(self, ends: list[Real]) -> None:
        self.roots: Document = {}
        self._names: dict[Real, str] = {}
        ordered = sorted(set(ends))
        for before, root, after in zip(ordered, ordered[1:], ordered[2:]):
            if isinstance(root, Root):
                name = f"r{len(self.roots) + 1}"
                lower, upper = decimal_bounds(root, simplest_between(before, root), simplest_between(root, after))
                polynomial = _polynomial(root.polynomial)
                self.roots[name] = {"polynomial": polynomial, "lower": exact_text(lower), "upper": exact_text(upper)}
                self._names[root] = name

    def text(self, end: Real) -> str:
        return self._names[end] if isinstance(end, Root) else end_text(end)

    def of(self, span: Span) -> Document:
        return {"from": self.text(span.start), "to": self.text(span.end)}


class _Stretch:
    def __init__(self, problem: Problem, optima: Optima, ends: _Ends) -> None:
        self._problem = problem
        self._optima = optima
        self._ends = ends
        self._rules: dict[Rule, int] = {}

    def spelled(self) -> Document:
        optima = self._optima
        stretch = optima.stretch
        written = self._ends.of(stretch.span)
        if stretch.optima is not None:
            written["x"] = [_quotient(probability, stretch.span) for probability in stretch.x]
            written["ex_ante_proof"] = self._cells(stretch.optima, self._prices)
        written["covers"] = [self._cells(cells, self._cover) for cells in stretch.covers]
        if not optima.cells:
            return written

        lowers = merged(Cell(span, lower) for span, (lower, _) in optima.cells)
        uppers = merged(Cell(span, upper) for span, (_, upper) in optima.cells)
        lower_cells = self._cells(lowers, lambda lower, _: self._scheme(lower.scheme))
        written |= spell_symmetry(self._problem, optima.symmetry, optima.isomorphic_minors)
        if optima.moves:
            written["moves"] = [spell_move(self._problem, history, names_arrivals=False) for history in optima.moves]
        if self._rules:
            written["rules"] = [{"x": _texts(rule.x), "y": _texts(rule.weights)} for rule in self._rules]
        written["lower"] = lower_cells
        written["upper"] = self._cells(uppers, lambda upper, _: {"y": list(map(_polynomial, upper.weights))})
        return written

    def _cells(self, cells: list[Cell[W]], spell: Callable[[W, Span], Document]) -> list[Document]:
        return [self._ends.of(span) | spell(witness, span) for span, witness in cells]

    def _cover(self, cover: Cover, span: Span) -> Document:
        shares, denominator = over_one_polynomial([share for share, _ in cover], span.inside)
        names = self._problem.ground.names
        sets = [{"weight": _polynomial(share), "set": names(chosen)} for share, (_, chosen) in zip(shares, cover)]
        return {"denominator": _polynomial(denominator), "sets": sets}

    def _prices(self, optimum: Relaxed, span: Span) -> Document:
        every_price = [price for own in optimum.prices for price in own]
        numerators, denominator = over_one_polynomial(every_price, span.inside)
        spelled = map(_polynomial, numerators)
        prices = [[next(spelled) for _ in own] for own in optimum.prices]
        return {"denominator": _polynomial(denominator), "prices": prices}

    def _scheme(self, scheme: Flow | Mixture) -> Document:
        if isinstance(scheme, Flow):
            flows = ["all" if flow is None else _polynomial(flow) for flow in scheme.willing]
            return {"denominator": _polynomial(scheme.denominator), "flows": flows}
        mixture = []
        for rule, share in zip(scheme.rules, scheme.shares):
            position = self._rules.setdefault(rule, len(self._rules))
            mixture.append({"weight": _polynomial(share), "rule": position})
        return {"mixture": mixture}


def _polynomial(polynomial: fmpq_poly) -> list[str]:
    return [str(coefficient) for coefficient in polynomial.coeffs()]


def _quotient(function: RationalFunction, span: Span) -> Document:
    numerator, denominator = function.whole_coefficients(span.inside)
    return {"numerator": _texts(numerator), "denominator": _texts(denominator)}


def _quotients(figures: Figures, span: Span) -> Document:
    return {name: _quotient(figure, span) for name, figure in figures.items()}


def _texts(numbers: Iterable[Fraction | int]) -> list[str]:
    return [exact_text(number) for number in numbers]
