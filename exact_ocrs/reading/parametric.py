"""From a document with a `parameter` to a `ParametricProblem`, and from that to the `Problem` at one value."""

from fractions import Fraction
from functools import partial

from exact_ocrs.arithmetic.rationals import abridged
from exact_ocrs.constraints.sets import mask_of, members
from exact_ocrs.errors import InputError
from exact_ocrs.limits import Budget
from exact_ocrs.problems.dependence import KEYS
from exact_ocrs.problems.fields import Document, read_table
from exact_ocrs.problems.ground import Ground
from exact_ocrs.problems.parametric import Atoms, Chances, Parameter, ParametricProblem
from exact_ocrs.problems.problem import Problem, spell_decomposition
from exact_ocrs.reading.copies import read_values
from exact_ocrs.reading.dependence import laws_of, require_all_named
from exact_ocrs.reading.parameter import Formula, read_formula, read_parameter
from exact_ocrs.reading.point import (
    constraint_at_zero,
    needs_a_value,
    read_point_name,
    read_problem,
    require_one_point,
    with_lists_read,
)
from exact_ocrs.reading.weighted import pairs_of, read_decomposition, weighted_entries

_Pairs = list[tuple[Formula, Formula]]


def read_parametric(keys: Document, budget: Budget | None = None) -> ParametricProblem:
    """Validate all that does not depend on the parameter's value.

    >>> problem = read_parametric({"kind": "uniform", "rank": 1, "parameter": "t=0..1", "x": ["1 - t", "t"]})
    >>> problem_at(problem, Fraction(1, 4)).document["x"]
    ['3/4', '1/4']
    """
    table = with_lists_read(read_table(keys, "instance"))
    parameter = read_parameter(table["parameter"])
    require_one_point(table)
    named_point = read_point_name(table.get("x"))
    constraint = read_problem(constraint_at_zero(table) | {"x": named_point or 0}, budget)
    ground = constraint.ground
    document = constraint.document | {"parameter": parameter.spelled()}
    if named_point:
        table["x"] = constraint.x
    del document["x"]

    functions = {}
    for key in ("x", "y"):
        if key in table:
            formulas = ground.read_each(table[key], key, partial(read_formula, parameter=parameter))
            document[key] = [formula.text for formula in formulas]
            functions[key] = [formula.function for formula in formulas]
    values = None
    if "values" in table:
        values, document["values"] = _read_values(table["values"], ground, parameter)
    joint = None
    if "joint" in table:
        joint, document["joint"] = _read_joint(table["joint"], ground, parameter)
        if "x" not in table:
            require_all_named(ground, mask_of({i for law in joint for _, active in law for i in members(active)}))
    if "decomposition" in table:
        decomposition = read_decomposition(table["decomposition"], ground, constraint.family)
        document["decomposition"] = spell_decomposition(ground, decomposition)
    return ParametricProblem(
        document=document,
        parameter=parameter,
        ground=ground,
        family=constraint.family,
        x=functions.get("x"),
        y=functions.get("y"),
        values=values,
        order=constraint.order,
        orders=constraint.orders,
        joint=joint,
    )


def _read_values(given: object, ground: Ground, parameter: Parameter) -> tuple[list[Atoms], list[list[list[str]]]]:
    """The functions, and their standard spelling."""

    def read_pairs(distribution: object, place: str) -> _Pairs:
        read = partial(read_formula, place=place, parameter=parameter)
        return [(read(value), read(probability)) for value, probability in pairs_of(distribution, place)]

    functions = []
    texts = []
    for pairs in read_values(given, ground, read_pairs):
        functions.append([(value.function, probability.function) for value, probability in pairs])
        texts.append([[value.text, probability.text] for value, probability in pairs])
    return functions, texts


def _read_joint(given: object, ground: Ground, parameter: Parameter) -> tuple[list[Chances], list[list[Document]]]:
    """The functions, and their standard spelling."""
    functions: list[Chances] = []
    texts: list[list[Document]] = []
    for law_place, law in laws_of(given):
        functions.append([])
        texts.append([])
        for weight, listed, place in weighted_entries(law, law_place, "set"):
            formula = read_formula(weight, place, parameter)
            active = ground.read_set(listed, place)
            functions[-1].append((formula.function, active))
            texts[-1].append({"weight": formula.text, "set": ground.names(active)})
    return functions, texts


def require_whole_range(parametric: ParametricProblem) -> None:
    """Refuse the keys that are understood only at one value of the parameter."""
    keys = " and ".join(repr(key) for key in KEYS if key in parametric.document)
    if keys:
        advice = needs_a_value(parametric.parameter)
        raise InputError(f"there is no formula for the whole range with {keys}: {advice}")


def problem_at(parametric: ParametricProblem, value: Fraction, budget: Budget | None = None) -> Problem:
    """The ordinary problem at a value in the range. An error names the value."""
    try:
        return read_problem(parametric.document_at(value), budget)
    except InputError as error:
        raise InputError(f"at {parametric.parameter.name} = {abridged(value)}: {error}") from None
