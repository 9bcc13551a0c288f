"""From a document to a `Problem`: the constraint, then x and y or the values, then the orders."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import chain
from typing import Any, NamedTuple

from exact_ocrs.arithmetic.rational_formulas import UndeclaredName
from exact_ocrs.arithmetic.rationals import abridged, exact_text, read_integer, read_nonnegative, read_probability
from exact_ocrs.arithmetic.roots import simplest_between
from exact_ocrs.constraints.family import Family
from exact_ocrs.constraints.points import average_point, generic_point
from exact_ocrs.constraints.polytope import Decomposition, marginals
from exact_ocrs.errors import InputError, quoted
from exact_ocrs.limits import Budget
from exact_ocrs.problems.dependence import KEYS
from exact_ocrs.problems.ex_ante import Distribution, ExAnte, is_relaxed, top_quantile_value
from exact_ocrs.problems.fields import Document, is_list, is_series, read_list, read_sequence, read_table, read_word
from exact_ocrs.problems.ground import Ground
from exact_ocrs.problems.identical import symmetric_ex_ante
from exact_ocrs.problems.labels import read_text
from exact_ocrs.problems.parametric import Parameter
from exact_ocrs.problems.problem import Order, Problem, spell_decomposition
from exact_ocrs.reading.admission import admit, parts_of, require_marginals
from exact_ocrs.reading.batches import read_batches
from exact_ocrs.reading.copies import read_values
from exact_ocrs.reading.dependence import Outcomes, read_dependence, read_joint, require_compatible, x_of_joint
from exact_ocrs.reading.elements import ROW_KEYS, VECTOR_KEYS
from exact_ocrs.reading.kinds import read_constraint
from exact_ocrs.reading.parameter import read_parameter
from exact_ocrs.reading.weighted import read_decomposition, read_distribution, read_orders

_KEYS_FOR_ANY_POINT = ("name", "order", "orders", "relaxation", "batches", "exclusive")


class _Point(NamedTuple):
    """x and y, with the values and their relaxation if they came from those. `keys` is their standard spelling."""

    keys: Document
    x: list[Fraction]
    y: list[Fraction] | None = None
    values: list[Distribution] | None = None
    ex_ante: ExAnte | None = None


def read_problem(keys: Mapping[str, Any], budget: Budget | None = None) -> Problem:
    """Validate a document, and decide exactly that its x is admissible.

    >>> read_problem({"kind": "uniform", "rank": 1, "x": [0.5, "25%"]}).document["x"]
    ['1/2', '1/4']
    """
    budget = budget or Budget()
    table = with_lists_read(read_table(keys, "instance"))
    if "parameter" in table:
        raise needs_a_value(read_parameter(table["parameter"]))
    ground, family, document = read_constraint(table)
    if "name" in table:
        document = {"name": read_text(table["name"], "name")} | document
    relaxation = _read_flag(table.get("relaxation", False), "relaxation")
    if relaxation:
        document["relaxation"] = True
    parts = parts_of(family, relaxation)
    own_decomposition = None
    if "decomposition" in table:
        own_decomposition = read_decomposition(table["decomposition"], ground, family)

    require_one_point(table)
    try:
        joint = read_joint(table.get("joint", []), ground)
        if "values" in table:
            point = _point_of_values(table, ground, parts, relaxation, own_decomposition, budget)
        else:
            point = _given_point(table, ground, family, joint, budget)
    except UndeclaredName as error:
        raise InputError(f"{error}; to name a parameter, declare it, as with --parameter eps=0..1") from None
    document |= point.keys

    order = tuple(range(ground.size))
    if "order" in table:
        order = ground.read_order(table["order"], "order")
    batches = None
    if "batches" in table:
        batches = read_batches(table["batches"], ground, document, order if "order" in table else None)
        order = tuple(chain.from_iterable(batches))
    document["order"] = ground.in_order(order)
    orders = None
    if "orders" in table:
        orders = read_orders(table["orders"], ground)
        document["orders"] = _spell_orders(ground, orders)
    dependence, dependence_keys = read_dependence(table, ground, point.x, order, batches, joint)
    document |= dependence_keys

    if own_decomposition is None:
        decompositions = admit(ground, family, relaxation, point.x, budget)
    else:
        require_marginals(ground, own_decomposition, point.x)
        document["decomposition"] = spell_decomposition(ground, own_decomposition)
        decompositions = [own_decomposition for part in parts if not is_relaxed(part, relaxation)]
    return Problem(
        document=document,
        ground=ground,
        family=family,
        x=point.x,
        y=point.y,
        values=point.values,
        ex_ante=point.ex_ante,
        order=order,
        orders=orders,
        decompositions=decompositions,
        dependence=dependence,
    )


def needs_a_value(parameter: Parameter) -> InputError:
    """The error for an instance with a parameter, where one point is needed."""
    example = f"{parameter.name}={abridged(simplest_between(parameter.start, parameter.end))}"
    return InputError(
        f"the instance has a parameter, {parameter}, and this needs one value of it; "
        f"give --at {example}, or in Python the instance's .at({example!r})"
    )


def require_one_point(table: Document) -> None:
    """Refuse a document that has neither x nor values nor laws that could give x, or has keys that clash."""
    require_compatible(table)
    if "values" in table and ("x" in table or "y" in table):
        raise InputError("values: it stands in place of x and y, so give one or the other")
    if "values" not in table and "x" not in table and "joint" not in table:
        raise InputError("instance: the key 'x' is missing; give it, or 'values', or a flag such as --x 1/2")


def without_point(document: Document) -> Document:
    """The constraint with its orders, at x = 0. Whatever the document says of x and values is ignored.

    Batches and exclusive sets stay, since they have a meaning at every x. Laws have none, and are refused.
    """
    if "joint" in document:
        raise InputError("joint: its laws fix x, so it does not go with a question in which x varies")
    return constraint_at_zero(document)


def constraint_at_zero(document: Document) -> Document:
    """The same for a caller that sees to `joint` itself."""
    _, _, keys = read_constraint(document)
    kept = {key: document[key] for key in _KEYS_FOR_ANY_POINT if key in document}
    return keys | kept | {"x": 0}


def read_point_name(value: object) -> str | None:
    """The standard spelling of `average` or `generic:SEED`, and None for anything else."""
    if not isinstance(value, str):
        return None
    word = read_word(value, "point")
    if word == "average":
        return word
    if word == "generic":
        return "generic:0"
    if word.startswith("generic:"):
        seed = read_integer(word.removeprefix("generic:"), "the seed of a generic point")
        return f"generic:{seed}"
    return None


def with_lists_read(table: Document) -> Document:
    """An iterator can be read only once. The constraint's own lists go first, so that a size is blamed on them."""
    lists = {}
    for key in (*ROW_KEYS, *VECTOR_KEYS):
        if is_list(table.get(key)) and not is_series(table[key]):
            lists[key] = read_sequence(table[key], key)
    for key in KEYS:
        if isinstance(table.get(key), Iterator):
            lists[key] = read_list(table[key], key)
    return table | lists


