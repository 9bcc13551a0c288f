"""The result of `solve`, and of `evaluate` for best-online, on an instance with a parameter."""

from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, partial
from pathlib import Path
from typing import Any

from exact_ocrs.arithmetic.algebraic import value_at
from exact_ocrs.arithmetic.rational_functions import RationalFunction
from exact_ocrs.errors import InputError
from exact_ocrs.instances.instance import Instance
from exact_ocrs.models import MODELS
from exact_ocrs.parametric.cells import Cell, Span
from exact_ocrs.parametric.piecewise import PiecewiseFunction
from exact_ocrs.presentation import page
from exact_ocrs.presentation import piecewise as shown
from exact_ocrs.presentation.columns import Table
from exact_ocrs.presentation.numbers import in_full
from exact_ocrs.presentation.summary import Fact, Summary
from exact_ocrs.problems.fields import Document
from exact_ocrs.problems.parametric import Parameter
from exact_ocrs.reading.parameter import read_value
from exact_ocrs.results.quantities import QUANTITIES
from exact_ocrs.results.result import Certified
from exact_ocrs.results.valued import description
from exact_ocrs.storage import FilePath, write_whole

# On each interval, the x and the y that `values` give.
ExAnteCells = list[Cell[tuple[list[RationalFunction], list[RationalFunction]]]]

