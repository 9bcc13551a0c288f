"""The best adaptive adversary at a hard point. An element takes part even where its x is 0, as in a limit."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from exact_ocrs.constraints.family import Family
from exact_ocrs.constraints.symmetry import Symmetry
from exact_ocrs.limits import Budget
from exact_ocrs.optimum.promises import PromiseProgram
from exact_ocrs.optimum.strategies import Attacks, Strategy
from exact_ocrs.states.positions import Positions


class Attack(NamedTuple):
    """Against the strategy, no scheme has a mean chance over `value`, weighted by z."""

    value: Fraction
    z: dict[int, Fraction]
    strategy: Strategy


def best_attack(family: Family, elements: Sequence[int], x: Sequence[Fraction], budget: Budget) -> Attack:
    """The weights z sum to 1. No element may be a loop."""
    positions = Positions(family, elements, Symmetry(family.size), budget)
    program = PromiseProgram(positions.root, x, budget)
    answer = program.solve(program.guess(budget.seconds_left()))
    found = Attacks(program, answer.prices, x, budget)
    total = sum(found.weights.values())
    z = {i: weight / total for i, weight in found.weights.items()}
    strategy = [tuple(step._replace(amount=step.amount / total) for step in entry) for entry in found.strategy]
    return Attack(found.most / total, z, strategy)
