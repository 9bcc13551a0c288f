"""The flow LP on the merged graph of states, in CPLEX's LP format.

A scheme is a flow of probability through the states. Of the mass at a move, `a` would accept an active element and
`b` would not. The element is active with probability x, so x a goes on as taken and the rest as skipped. Its
activity is independent of the past, so its chance of selection when active is the sum of `a` over its moves.
"""

from collections import defaultdict
from fractions import Fraction
from typing import NamedTuple

from exact_ocrs.arithmetic.rationals import exact_text, over_one_denominator
from exact_ocrs.constraints.symmetry import Symmetry
from exact_ocrs.exports.format import ExportFormat, arrivals_at_each_state, legend
from exact_ocrs.limits import Budget
from exact_ocrs.models.online import OnlineModel
from exact_ocrs.problems.problem import Problem
from exact_ocrs.states.graph import Move, StateGraph

_TERMS_PER_LINE = 8
# HiGHS refuses a coefficient of this size.
_TOO_LARGE = 10**15
_VARIABLES = "At each move, a is the mass that accepts an active element, and b the mass that does not."
# Each variable's coefficient.
Terms = dict[str, Fraction]


class FlowProgram(ExportFormat):
    """Its optimum is the best selectability."""

    name = "lp"
    meaning = "the flow LP in CPLEX's LP format, whose optimum is c"

    def write(self, problem: Problem, model: OnlineModel, use_symmetry: bool, budget: Budget) -> str:
        symmetry = model.useful_symmetry(problem, budget) if use_symmetry else Symmetry(problem.size)
        states = model.states(problem, symmetry, budget)
        rows = _rows(states.graph, budget)
        is_scaled = any(row.largest >= _TOO_LARGE for row in rows)
        lines = [f"\\ {comment}" for comment in (_VARIABLES, *legend(problem, states))]
        lines += ["Maximize", " selectability: c", "Subject To"]
        lines += [_spelled(row, is_scaled) for row in rows]
        lines += [" at_most_one: + 1 c <= 1", "End"]
        return "\n".join(lines) + "\n"


FORMAT = FlowProgram()


class _Row(NamedTuple):
    """A constraint with whole coefficients."""

    name: str
    coefficients: dict[str, int]
    sense: str
    bound: int

    @property
    def largest(self) -> int:
        return max(map(abs, self.coefficients.values()))


def _moves_as_reached(graph: StateGraph) -> list[Move]:
    """Level by level, and within one as a search meets them that skips before it takes.

    A solver's time depends on the order of the rows, so that must not depend on how the graph was built.
    """
    moves_of: dict[int, list[Move]] = defaultdict(list)
    for move in graph.moves():
        moves_of[move.state].append(move)
    met: list[Move] = []
    waiting = [root for _, root in reversed(graph.roots)]
    while waiting:
        for state in graph.states_in(waiting.pop()):
            own = moves_of.pop(state, [])
            met += own
            for move in reversed(own):
                waiting += (move.take, move.skip)
    return sorted(met, key=lambda move: -graph.levels[move.state])


def _rows(graph: StateGraph, budget: Budget) -> list[_Row]:
    moves = _moves_as_reached(graph)
    arrivals = arrivals_at_each_state(moves)
    # The mass that reaches a state is its start plus its inflow.
    start = _starting_mass(graph)
    inflow: dict[int, Terms] = defaultdict(lambda: defaultdict(Fraction))
    chances: list[Terms] = [{} for _ in graph.sizes]
    rows = []
    for number, move in enumerate(moves, 1):
        budget.tick()
        willing = f"a{number}"
        unwilling = f"b{number}"
        share = Fraction(move.multiplicity, arrivals[move.state])
        balance = {willing: Fraction(1), unwilling: Fraction(1)}
        for variable, coefficient in inflow[move.state].items():
            balance[variable] = -share * coefficient
        rows.append(_row(f"move{number}", balance, "=", share * start[move.state]))
        if share < 1:  # Later moves of this state refer to this one, in place of repeating its inflow.
            inflow[move.state] = {willing: 1 / share, unwilling: 1 / share}
            start[move.state] = Fraction(0)
        chances[move.row][willing] = Fraction(1)
        x = graph.x[move.row]
        for state in graph.states_in(move.skip):
            inflow[state][unwilling] += 1
            inflow[state][willing] += 1 - x
        for state in graph.states_in(move.take):
            inflow[state][willing] += x
    for number, (terms, size) in enumerate(zip(chances, graph.sizes), 1):
        rows.append(_row(f"chance{number}", terms | {"c": Fraction(-size)}, ">=", Fraction(0)))
    return rows


def _starting_mass(graph: StateGraph) -> dict[int, Fraction]:
    mass: dict[int, Fraction] = defaultdict(Fraction)
    for probability, root in graph.roots:
        for state in graph.states_in(root):
            mass[state] += probability
    return mass


def _row(name: str, terms: Terms, sense: str, bound: Fraction) -> _Row:
    numerators, _ = over_one_denominator([bound, *terms.values()])
    coefficients = {variable: whole for variable, whole in zip(terms, numerators[1:]) if whole}
    return _Row(name, coefficients, sense, numerators[0])


def _spelled(row: _Row, is_scaled: bool) -> str:
    """A scaled row is divided by the power of ten that puts its largest coefficient between 1 and 10.

    Its numbers are then finite decimals, which an exact solver reads exactly and any other can round.
    """
    places = len(exact_text(row.largest)) - 1 if is_scaled else 0
    terms = []
    for variable, coefficient in row.coefficients.items():
        sign = "-" if coefficient < 0 else "+"
        terms.append(f"{sign} {_shifted(abs(coefficient), places)} {variable}")
    lines = [" ".join(terms[k : k + _TERMS_PER_LINE]) for k in range(0, len(terms), _TERMS_PER_LINE)]
    left_side = "\n   ".join(lines)
    return f" {row.name}: {left_side} {row.sense} {_shifted(row.bound, places)}"


def _shifted(whole: int, places: int) -> str:
    """A nonnegative integer over 10^places, with every digit.

    >>> _shifted(1250, 3), _shifted(7, 3), _shifted(1000, 3), _shifted(20, 0)
    ('1.25', '0.007', '1', '20')
    """
    digits = exact_text(whole).rjust(places + 1, "0")
    point = len(digits) - places
    return f"{digits[:point]}.{digits[point:]}".rstrip("0").removesuffix(".")
