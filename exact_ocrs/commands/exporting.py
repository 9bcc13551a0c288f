"""`export`: the same problem for other solvers to cross-check."""

from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from typing import Any, NamedTuple

from exact_ocrs.arithmetic.rationals import exact_text, over_one_denominator
from exact_ocrs.commands.saving import require_destination
from exact_ocrs.constraints.symmetry import Symmetry
from exact_ocrs.errors import InputError
from exact_ocrs.instances.instance import problem_of
from exact_ocrs.limits import Budget
from exact_ocrs.models import MODELS, read_model
from exact_ocrs.models.online import OnlineModel
from exact_ocrs.problems.fields import read_choice
from exact_ocrs.states.graph import END, Move, StateGraph
from exact_ocrs.storage import FilePath, write_whole

FORMATS = ("lp", "prism")
_TERMS_PER_LINE = 8
# HiGHS refuses a coefficient of this size.
_TOO_LARGE = 10**15
Terms = dict[str, Fraction]


class _Row(NamedTuple):
    """A constraint with whole coefficients."""

    name: str
    coefficients: dict[str, int]
    sense: str
    bound: int

    @property
    def largest(self) -> int:
        return max(map(abs, self.coefficients.values()))


def export(
    instance: Any,
    format: str = "lp",
    arrival: str = "fixed",
    *,
    output: FilePath | None = None,
    symmetry: bool = True,
    time_limit: float | None = None,
    max_states: int | None = None,
) -> str:
    """The flow LP on the merged state graph ("lp"), or the decision process ("prism"), as text.

    >>> print(export("uniform:1,2").splitlines()[-3])
     chance2: + 1 a2 - 1 c >= 0
    """
    format = read_choice(format, "format", FORMATS)
    model = read_model(arrival)
    if format not in model.exports or not isinstance(model, OnlineModel):
        covered = ", ".join(each.name for each in MODELS.values() if format in each.exports)
        raise InputError(f"the format {format} covers {covered}, and not {model.name}")
    require_destination(output, instance)
    budget = Budget(time_limit, max_states)
    problem = problem_of(instance, budget)
    merging = model.useful_symmetry(problem, budget) if symmetry and format == "lp" else Symmetry(problem.size)
    with budget.guarding():
        states = model.states(problem, merging, budget) if format == "lp" else model.undivided_states(problem, budget)
        legend = [
            f"chance{k}: element {', '.join(ascii(problem.ground.labels[i]) for i in row[:5])}"[:200]
            for k, row in enumerate(states.rows, 1)
        ]
        text = (_flow_program if format == "lp" else _decision_process)(states.graph, legend, budget)
    if output is not None:
        write_whole(output, text)
    return text


def _flow_program(graph: StateGraph, legend: list[str], budget: Budget) -> str:
    moves = graph.moves()
    totals = _totals(moves)
    inflow: dict[int, Terms] = defaultdict(lambda: defaultdict(Fraction))
    start: dict[int, Fraction] = defaultdict(Fraction)
    chances: list[Terms] = [{} for _ in graph.sizes]
    for weight, root in graph.roots:
        for state in graph.states_in(root):
            start[state] += weight
    rows = []
    for k, move in enumerate(moves, 1):
        budget.tick()
        x, share = graph.x[move.row], Fraction(move.multiplicity, totals[move.state])
        arriving = {name: -share * weight for name, weight in inflow[move.state].items()}
        rows.append(
            _row(f"move{k}", {f"a{k}": Fraction(1), f"b{k}": Fraction(1)} | arriving, "=", share * start[move.state])
        )
        if share < 1:  # Later moves of this state refer to this one, in place of repeating its inflow.
            inflow[move.state], start[move.state] = {f"a{k}": 1 / share, f"b{k}": 1 / share}, Fraction(0)
        chances[move.row][f"a{k}"] = Fraction(1)
        for node, name, weight in ((move.skip, "b", Fraction(1)), (move.skip, "a", 1 - x), (move.take, "a", x)):
            for state in graph.states_in(node):
                inflow[state][f"{name}{k}"] += weight
    for row, (terms, size) in enumerate(zip(chances, graph.sizes), 1):
        rows.append(_row(f"chance{row}", terms | {"c": Fraction(-size)}, ">=", Fraction(0)))
    scaled = any(row.largest >= _TOO_LARGE for row in rows)
    lines = [_spelled(row, scaled) for row in rows]
    comments = ["At each move, a is the mass that accepts an active element, and b the mass that does not.", *legend]
    head = [*(f"\\ {comment}" for comment in comments), "Maximize", " selectability: c", "Subject To"]
    return "\n".join([*head, *lines, " at_most_one: + 1 c <= 1", "End", ""])


