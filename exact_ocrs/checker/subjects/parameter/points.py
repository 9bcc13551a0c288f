"""The x of one stretch, once it is shown to be admissible on each of its cells."""

from ...core.constraint import Constraint
from ...errors import within
from ...parametric.admission import Vector, require_cover, require_optimal
from ...parametric.polynomials import Quotient
from ...parametric.signs import Span
from ...reading.elements import read_set
from ...reading.shapes import Json, listed, table
from .instance import Instance
from .reading import Line, read_denominator, read_polynomial, read_polynomials, read_quotient


def read_x(instance: Instance, stretch: Span, keys: Json) -> Vector:
    """The instance's own, or with `values` the stretch's."""
    if instance.x is not None:
        return instance.x
    entries = listed(keys["x"], "x", instance.constraint.elements.size)
    return [read_quotient(table(entry, "an entry of x", "numerator denominator"), stretch) for entry in entries]


def require_covered(constraint: Constraint, x: Vector, stretch: Span, written: Json, line: Line) -> None:
    """The key `covers` has cells for each hull."""
    hulls = constraint.hulls()
    for hull, cells in zip(hulls, listed(written, "covers", len(hulls))):
        for number, (span, keys) in enumerate(line.cells(cells, stretch, "a cover", "denominator sets"), 1):
            with within(f"cover, cell {number}"):
                sets = []
                for entry in listed(keys["sets"], "sets"):
                    table(entry, "a set of a cover", "weight set")
                    sets.append(
                        (read_polynomial(entry["weight"]), read_set(constraint.elements, entry["set"], "a set"))
                    )
                require_cover(hull, x, sets, read_denominator(keys, span), span)


def require_priced(instance: Instance, x: Vector, stretch: Span, written: Json, line: Line) -> None:
    """The key `ex_ante_proof` has cells with prices."""
    constraint = instance.constraint
    parts = constraint.parts()
    for number, (span, keys) in enumerate(line.cells(written, stretch, "ex_ante_proof", "denominator prices"), 1):
        with within(f"ex_ante_proof, cell {number}"):
            denominator = read_denominator(keys, span)
            prices = []
            for part, entries in zip(parts, listed(keys["prices"], "prices", len(parts))):
                inequalities = constraint.inequalities(part)
                length = len(x) if inequalities is None else len(inequalities)
                prices.append([Quotient(price, denominator) for price in read_polynomials(entries, "prices", length)])
            require_optimal(constraint, instance.values or [], x, prices, span)