def _given_point(table: Document, ground: Ground, family: Family, joint: list[Outcomes], budget: Budget) -> _Point:
    x = _read_x(table["x"], ground, family, budget) if "x" in table else x_of_joint(joint, ground)
    keys = {"x": list(map(exact_text, x))}
    if "y" not in table:
        return _Point(keys, x)
    y = ground.read_each(table["y"], "y", read_nonnegative)
    keys["y"] = list(map(exact_text, y))
    return _Point(keys, x, y)


def _read_x(value: object, ground: Ground, family: Family, budget: Budget) -> list[Fraction]:
    name = read_point_name(value)
    if name == "average":
        return average_point(family, budget)
    if name is not None:
        seed = int(name.removeprefix("generic:"))
        return marginals(ground.size, generic_point(family, seed))
    if _looks_like_a_name(value):
        raise InputError(f"x: expected numbers, 'average' or 'generic:SEED', found {quoted(value)}")
    return ground.read_each(value, "x", read_probability)


def _looks_like_a_name(value: object) -> bool:
    """Short words, such as nan and inf, were rather meant as numbers."""
    if not isinstance(value, str) or len(value) <= 3:
        return False
    word, _, _ = value.strip().partition(":")
    return word.isalpha()


def _point_of_values(
    table: Document,
    ground: Ground,
    parts: list[Family],
    relaxation: bool,
    own_decomposition: Decomposition | None,
    budget: Budget,
) -> _Point:
    """An optimum of the ex-ante relaxation. The user's own decomposition chooses among several."""
    values = read_values(table["values"], ground, read_distribution)
    ex_ante = symmetric_ex_ante(parts, relaxation, values, budget)
    x = ex_ante.x if own_decomposition is None else marginals(ground.size, own_decomposition)
    y = list(map(top_quantile_value, values, x))
    reached = sum((probability * value for probability, value in zip(x, y)), Fraction(0))
    if reached != ex_ante.value:
        raise InputError(
            f"decomposition: its marginals reach {abridged(reached)} in the ex-ante relaxation, "
            f"whose optimum is {abridged(ex_ante.value)}"
        )
    keys = {"values": [_spell_distribution(distribution) for distribution in values]}
    return _Point(keys, x, y, values, ex_ante)


def _spell_distribution(distribution: Distribution) -> list[list[str]]:
    return [[exact_text(value), exact_text(probability)] for value, probability in distribution]


def _spell_orders(ground: Ground, orders: list[tuple[Fraction, Order]]) -> list[Document]:
    return [{"weight": exact_text(share), "order": ground.in_order(order)} for share, order in orders]


def _read_flag(value: object, place: str) -> bool:
    word = str(value).strip().lower() if isinstance(value, str | bool) else ""
    if word not in ("true", "false"):
        raise InputError(f"{place}: expected true or false, found {quoted(value)}")
    return word == "true"
