"""The key `hardest`: an admissible point, with weights that bound the infimum from above."""

from fractions import Fraction
from typing import NamedTuple

from ...core.admissibility import Evidence, require_admissible
from ...core.duality import Weights
from ...core.problem import Problem
from ...core.rationals import show
from ...core.sets import Order
from ...errors import require
from ...models._covering import Covering
from ...reading.elements import read_sequence, read_vector
from ...reading.point import read_decomposition
from ...reading.shapes import Json, listed, table


class Hardest(NamedTuple):
    """Only the `elements` take part. They arrive in that order, if the model chooses one."""

    elements: Order
    problem: Problem
    z: Weights
    written: Json


def read_hardest(covering: Covering, written: Json) -> Hardest:
    """The point, once it is shown to be admissible, and to be a limit of points at which all its elements are live."""
    constraint = covering.constraint
    keys = table(written, "it", f"elements x z decompositions {covering.hardest_keys}")
    elements = read_sequence(constraint.elements, keys["elements"], "elements")
    x = read_vector(constraint.elements, keys["x"], "x", 1)
    z = covering.read_z(keys["z"])
    entries = listed(keys["decompositions"], "decompositions", len(constraint.hulls()))
    decompositions = [read_decomposition(constraint.elements, entry) for entry in entries]
    problem = Problem(constraint, x, None, decompositions)

    for i in elements:
        name = constraint.elements.labels[i]
        require(constraint.family.feasible(1 << i), f"the loop {name[:60]!r} cannot take part, or have a weight")
    require(set(problem.live) <= set(elements), "x is positive on an element that does not take part")
    require_admissible(problem, Evidence(own_decomposition=None, prices=None))
    return Hardest(elements, problem, z, keys)


def require_upper_bound(covering: Covering, hardest: Hardest, stated: Fraction) -> None:
    """Reject the certificate unless the weights give just the stated bound."""
    proved = covering.upper_bound(hardest.elements, hardest.problem.x, hardest.z, hardest.written)
    require(stated == proved, f"the stated upper bound is {show(stated)}, but the weights z give {show(proved)}")
