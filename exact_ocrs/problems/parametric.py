"""An instance with a parameter: a constraint, with x and y or the values as rational functions on an open range."""

from dataclasses import dataclass
from fractions import Fraction

from exact_ocrs.arithmetic.rational_functions import RationalFunction
from exact_ocrs.arithmetic.rationals import exact_text
from exact_ocrs.constraints.family import Family
from exact_ocrs.problems.fields import Document
from exact_ocrs.problems.ground import Ground
from exact_ocrs.problems.problem import Order

# Pairs of a value and its probability, as the user listed them.
Atoms = list[tuple[RationalFunction, RationalFunction]]
# A law of `joint`: pairs of a probability and an active set, as the user listed them.
Chances = list[tuple[RationalFunction, int]]


@dataclass(frozen=True)
class Parameter:
    """Its range is the open interval from `start` to `end`. An infinite end is a float.

    >>> str(Parameter("eps", Fraction(0), Fraction(1)))
    '0 < eps < 1'
    """

    name: str
    start: Fraction | float
    end: Fraction | float

    def __str__(self) -> str:
        return f"{end_text(self.start)} < {self.name} < {end_text(self.end)}"

    def spelled(self) -> Document:
        """The parameter as a file holds it."""
        return {"name": self.name, "from": end_text(self.start), "to": end_text(self.end)}


def end_text(end: Fraction | float) -> str:
    """A rational, `inf` or `-inf`."""
    return exact_text(end) if isinstance(end, Fraction) else str(end)


@dataclass(frozen=True)
class ParametricProblem:
    """It has `x`, and perhaps `y`; or else `values`. The laws of `joint` may stand for `x`.

    Each function has a value throughout the range. Whether those are admissible is not yet known. That is decided at
    one value, or by `parametric/` for them all.
    """

    document: Document
    parameter: Parameter
    ground: Ground
    family: Family
    x: list[RationalFunction] | None
    y: list[RationalFunction] | None
    values: list[Atoms] | None
    order: Order
    orders: list[tuple[Fraction, Order]] | None
    joint: list[Chances] | None = None

    def document_at(self, value: Fraction) -> Document:
        """The keys of the ordinary instance at a value in the range."""
        document = {key: entry for key, entry in self.document.items() if key != "parameter"}
        for key, functions in (("x", self.x), ("y", self.y)):
            if functions is not None:
                document[key] = [function(value) for function in functions]
        if self.values is not None:
            document["values"] = [_atoms_at(atoms, value) for atoms in self.values]
        if self.joint is not None:
            document["joint"] = [self._law_at(law, value) for law in self.joint]
        return document

    def _law_at(self, law: Chances, value: Fraction) -> list[Document]:
        return [{"weight": weight(value), "set": self.ground.names(active)} for weight, active in law]


def _atoms_at(atoms: Atoms, point: Fraction) -> list[list[Fraction]]:
    return [[value(point), probability(point)] for value, probability in atoms]