def _row(name: str, terms: Terms, sense: str, bound: Fraction) -> _Row:
    (right, *whole), _ = over_one_denominator([bound, *terms.values()])
    return _Row(name, {variable: a for variable, a in zip(terms, whole) if a}, sense, right)


def _spelled(row: _Row, scaled: bool) -> str:
    """A scaled row is divided by the power of ten that puts its largest coefficient between 1 and 10.

    Its numbers are then finite decimals, which an exact solver reads exactly and any other can round.
    """
    places = len(exact_text(row.largest)) - 1 if scaled else 0
    terms = [f"{'-' if a < 0 else '+'} {_shifted(abs(a), places)} {name}" for name, a in row.coefficients.items()]
    pieces = (" ".join(terms[k : k + _TERMS_PER_LINE]) for k in range(0, len(terms), _TERMS_PER_LINE))
    return f" {row.name}: " + "\n   ".join(pieces) + f" {row.sense} {_shifted(row.bound, places)}"


def _shifted(whole: int, places: int) -> str:
    """A nonnegative integer over 10^places, with every digit.

    >>> _shifted(1250, 3), _shifted(7, 3), _shifted(1000, 3), _shifted(20, 0)
    ('1.25', '0.007', '1', '20')
    """
    digits = exact_text(whole).rjust(places + 1, "0")
    point = len(digits) - places
    return f"{digits[:point]}.{digits[point:]}".rstrip("0").removesuffix(".")


def _decision_process(graph: StateGraph, legend: list[str], budget: Budget) -> str:
    moves = graph.moves()
    totals = _totals(moves)
    draws: dict[int, list[tuple[Fraction, int]]] = defaultdict(list)
    first, commands = len(graph.levels), []
    draws[first], last = list(graph.roots), first
    for move in moves:
        budget.tick()
        here = move.state
        if totals[move.state] > 1:
            here = last = last + 1
            draws[move.state].append((Fraction(move.multiplicity, totals[move.state]), here))
        x = graph.x[move.row]
        commands.append(f"  [accept{move.row + 1}] s={here} -> {_update([(x, move.take), (1 - x, move.skip)])};")
        commands.append(f"  [pass] s={here} -> (s'={move.skip});")
    commands += [f"  [draw] s={state} -> {_update(outcomes)};" for state, outcomes in draws.items()]
    rows = range(1, len(graph.sizes) + 1)
    objectives = ", ".join(f'R{{"chance{row}"}}>=c [ C ]' for row in rows)
    lines = [
        "// Each reward is the chance that an element is selected when it is active. With a number in",
        "// place of c, this property holds exactly when a c-selectable scheme exists:",
        f"// multi({objectives})",
        *(f"// {line}" for line in legend),
        "mdp",
        "module scheme",
        f"  s : [0..{last}] init {first};",
        *commands,
        f"  [rest] s={END} -> true;",
        "endmodule",
        *(f'rewards "chance{row}" [accept{row}] true : 1; endrewards' for row in rows),
    ]
    return "\n".join(lines) + "\n"


def _update(outcomes: Iterable[tuple[Fraction, int]]) -> str:
    """Written with decimal points, since the language's integers are machine words."""
    return " + ".join(f"{exact_text(p.numerator)}.0/{exact_text(p.denominator)}.0 : (s'={s})" for p, s in outcomes if p)


def _totals(moves: Iterable[Move]) -> dict[int, int]:
    totals: dict[int, int] = defaultdict(int)
    for move in moves:
        totals[move.state] += move.multiplicity
    return totals
