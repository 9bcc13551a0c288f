"""The keys `batches`, `exclusive` and `joint` of an instance."""

from fractions import Fraction
from itertools import chain

from ..core.constraint import Constraint, Elements
from ..core.dependence import Dependence, Law, exclusive_law
from ..core.rationals import show, total
from ..core.sets import Order, mask_of, members
from ..errors import require
from ..limits import MAX_LISTED
from .elements import read_sequence, read_set
from .numbers import mixture
from .shapes import Json, at_most

KEYS = ("batches", "exclusive", "joint")


def read_dependence(constraint: Constraint, instance: Json, x: list[Fraction]) -> Dependence | None:
    """None if the instance has none of the keys."""
    keys = tuple(key for key in KEYS if key in instance)
    if not keys:
        return None
    elements = constraint.elements
    require("values" not in instance or keys == ("batches",), "values do not go with exclusive or joint")

    batches: tuple[Order, ...] = tuple((i,) for i in constraint.order)
    if "batches" in instance:
        require("orders" not in instance, "orders do not go with batches")
        batches = _batches(constraint, instance["batches"])

    laws = [_exclusive(elements, each, x) for each in at_most(instance.get("exclusive", []), "exclusive", MAX_LISTED)]
    laws += [_joint(elements, each, x) for each in at_most(instance.get("joint", []), "joint", MAX_LISTED)]
    named = 0
    for law in laws:
        require(not named & law.elements, "an element is in two exclusive sets or laws")
        named |= law.elements
    return Dependence(keys, batches, tuple(law for law in laws if law.elements))


def _batches(constraint: Constraint, written: Json) -> tuple[Order, ...]:
    elements = constraint.elements
    batches = [read_sequence(elements, each, "a batch") for each in at_most(written, "batches", MAX_LISTED)]
    in_a_row = tuple(chain.from_iterable(batches))
    require(sorted(in_a_row) == list(range(elements.size)), "the batches are no partition of the elements")
    require(in_a_row == constraint.order, "the instance's order is not that of its batches")
    return tuple(batch for batch in batches if batch)


def _exclusive(elements: Elements, written: Json, x: list[Fraction]) -> Law:
    group = read_set(elements, written, "an exclusive set")
    mass = total(x[i] for i in members(group))
    require(mass <= 1, f"x sums to {show(mass)} on an exclusive set, which is over 1")
    return exclusive_law(group, x)


def _joint(elements: Elements, written: Json, x: list[Fraction]) -> Law:
    weights: dict[int, Fraction] = {}
    for weight, entry in mixture(at_most(written, "a law", MAX_LISTED), "a law", "set"):
        active = read_set(elements, entry["set"], "a set of a law")
        weights[active] = weights.get(active, 0) + weight
    named = mask_of(i for active in weights for i in members(active))
    law = Law(named, tuple((weight, active) for active, weight in weights.items() if weight))
    for i in members(named):
        chance = law.chance(i)
        require(chance == x[i], f"a law makes an element active with probability {show(chance)}, not {show(x[i])}")
    return law
