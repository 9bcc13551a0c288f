"""The keys `batches`, `exclusive` and `joint`: who arrives together, and who is active together."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import chain
from typing import Any

from exact_ocrs.arithmetic.rationals import abridged
from exact_ocrs.constraints.polytope import marginals
from exact_ocrs.constraints.sets import mask_of, members
from exact_ocrs.errors import InputError, note, quoted
from exact_ocrs.problems.dependence import KEYS, Dependence, Law
from exact_ocrs.problems.fields import Document, is_list, read_list, read_word
from exact_ocrs.problems.ground import Ground
from exact_ocrs.problems.problem import Order, spell_decomposition
from exact_ocrs.reading.batches import Batches, require_disjoint
from exact_ocrs.reading.weighted import read_mixture

# Pairs of a probability and an active set.
Outcomes = list[tuple[Fraction, int]]


def require_compatible(table: Document) -> None:
    """Refuse the keys that have no one meaning together."""
    for key in ("exclusive", "joint"):
        if key in table and "values" in table:
            raise InputError(
                f"{key}: it says which elements are active together, but `values` are independent of each other; "
                "give x and y in place of values"
            )
    if "batches" in table and "orders" in table:
        raise InputError("orders: they are orders of single elements, and do not go with `batches`")


def note_decomposition_is_no_law(document: Document) -> None:
    """A decomposition is written just as a law is, and could be taken for one."""
    if "decomposition" not in document:
        return
    others = " outside the laws and exclusive sets" if "joint" in document or "exclusive" in document else ""
    note(
        f"decomposition: it only shows that x is in the polytope, and the activations{others} stay independent; "
        "a distribution of the active set goes under `joint`"
    )


def read_dependence(
    table: Document, ground: Ground, x: list[Fraction], order: Order, batches: Batches | None, joint: list[Outcomes]
) -> tuple[Dependence | None, Document]:
    """What the three keys mean at this x, and their standard spelling. `batches` and `joint` have been read."""
    keys = tuple(key for key in KEYS if key in table)
    if not keys:
        return None, {}
    document: Document = {}
    if batches is not None:
        document["batches"] = [ground.in_order(batch) for batch in batches]

    exclusive = []
    if "exclusive" in table:
        exclusive = _read_exclusive(table["exclusive"], ground, batches)
        document["exclusive"] = [ground.names(group) for group in exclusive]
    if "joint" in table:
        document["joint"] = [spell_decomposition(ground, outcomes) for outcomes in joint]

    _require_apart(ground, exclusive, joint)
    laws = [_exclusive_law(ground, group, x, place) for place, group in _numbered("exclusive, set", exclusive)]
    laws += [_joint_law(ground, outcomes, x, place) for place, outcomes in _numbered("joint, law", joint)]
    arrivals = tuple((i,) for i in order) if batches is None else batches
    return Dependence(keys, arrivals, tuple(law for law in laws if law.elements)), document


def laws_of(given: object) -> list[tuple[str, Any]]:
    """The laws under `joint`, each after its place. A single law need not be wrapped in a list."""
    laws = read_list(given, "joint")
    is_one_law = laws and all(isinstance(entry, Mapping) for entry in laws)
    return _numbered("joint, law", [laws] if is_one_law else laws)


def read_joint(given: object, ground: Ground) -> list[Outcomes]:
    """Each law's different sets with their weights. A set of weight 0 stays, since it names its elements."""
    laws = []
    for place, law in laws_of(given):
        weights: dict[int, Fraction] = {}
        for weight, listed, entry_place in read_mixture(law, place, "set"):
            chosen = ground.read_set(listed, entry_place)
            weights[chosen] = weights.get(chosen, 0) + weight
        laws.append([(weight, chosen) for chosen, weight in weights.items()])
    return laws


def x_of_joint(joint: list[Outcomes], ground: Ground) -> list[Fraction]:
    """The x that the laws give, if they name every element."""
    _require_apart(ground, [], joint)
    outcomes = list(chain.from_iterable(joint))
    require_all_named(ground, _named(outcomes))
    return marginals(ground.size, outcomes)


def require_all_named(ground: Ground, named: int) -> None:
    """Without x, the laws must name every element."""
    unnamed = mask_of(range(ground.size)) & ~named
    if unnamed:
        raise InputError(f"instance: the key 'x' is missing, and no law of `joint` names {ground.braces(unnamed)}")


def _require_apart(ground: Ground, exclusive: list[int], joint: list[Outcomes]) -> None:
    groups = _numbered("exclusive, set", exclusive) + _numbered("joint, law", [_named(each) for each in joint])
    require_disjoint(ground, groups, "an element can be in only one exclusive set or law")


def _read_exclusive(given: object, ground: Ground, batches: Batches | None) -> list[int]:
    if is_list(given):
        listed = _numbered("exclusive, set", read_list(given, "exclusive"))
        return [ground.read_set(group, place) for place, group in listed]
    if not isinstance(given, str) or read_word(given, "exclusive") != "batches":
        raise InputError(f"exclusive: expected a list of sets or 'batches', found {quoted(given)}")
    if batches is None:
        raise InputError("exclusive: 'batches' makes each batch exclusive, but the key 'batches' is missing")
    return [mask_of(batch) for batch in batches]


def _exclusive_law(ground: Ground, group: int, x: list[Fraction], place: str) -> Law:
    total = sum((x[i] for i in members(group)), Fraction(0))
    if total > 1:
        raise InputError(
            f"{place}: at most one of {ground.braces(group)} is active, but their x sum to {abridged(total)}, over 1"
        )
    outcomes = [(1 - total, 0), *((x[i], 1 << i) for i in members(group))]
    return Law(group, _possible(outcomes))


def _joint_law(ground: Ground, outcomes: Outcomes, x: list[Fraction], place: str) -> Law:
    named = _named(outcomes)
    chances = marginals(ground.size, outcomes)
    for i in members(named):
        if chances[i] != x[i]:
            raise InputError(
                f"{place}: it makes element {quoted(ground.labels[i])} active with probability "
                f"{abridged(chances[i])}, but its x is {abridged(x[i])}"
            )
    return Law(named, _possible(outcomes))


def _possible(outcomes: Outcomes) -> tuple[tuple[Fraction, int], ...]:
    return tuple((weight, chosen) for weight, chosen in outcomes if weight)


def _named(outcomes: Outcomes) -> int:
    return mask_of({i for _, chosen in outcomes for i in members(chosen)})


def _numbered(what: str, entries: Sequence[Any]) -> list[tuple[str, Any]]:
    """Each entry with its place."""
    return [(f"{what} {number}", entry) for number, entry in enumerate(entries, 1)]
