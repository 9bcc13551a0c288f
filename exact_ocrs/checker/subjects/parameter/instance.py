"""The instance of a certificate with a parameter."""

from typing import NamedTuple

from ...core.constraint import Constraint
from ...errors import require
from ...limits import MAX_LISTED
from ...parametric.admission import Distribution, Vector, require_distribution
from ...reading.constraint import read_constraint
from ...reading.shapes import Json, at_most, listed
from .formulas import read_function
from .reading import Line


class Instance(NamedTuple):
    """It has `x`, or else `values`. Nothing says yet that x is admissible."""

    constraint: Constraint
    x: Vector | None
    values: list[Distribution] | None


def read_instance(keys: Json, line: Line) -> Instance:
    """The caller has read the key `parameter`."""
    require(("x" in keys) != ("values" in keys), "the instance needs x or values")
    has_values = "values" in keys
    entries = listed(keys["values" if has_values else "x"], "x or values")
    constraint = read_constraint(keys, len(entries), "parameter values" if has_values else "parameter x y")
    if has_values:
        return Instance(constraint, None, [_distribution(atoms, line) for atoms in entries])
    for written in listed(keys["y"], "y", len(entries)) if "y" in keys else []:
        require(line.range.is_nonnegative(read_function(written, line)), "an entry of y is negative somewhere")
    return Instance(constraint, [read_function(written, line) for written in entries], None)


def _distribution(written: Json, line: Line) -> Distribution:
    atoms = []
    for atom in at_most(written, "a distribution", MAX_LISTED):
        value, probability = listed(atom, "a [value, probability] pair", 2)
        atoms.append((read_function(value, line), read_function(probability, line)))
    require_distribution(atoms, line.range)
    return atoms