_PLOT_FORMATS = ("svg", "pdf", "png")
_LONGEST_IN_A_HEADLINE = 45
_MOST_PIECES_SHOWN = 16


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Piecewise(Certified):
    """The best selectability as a function of the instance's parameter. Call it for its value at one point.

    From `evaluate` it is a ratio of the `algorithm`, and `quantity` says which. Read that for c below.

    >>> from exact_ocrs import Instance, solve
    >>> c = solve(Instance("uniform:1,2", parameter="eps=0..1", x=["1 - eps", "eps"]))
    >>> c, c("1/10")
    (<Piecewise: best selectability: c = 1/(2 - eps) for 0 < eps < 1>, Fraction(10, 19))
    """

    instance: Instance
    arrival: str
    certificate: Document
    quantity: str = "value"
    algorithm: str | None = None
    _parameter: Parameter
    _function: PiecewiseFunction
    _ex_ante: ExAnteCells | None = None
    _figures: dict[str, PiecewiseFunction] = field(default_factory=dict)

    def __call__(self, at: Any) -> Fraction:
        return self._function(read_value(at, self._parameter))

    @property
    def parameter(self) -> Document:
        """Its `name`, and its range as `from` and `to`.

        >>> from exact_ocrs import Instance, solve
        >>> c = solve(Instance("uniform:1,2", parameter="eps=0..1", x=["1 - eps", "eps"]))
        >>> c.parameter
        {'name': 'eps', 'from': Fraction(0, 1), 'to': Fraction(1, 1)}
        """
        return {"name": self._parameter.name, "from": self._parameter.start, "to": self._parameter.end}

    @cached_property
    def pieces(self) -> list[Document]:
        """c is each `formula` between `from` and `to`. Its `numerator` and `denominator` have the lowest power first.

        An irrational end is an `Enclosure` with the `polynomial` of which it is a root. An infinite one is a float.

        >>> from exact_ocrs import Instance, solve
        >>> c = solve(Instance("uniform:1,2", parameter="eps=0..1", x=["1 - eps", "eps"]))
        >>> (piece,) = c.pieces
        >>> piece["formula"], piece["numerator"], piece["denominator"]
        ('1/(2 - eps)', [1], [2, -1])
        """
        return self._pieces_of(self._function)

    @property
    def exceptions(self) -> list[Document]:
        """Each point `at` which c jumps, with its `value` there. Where else two pieces meet, both give c.

        >>> from exact_ocrs import Instance, solve
        >>> c = solve(Instance("uniform:1,2", parameter="eps=0..1", x=["1 - eps", "eps"]))
        >>> c.exceptions
        []
        """
        return _exceptions_of(self._function)

    @property
    def limits(self) -> dict[str, Fraction]:
        """What c tends to at each end of the range.

        >>> from exact_ocrs import Instance, solve
        >>> c = solve(Instance("uniform:1,2", parameter="eps=0..1", x=["1 - eps", "eps"]))
        >>> c.limits
        {'from': Fraction(1, 2), 'to': Fraction(1, 1)}
        """
        return _limits_of(self._function)

    @property
    def figures(self) -> Document | None:
        """From `evaluate`: the `pieces` of the expected value, its yardsticks and its ratios, by name.

        A ratio has its `exceptions` and `limits` too.

        >>> from exact_ocrs import Instance, evaluate
        >>> values = [{1: 1}, {"1/eps": "eps", 0: "1 - eps"}]
        >>> ratio = evaluate(Instance(kind="uniform", rank=1, parameter="eps=0..1", values=values), "best-online")
        >>> ratio.figures["prophet"]["pieces"][0]["formula"]
        '2 - eps'
        """
        figures: Document = {}
        for name, function in self._figures.items():
            figures[name] = {"pieces": self._pieces_of(function)}
            if name.endswith("ratio"):
                figures[name] |= {"exceptions": _exceptions_of(function), "limits": _limits_of(function)}
        return figures or None

    @property
    def ex_ante(self) -> list[Document] | None:
        """With `values`: the formulas of `x` and `y` by label, on each interval between `from` and `to`.

        >>> from exact_ocrs import Instance, solve
        >>> values = [{1: 1}, {"1/eps": "eps", 0: "1 - eps"}]
        >>> solve(Instance(kind="uniform", rank=1, parameter="eps=0..1", values=values)).ex_ante[0]["x"]
        {'1': '1 - eps', '2': 'eps'}
        """
        if self._ex_ante is None:
            return None
        cells = []
        for span, (x, y) in self._ex_ante:
            cells.append(_ends(span) | {"x": self._by_label(span, x), "y": self._by_label(span, y)})
        return cells

    def to_sympy(self, symbol: Any = None) -> Any:
        """c as a SymPy expression, which holds inside the range. The `symbol` is by default a plain one of its name.

        >>> from exact_ocrs import Instance, solve
        >>> c = solve(Instance("uniform:1,2", parameter="eps=0..1", x=["1 - eps", "eps"]))
        >>> c.to_sympy()
        1/(2 - eps)
        """
        return shown.to_sympy(self._function, self._parameter.name, symbol)

    _sympy_ = to_sympy

    def latex(self) -> str:
        r"""c for use in a formula. Several pieces make a `cases` environment, which needs amsmath.

        >>> from exact_ocrs import Instance, solve
        >>> c = solve(Instance("uniform:1,2", parameter="eps=0..1", x=["1 - eps", "eps"]))
        >>> print(c.latex())
        \frac{1}{2 - \varepsilon}
        """
        return shown.latex(self._function, self._parameter.name)

    def plot(self, path: FilePath) -> None:
        """Draw c against the parameter, in a file that ends in .svg, .pdf or .png. Needs the `plot` extra.

        >>> import tempfile
        >>> from exact_ocrs import Instance, solve
        >>> c = solve(Instance("uniform:1,2", parameter="eps=0..1", x=["1 - eps", "eps"]))
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     c.plot(f"{folder}/c.svg")
        """
        from exact_ocrs.presentation.figures import drawn

        write_whole(path, drawn(self._draw, plot_format(path)))

    def _draw(self, axes: Any) -> None:
        from exact_ocrs.presentation.figures import curves

        draw = partial(curves.draw, axes, self._parameter.name, {self.arrival: self._function})
        if self.algorithm is not None:
            draw = partial(draw, quantity=f"{self.algorithm}: {QUANTITIES[self.quantity]}")
        draw()

    def _repr_html_(self) -> str:
        from exact_ocrs.presentation.figures import curves, figure_if_possible

        return super()._repr_html_() + page.figure(figure_if_possible(self._draw), curves.CAPTION)

    def _pieces_of(self, function: PiecewiseFunction) -> list[Document]:
        pieces = []
        for piece in function.pieces:
            quotient = shown.quotient(piece, self._parameter.name)
            parts = {"formula": quotient.text(), "numerator": quotient.numerator, "denominator": quotient.denominator}
            pieces.append(_ends(piece.span) | parts)
        return pieces

    def _by_label(self, span: Span, functions: list[RationalFunction]) -> dict[str, str]:
        texts = [shown.quotient(Cell(span, function), self._parameter.name).text() for function in functions]
        return self.instance._meaning.ground.by_label(texts)

    def _short_formula(self) -> str | None:
        """The one formula, if there is one and a headline can hold it."""
        first, *others = self.pieces
        return first["formula"] if not others and len(first["formula"]) <= _LONGEST_IN_A_HEADLINE else None

    def _count(self) -> str:
        return "one long formula" if len(self.pieces) == 1 else f"{len(self.pieces):,} pieces"

    def _in_brief(self) -> str:
        symbol = QUANTITIES[self.quantity]
        if self._short_formula():
            return f"{symbol} = {self._short_formula()} for {self._parameter}"
        return f"{symbol} has {self._count()} for {self._parameter}"

    def _figure_in_brief(self, function: PiecewiseFunction) -> str:
        first, *others = self._pieces_of(function)
        if others:
            return f"{len(function.pieces):,} pieces, which --json gives under figures"
        if len(first["formula"]) > 2 * _LONGEST_IN_A_HEADLINE:
            return "one long formula, which --json gives under figures"
        return str(first["formula"])

    def _summary(self) -> Summary:
        name = self._parameter.name
        symbol = QUANTITIES[self.quantity]
        facts: list[Fact] = []
        for end, limit in zip((self._parameter.start, self._parameter.end), self._function.limits()):
            facts.append((f"as {name} -> {shown.end_in_brief(end)}", f"{symbol} -> {in_full(limit)}"))
        for exception in self.exceptions:
            facts.append(("jump", f"{symbol} = {in_full(exception['value'])} at {name} = {in_full(exception['at'])}"))
        facts.append(("model", f"{self.arrival}: {MODELS[self.arrival].meaning}"))
        facts.append(("instance", description(self.certificate["instance"])))
        if self._ex_ante is not None:
            facts.append(("x", self._x_in_brief()))
        for figure, function in self._figures.items():
            facts.append((figure.replace("_", " "), self._figure_in_brief(function)))
        reason = "by backward induction" if self.algorithm else "a scheme reaches it, and the dual weights forbid more"
        facts.append(("evidence", f"exact, for every value: {reason}"))
        if len(self.pieces) > _MOST_PIECES_SHOWN:
            facts.append(("pieces", f"the first and the last {_MOST_PIECES_SHOWN // 2} are below; --json has all"))
        headline = f"{self.algorithm or 'best selectability'}: {self._in_brief()}"
        return Summary(headline, facts, () if self._short_formula() else self._table())

    def _x_in_brief(self) -> str:
        first, *others = self.ex_ante or []
        point = ", ".join(first["x"].values())
        if others or len(point) > 2 * _LONGEST_IN_A_HEADLINE:
            return "one optimum of the ex-ante relaxation, which --json gives under ex_ante"
        return f"({point}), one optimum of the ex-ante relaxation"

    def _table(self) -> Table:
        rows = shown.rows(self._function, self._parameter.name)
        if len(rows) > _MOST_PIECES_SHOWN:
            half = _MOST_PIECES_SHOWN // 2
            rows = [*rows[:half], ["...", "...", "..."], *rows[-half:]]
        return [["from", "to", QUANTITIES[self.quantity]], *rows]

    def _fields(self) -> Document:
        fields = {
            "arrival": self.arrival,
            "algorithm": self.algorithm,
            "quantity": None if self.algorithm is None else self.quantity,
            "parameter": self.parameter,
            "pieces": self.pieces,
            "exceptions": self.exceptions,
            "limits": self.limits,
            "ex_ante": self.ex_ante,
            "figures": self.figures,
        }
        return dict(shown.with_ends_spelled(fields))


def plot_format(path: FilePath) -> str:
    """The format that a plot's file name asks for."""
    format = Path(path).suffix.lower().removeprefix(".")
    if format not in _PLOT_FORMATS:
        raise InputError("plot: the file's name must end in .svg, .pdf or .png")
    return format


def _exceptions_of(function: PiecewiseFunction) -> list[Document]:
    return [{"at": shown.number(point), "value": value_at(formula, point)} for point, formula in function.exceptions]


def _limits_of(function: PiecewiseFunction) -> dict[str, Fraction]:
    return dict(zip(("from", "to"), function.limits()))


def _ends(span: Span) -> Document:
    return {"from": shown.number(span.start), "to": shown.number(span.end)}
