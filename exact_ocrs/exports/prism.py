"""The Markov decision process in the PRISM language, for model checkers such as Storm.

The variable s is a state of the graph, or one of two kinds of added state: the start, at which a root is drawn, and
the moment at which the next element has been drawn and the scheme must decide.
"""

from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction

from exact_ocrs.arithmetic.rationals import exact_text
from exact_ocrs.exports.format import ExportFormat, arrivals_at_each_state, legend
from exact_ocrs.limits import Budget
from exact_ocrs.models.online import OnlineModel
from exact_ocrs.problems.problem import Problem
from exact_ocrs.states.graph import END, StateGraph

# A probability, and the state that it leads to.
Outcome = tuple[Fraction, int]


class DecisionProcess(ExportFormat):
    """It has one reward for each element, and a scheme must earn at least c of each."""

    name = "prism"
    meaning = "the Markov decision process in the PRISM language, for Storm"

    def write(self, problem: Problem, model: OnlineModel, use_symmetry: bool, budget: Budget) -> str:
        states = model.undivided_states(problem, budget)
        rows = range(1, len(states.graph.sizes) + 1)
        objectives = ", ".join(f'R{{"chance{row}"}}>=c [ C ]' for row in rows)
        lines = [
            "// Each reward is the chance that an element is selected when it is active. With a number in",
            "// place of c, this property holds exactly when a c-selectable scheme exists:",
            f"// multi({objectives})",
            *(f"// {comment}" for comment in legend(problem, states)),
            "mdp",
            *_module(states.graph, budget),
            *(f'rewards "chance{row}" [accept{row}] true : 1; endrewards' for row in rows),
        ]
        return "\n".join(lines) + "\n"


FORMAT = DecisionProcess()


def _module(graph: StateGraph, budget: Budget) -> list[str]:
    moves = graph.moves()
    arrivals = arrivals_at_each_state(moves)
    start = len(graph.levels)
    last = start
    draws: dict[int, list[Outcome]] = defaultdict(list)
    draws[start] = list(graph.roots)
    commands = []
    for move in moves:
        budget.tick()
        deciding = move.state
        if arrivals[move.state] > 1:
            last += 1
            deciding = last
            share = Fraction(move.multiplicity, arrivals[move.state])
            draws[move.state].append((share, deciding))
        x = graph.x[move.row]
        if_willing = _update([(x, move.take), (1 - x, move.skip)])
        commands.append(f"  [accept{move.row + 1}] s={deciding} -> {if_willing};")
        commands.append(f"  [pass] s={deciding} -> (s'={move.skip});")
    commands += [f"  [draw] s={state} -> {_update(outcomes)};" for state, outcomes in draws.items()]
    commands.append(f"  [rest] s={END} -> true;")
    return ["module scheme", f"  s : [0..{last}] init {start};", *commands, "endmodule"]


def _update(outcomes: Iterable[Outcome]) -> str:
    return " + ".join(f"{_quotient(probability)} : (s'={state})" for probability, state in outcomes if probability)


def _quotient(number: Fraction) -> str:
    """Written with decimal points, since the language's integers are machine words."""
    return f"{exact_text(number.numerator)}.0/{exact_text(number.denominator)}.0"
