"""A ratio of the best online algorithm at every value of a parameter. docs/parameter-certificates.md has the proof.

Inside each cell, the expected value and its yardsticks are computed afresh as quotients. All three are continuous in
the whole range. So at the point where a cell starts they are that cell's quotients too, and the ratio there follows.
"""

from itertools import permutations
from math import factorial

from ..algorithms.best_online import BestOnline
from ..core.constraint import Constraint
from ..core.graphs import Graph
from ..core.symmetry import Symmetry
from ..errors import Rejected, require, within
from ..folders import load
from ..limits import limit_states
from ..models._model import load_model
from ..models._online import GivenOrder, OnlineModel
from ..parametric.admission import Distribution, Vector, live_elements
from ..parametric.figures import Figures, can_be_positive
from ..parametric.polynomials import Quotient
from ..parametric.signs import End, Span
from ..reading.shapes import Json, having, table, word
from ..statement.wording import of_constraint
from .parameter.claims import confirmed_claim
from .parameter.formulas import read_function
from .parameter.instance import Instance, read_instance
from .parameter.points import read_x, require_covered, require_priced
from .parameter.reading import Line, read_quotient
from .parameter.statement import Statement
from .parameter.wording import of_function

# For each quantity, the key of its yardstick, and the yardstick in words.
_YARDSTICKS = {"ratio": ("ex_ante", "the ex-ante relaxation"), "prophet-ratio": ("prophet", "the prophet")}
_ONE = Quotient.of(1)


def verified_sentence(certificate: Json) -> str:
    """What the certificate proves."""
    required = "format subject instance arrival algorithm quantity pieces limits stretches"
    table(certificate, "the certificate", required, "roots exceptions claim")
    algorithm = load("algorithms", certificate["algorithm"], "the algorithm").ALGORITHM
    require(algorithm is BestOnline, "with a parameter, only the best online algorithm has certificates")
    quantity = word(certificate["quantity"], "the quantity", _YARDSTICKS)
    yardstick, yardstick_in_words = _YARDSTICKS[quantity]
    keys = having(certificate["instance"], "the instance", "parameter")
    line = Line(keys["parameter"], certificate.get("roots", {}))
    instance = read_instance(keys, line)
    statement = Statement(certificate, line)
    claim = f"; {confirmed_claim(certificate['claim'], statement, line, quantity)}" if "claim" in certificate else ""

    values = _distributions(instance, keys, line)
    graphs = _graphs(certificate["arrival"], instance.constraint, values)
    cells = _Cells(instance, values, graphs, statement, yardstick, line)
    stretch_keys = "covers cells" if instance.values is None else "covers cells x ex_ante_proof"
    stretches = line.cells(certificate["stretches"], line.range, "the stretches", stretch_keys)
    for number, (span, entry) in enumerate(stretches, 1):
        with within(f"stretch {number}"):
            cells.confirm_stretch(span, entry)
    require(all(point.start in cells.starts for point, _ in statement.exceptions), "an exception lies inside a cell")

    where = "in the relaxation" if instance.constraint.relaxed else "in the polytope"
    setting = f"On {of_constraint(instance.constraint, keys)}, with x {where} and arrival {certificate['arrival']}"
    about = f"the ratio of the best online algorithm to {yardstick_in_words}"
    return f"{setting}, {of_function(statement, line, certificate, about)}{claim}."


def _distributions(instance: Instance, keys: Json, line: Line) -> list[Distribution]:
    """The values, or else y_i with probability x_i. The stretches show that x_i is one."""
    if instance.values is not None:
        return instance.values
    require("y" in keys, "a ratio needs y or values")
    y = [read_function(written, line) for written in keys["y"]]
    return [[(value, chance), (Quotient.of(0), _ONE - chance)] for value, chance in zip(y, instance.x or [])]


def _graphs(arrival: Json, constraint: Constraint, values: list[Distribution]) -> list[Graph]:
    """That of an online model; or under `worst`, one for each order of the elements that can be worth something."""
    model = load_model(arrival)
    worth_seeing = [i for i, atoms in enumerate(values) if can_be_positive(atoms)]
    no_symmetry = Symmetry(len(values))
    if isinstance(model, OnlineModel):
        return [model.graph(constraint, worth_seeing, no_symmetry)]
    if not model.is_least_over_told_orders:
        raise Rejected("this arrival model has no certificates of a ratio with a parameter")
    limit_states(100 * len(worth_seeing) * factorial(len(worth_seeing)))
    return [GivenOrder(order).graph(constraint, worth_seeing, no_symmetry) for order in permutations(worth_seeing)]


class _Cells:
    """Confirms the statement cell by cell. `starts` are the points at which those so far have started."""

    def __init__(
        self,
        instance: Instance,
        values: list[Distribution],
        graphs: list[Graph],
        statement: Statement,
        yardstick: str,
        line: Line,
    ) -> None:
        self._instance = instance
        self._values = values
        self._statement = statement
        self._yardstick = yardstick
        self._line = line
        self._graphs = graphs
        self.starts: set[End] = set()

    def confirm_stretch(self, stretch: Span, keys: Json) -> None:
        """x is admissible, and with `values` optimal; and the statement holds in each cell, and where it starts."""
        instance = self._instance
        x = read_x(instance, stretch, keys)
        live_elements(instance.constraint, x, stretch)
        require_covered(instance.constraint, x, stretch, keys["covers"], self._line)
        if instance.values is not None:
            require_priced(instance, x, stretch, keys["ex_ante_proof"], self._line)
        cells = self._line.cells(keys["cells"], stretch, "cells", "expected_value ex_ante", "prophet")
        for number, (span, entry) in enumerate(cells, 1):
            with within(f"cell {number}"):
                figures = self._confirmed_figures(x, span, having(entry, "the cell", self._yardstick))
                expected = figures["expected_value"]
                most = figures[self._yardstick]
                self._require_ratio(expected, most, span)
                if span.start != self._line.range.start:
                    self._require_ratio(expected, most, Span(span.start, span.start))
                    self.starts.add(span.start)

    def _confirmed_figures(self, x: Vector, span: Span, keys: Json) -> dict[str, Quotient]:
        figures = Figures(self._values, span)
        found = {"expected_value": figures.best_online(self._graphs), "ex_ante": figures.top_quantiles(x)}
        if "prophet" in keys:
            found["prophet"] = figures.prophet(self._instance.constraint.family)
        stated = {}
        for name, figure in found.items():
            stated[name] = read_quotient(table(keys[name], name, "numerator denominator"), span)
            require(span.sign(stated[name] - figure) == 0, f"{name} is not what the cell says")
        return stated

    def _require_ratio(self, expected: Quotient, most: Quotient, span: Span) -> None:
        """Where there is nothing to earn, the ratio is 1."""
        has_pole = span.has_zero(expected.denominator) or span.has_zero(most.denominator)
        require(not has_pole, "a figure divides by zero where its cell starts")
        for formula in self._statement.formulas_on(span):
            if span.sign(most) == 0:
                require(span.sign(formula - _ONE) == 0, "with nothing to earn, the ratio is 1")
            else:
                require(not span.has_zero(most.numerator), "the yardstick is 0 at a point inside the cell")
                require(span.sign(formula * most - expected) == 0, "the ratio is not the formula")
