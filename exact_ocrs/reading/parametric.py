"""From a document with a `parameter` to a `ParametricProblem`, and from that to the `Problem` at one value."""

from fractions import Fraction
from functools import partial

from exact_ocrs.arithmetic.rationals import abridged
from exact_ocrs.errors import InputError
from exact_ocrs.limits import Budget
from exact_ocrs.problems.fields import Document, read_table
from exact_ocrs.problems.ground import Ground
from exact_ocrs.problems.parametric import Atoms, Parameter, ParametricProblem
from exact_ocrs.problems.problem import Problem, spell_decomposition
from exact_ocrs.reading.copies import read_values
from exact_ocrs.reading.parameter import Formula, read_formula, read_parameter
from exact_ocrs.reading.point import read_point_name, read_problem, require_one_point, with_lists_read, without_point
from exact_ocrs.reading.weighted import pairs_of, read_decomposition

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
    for key in ("batches", "exclusive", "joint"):
        if key in table:
            raise InputError(f"{key}: it does not go with a parameter")
    named_point = read_point_name(table.get("x"))
    constraint = read_problem(without_point(table) | {"x": named_point or 0}, budget)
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


def problem_at(parametric: ParametricProblem, value: Fraction, budget: Budget | None = None) -> Problem:
    """The ordinary problem at a value in the range. An error names the value."""
    try:
        return read_problem(parametric.document_at(value), budget)
    except InputError as error:
        raise InputError(f"at {parametric.parameter.name} = {abridged(value)}: {error}") from None
