"""The keys beside the constraint: x or values, y, orders and a decomposition, and that x is admissible."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from exact_ocrs.arithmetic.rationals import (
    abridged,
    exact_text,
    read_integer,
    read_nonnegative,
    read_probability,
    require_total_one,
)
from exact_ocrs.constraints.family import Family
from exact_ocrs.constraints.packing import Inequality, Packing
from exact_ocrs.constraints.points import average_point, generic_point
from exact_ocrs.constraints.polytope import Decomposition, decompose, first_violated, marginals, relaxed_parts
from exact_ocrs.errors import InputError, quoted
from exact_ocrs.limits import Budget
from exact_ocrs.problems.ex_ante import Distribution, is_relaxed, solve_ex_ante, top_quantile_value
from exact_ocrs.problems.fields import is_list, is_series, read_list, read_sequence, read_table, read_word, require_keys
from exact_ocrs.problems.ground import Ground
from exact_ocrs.problems.labels import read_text
from exact_ocrs.problems.problem import Order, Problem, spell_decomposition
from exact_ocrs.reading.elements import ROW_KEYS, VECTOR_KEYS
from exact_ocrs.reading.kinds import read_constraint


def read_problem(keys: Mapping[str, Any], budget: Budget | None = None) -> Problem:
    """Validate a document, and decide exactly that its x is admissible."""
    budget = budget or Budget()
    table = read_table(keys, "instance")
    # An iterator can be read only once. The constraint's own lists go first, so that a size is blamed on them.
    for key in (*ROW_KEYS, *VECTOR_KEYS):
        if is_list(table.get(key)) and not is_series(table[key]):
            table[key] = read_sequence(table[key], key)
    ground, family, document = read_constraint(table)
    if "name" in table:
        document = {"name": read_text(table["name"], "name")} | document
    if relaxation := _read_flag(table.get("relaxation", False), "relaxation"):
        document["relaxation"] = True
    parts = relaxed_parts(family) if relaxation else [family]
    given = _read_decomposition(table["decomposition"], ground, family) if "decomposition" in table else None

    values = ex_ante = y = None
    if "values" in table:
        if "x" in table or "y" in table:
            raise InputError("values: it stands in place of x and y, so give one or the other")
        values = ground.read_each(table["values"], "values", _read_distribution, shared=False)
        document["values"] = [[list(map(exact_text, atom)) for atom in atoms] for atoms in values]
        ex_ante = solve_ex_ante(parts, relaxation, values, budget)
        x = ex_ante.x if given is None else marginals(ground.size, given)
        y = list(map(top_quantile_value, values, x))
        if (reached := sum((p * v for p, v in zip(x, y)), Fraction(0))) != ex_ante.value:
            raise InputError(
                f"decomposition: its marginals reach {abridged(reached)} in the ex-ante relaxation, "
                f"whose optimum is {abridged(ex_ante.value)}"
            )
    elif "x" in table:
        x = _read_x(table["x"], ground, family, budget)
        document["x"] = list(map(exact_text, x))
        if "y" in table:
            y = ground.read_each(table["y"], "y", read_nonnegative)
            document["y"] = list(map(exact_text, y))
    else:
        raise InputError("instance: the key 'x' is missing; give it, or 'values', or a flag such as --x 1/2")

    order = ground.read_order(table["order"], "order") if "order" in table else tuple(range(ground.size))
    document["order"] = ground.in_order(order)
    orders = _read_orders(table["orders"], ground) if "orders" in table else None
    if orders:
        document["orders"] = [{"weight": exact_text(w), "order": ground.in_order(own)} for w, own in orders]
    if given is None:
        decompositions = _admit(ground, family, parts, relaxation, x, budget)
    else:
        _require_marginals(ground, given, x)
        document["decomposition"] = spell_decomposition(ground, given)
        decompositions = [given for part in parts if not is_relaxed(part, relaxation)]
    return Problem(document, ground, family, x, y, values, ex_ante, order, orders, decompositions)


def read_point_name(value: object) -> str | None:
    """The standard spelling of `average` or `generic:SEED`, and None for anything else."""
    if not isinstance(value, str):
        return None
    name, colon, seed = read_word(value, "point").partition(":")
    if name == "generic":
        return f"generic:{read_integer(seed if colon else 0, 'the seed of a generic point')}"
    return "average" if (name, colon) == ("average", "") else None


def _read_x(value: object, ground: Ground, family: Family, budget: Budget) -> list[Fraction]:
    point = read_point_name(value)
    if point == "average":
        return average_point(family, budget)
    if point is not None:
        return marginals(ground.size, generic_point(family, int(point.partition(":")[2])))
    if isinstance(value, str) and value.strip().partition(":")[0].isalpha() and len(value) > 3:
        raise InputError(f"x: expected numbers, 'average' or 'generic:SEED', found {quoted(value)}")
    return ground.read_each(value, "x", read_probability)


def describe_violation(ground: Ground, inequality: Inequality, x: list[Fraction]) -> str:
    terms = [
        f"{'' if size == 1 else abridged(size) + ' '}x[{ground.labels[i]}]"
        for i, size in inequality.coefficients.items()
    ]
    left = " + ".join(terms if len(terms) <= 30 else [*terms[:28], f"... ({len(terms)} terms)", terms[-1]])
    return f"{left} <= {abridged(inequality.bound)} fails, since the left side is {abridged(inequality.left_side(x))}"


def _admit(
    ground: Ground, family: Family, parts: list[Family], relaxation: bool, x: list[Fraction], budget: Budget
) -> list[Decomposition]:
    for i, label in enumerate(ground.labels):
        if x[i] and not family.feasible(1 << i):
            raise InputError(
                f"x of element {quoted(label)}: it is {abridged(x[i])}, but the element is a loop "
                "(no feasible set holds it), so its x must be 0"
            )
    answers = [_membership(part, relaxation, x, budget) for part in parts]
    for answer in answers:
        if isinstance(answer, Inequality):
            relaxed = (_membership(part, True, x, budget) for part in relaxed_parts(family))
            helps = not relaxation and not any(isinstance(each, Inequality) for each in relaxed)
            advice = "; x does lie in the usual LP relaxation, which relaxation = true admits" if helps else ""
            raise InputError(f"x is outside the polytope: {describe_violation(ground, answer, x)}{advice}")
    return [answer for answer in answers if isinstance(answer, list)]


def _membership(part: Family, relaxation: bool, x: list[Fraction], budget: Budget) -> Decomposition | Inequality | None:
    if isinstance(part, Packing) and is_relaxed(part, relaxation):
        return first_violated(part, x)
    return decompose(part, x, budget)


def _read_flag(value: object, place: str) -> bool:
    word = str(value).strip().lower() if isinstance(value, str | bool) else ""
    if word not in ("true", "false"):
        raise InputError(f"{place}: expected true or false, found {quoted(value)}")
    return word == "true"


def _read_distribution(value: object, place: str) -> Distribution:
    mass: dict[Fraction, Fraction] = {}
    for atom in read_list(list(value.items()) if isinstance(value, Mapping) else value, place):
        if not is_list(atom) or len(pair := read_sequence(atom, place)) != 2:
            raise InputError(f"{place}: each entry must be a pair [value, probability]")
        worth = read_nonnegative(pair[0], place)
        mass[worth] = mass.get(worth, 0) + read_probability(pair[1], place)
    require_total_one(mass.values(), place)
    return sorted((atom for atom in mass.items() if atom[1]), reverse=True)


def _read_weighted(value: object, place: str, key: str) -> list[tuple[Fraction, Any, str]]:
    entries = []
    for number, entry in enumerate(read_list(value, place), 1):
        table = read_table(entry, here := f"{place}, entry {number}")
        require_keys(table, here, ("weight", key))
        entries.append((read_probability(table["weight"], here), table[key], here))
    require_total_one((weight for weight, _, _ in entries), place)
    return entries


def _read_orders(value: object, ground: Ground) -> list[tuple[Fraction, Order]]:
    orders = [(w, ground.read_order(order, here)) for w, order, here in _read_weighted(value, "orders", "order")]
    return [entry for entry in orders if entry[0]]


def _read_decomposition(value: object, ground: Ground, family: Family) -> Decomposition:
    decomposition = []
    for weight, listed, here in _read_weighted(value, "decomposition", "set"):
        if not family.feasible(chosen := ground.read_set(listed, here)):
            raise InputError(f"{here}: the set {ground.braces(chosen)} is not feasible")
        decomposition.append((weight, chosen))
    return [entry for entry in decomposition if entry[0]]


def _require_marginals(ground: Ground, decomposition: Decomposition, x: list[Fraction]) -> None:
    for label, marginal, wanted in zip(ground.labels, marginals(ground.size, decomposition), x):
        if marginal != wanted:
            raise InputError(
                f"decomposition: it holds element {quoted(label)} with probability {abridged(marginal)}, "
                f"but its x is {abridged(wanted)}"
            )
