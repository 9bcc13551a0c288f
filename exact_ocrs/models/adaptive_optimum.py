"""The best scheme against an adaptive adversary: floating point where that is enough, and else the exact LP."""

import math
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cache, partial

from exact_ocrs.arithmetic.constants import Constant
from exact_ocrs.arithmetic.rationals import exact_text
from exact_ocrs.constraints.symmetry import Symmetry, find_symmetry
from exact_ocrs.errors import LimitError
from exact_ocrs.limits import Budget, Forecast
from exact_ocrs.optimum.outcome import Optimum, Rule
from exact_ocrs.optimum.promises import Answer, Guess, PromiseProgram
from exact_ocrs.optimum.strategies import Attacks, Plans, Step, Strategy
from exact_ocrs.problems.fields import Document
from exact_ocrs.problems.problem import Problem
from exact_ocrs.states.forecasts import forecast_of_residuals, histories_from
from exact_ocrs.states.positions import Position, Positions

# With fewer histories, the exact optimum costs no more than bounds.
_BOUNDS_FIRST_FROM = 500
_GRID = 10**12
# Of the time that is left. The rest turns an unfinished guess into bounds.
_SHARE_FOR_GUESSING = 0.8
# A history, with its part of the LP, costs about as much as this many states of the other models.
_STATES_IN_A_HISTORY = 25


@dataclass(frozen=True)
class Strategies(Optimum):
    """The scheme's `plans` reach the lower bound, and the adversary's `attacks` forbid more than the upper."""

    plans: Strategy = field(default_factory=list)
    attacks: Strategy = field(default_factory=list)

    def own_witnesses(self, problem: Problem) -> Document:
        group = {"twins": self.symmetry.twins, "generators": self.symmetry.generators}
        symmetry = {key: [problem.ground.in_order(each) for each in lists] for key, lists in group.items() if lists}
        witnesses: Document = {"symmetry": symmetry} if symmetry else {}
        return witnesses | {
            "y": [exact_text(self.weights.get((i,), 0)) for i in range(problem.size)],
            "scheme": [[spell_step(problem, step, "accept") for step in entry] for entry in self.plans],
            "adversary": [[spell_step(problem, step, "weight") for step in entry] for entry in self.attacks],
        }


def best_strategies(problem: Problem, budget: Budget, target: Constant | None, use_symmetry: bool) -> Strategies:
    """The optimum; or certified bounds, once they exclude `target` or the budget runs out."""
    if not problem.live:
        one = Fraction(1)
        return Strategies(one, one, {}, [Rule(one)], list(problem.x), Symmetry(problem.size))
    symmetry = find_symmetry(problem.family, problem.x, budget) if use_symmetry else Symmetry(problem.size)
    program = _program(problem, symmetry, budget)

    budget.announce("solving")
    guess = program.guess(_SHARE_FOR_GUESSING * budget.seconds_left())
    bounds = None
    may_stop_early = target is not None or math.isfinite(budget.seconds_left())
    if may_stop_early and program.size >= _BOUNDS_FIRST_FROM:
        bounds = _rounded_bounds(problem, symmetry, program, guess)
        if target is not None and _excludes(bounds, target):
            return bounds
    try:
        budget.tick("solving exactly")
        return _certified(problem, symmetry, program, program.solve(guess), budget)
    except LimitError as limit:
        bounds = bounds or _rounded_bounds(problem, symmetry, program, guess)
        return replace(bounds, stopped=str(limit))


def estimate(problem: Problem, budget: Budget) -> float:
    """The value of the LP in floating point."""
    if not problem.live:
        return 1.0
    program = _program(problem, find_symmetry(problem.family, problem.x, budget), budget)
    guess = program.guess(budget.seconds_left())
    return guess.values[0] if guess.basis else float(program.solve(guess).values[0])


class _HistoryBudget(Budget):
    """It counts histories against another budget's limit on states."""

    def __init__(self, budget: Budget) -> None:
        super().__init__()
        self._budget = budget

    def seconds_left(self) -> float:
        return self._budget.seconds_left()

    def tick(self, stage: str | None = None, bounds: tuple[float, float] | None = None) -> None:
        self._budget.tick(stage, bounds)

    def hold(self, states: int) -> None:
        self._budget.hold(states * _STATES_IN_A_HISTORY)


def _program(problem: Problem, symmetry: Symmetry, budget: Budget) -> PromiseProgram:
    budget.tick("building states")
    histories = _HistoryBudget(budget)
    with budget.foreseeing(partial(_forecast_of_positions, problem, symmetry)):
        positions = Positions(problem.family, problem.live, symmetry, histories)

    @cache
    def variables(position: Position) -> int:
        """Counting them first refuses a hopeless size at once. Each is about one history."""
        count = 0
        for _, skipped, taken in position.moves:
            count += len(taken.orbits) + variables(skipped) + variables(taken)
        histories.hold(count)
        return count

    with budget.foreseeing(partial(_forecast_of_histories, positions.root)):
        variables(positions.root)
    return PromiseProgram(positions.root, problem.x, histories)


def _forecast_of_positions(problem: Problem, symmetry: Symmetry, budget: Budget) -> Forecast | None:
    """Each residual family is counted as a history."""
    families = forecast_of_residuals(problem.family, problem.live, symmetry.twins, budget)
    return None if families is None else Forecast(families.states * _STATES_IN_A_HISTORY, is_bound=False)


def _forecast_of_histories(root: Position, budget: Budget) -> Forecast:
    return Forecast(histories_from(root, budget) * _STATES_IN_A_HISTORY, is_bound=False)


def _rounded_bounds(problem: Problem, symmetry: Symmetry, program: PromiseProgram, guess: Guess) -> Strategies:
    """They take little time beside the LP, and must not be lost to the time limit."""
    values = [Fraction(value) for value in guess.values]
    prices = [Fraction(max(0, round(Fraction(price) * _GRID)), _GRID) for price in guess.prices]
    return _certified(problem, symmetry, program, Answer(values, prices), Budget(), _GRID)


def _excludes(bounds: Optimum, target: Constant) -> bool:
    return target.compare(bounds.lower) == -1 or target.compare(bounds.upper) == 1


def _certified(
    problem: Problem,
    symmetry: Symmetry,
    program: PromiseProgram,
    answer: Answer,
    budget: Budget,
    grid: int | None = None,
) -> Strategies:
    """What the strategies of this answer prove."""
    x = problem.x
    plans = Plans(program, answer.values, x, grid, budget)
    selection = [x[i] * plans.chances.get(i, 0) for i in range(problem.size)]
    start = program.root.position
    found = Attacks(program, answer.prices, x, budget)
    total = sum(found.weights.values())
    z = {i: found.weights[leader] / total / len(start.orbits[leader]) for i, leader in start.leader.items()}
    attacks = [tuple(step._replace(amount=step.amount / total) for step in entry) for entry in found.strategy]
    return Strategies(
        lower=problem.selectability(selection),
        upper=found.most / total,
        weights={(i,): weight / x[i] for i, weight in z.items()},
        rules=[Rule(Fraction(1))],
        selection=selection,
        symmetry=symmetry,
        states=program.size,
        plans=plans.strategy,
        attacks=attacks,
    )


def spell_step(problem: Problem, step: Step, amount: str) -> Document:
    """A step of either strategy, with its number under the key `amount`."""
    written: Document = {"element": problem.ground.labels[step.element], amount: exact_text(step.amount)}
    if step.skipped is not None:
        written["skipped"] = step.skipped
    if step.taken is not None:
        written["taken"] = step.taken
    return written
