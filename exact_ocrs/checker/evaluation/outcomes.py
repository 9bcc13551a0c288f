"""What an algorithm achieves, between bounds. The bounds on a figure that is known exactly are equal."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from ..core.problem import Problem
from ..core.rationals import Interval, total


class Outcome(NamedTuple):
    """Each element's probability of being selected, and of being selected and active; and the value collected."""

    selection: list[Interval]
    while_active: list[Interval]
    expected_value: Interval

    @staticmethod
    def of_active(problem: Problem, selection: list[Interval]) -> "Outcome":
        """For an algorithm that selects only active elements, and sees no more of their values than that."""
        lows, highs = _ends(selection)
        return Outcome(selection, selection, (problem.worth(lows), problem.worth(highs)))

    @staticmethod
    def exactly(problem: Problem, selection: Sequence[Fraction]) -> "Outcome":
        """As `of_active`, with exact probabilities."""
        return Outcome.of_active(problem, as_intervals(selection))

    def is_exact(self) -> bool:
        """Whether more digits would change nothing."""
        return all(low == high for low, high in [*self.selection, *self.while_active, self.expected_value])

    def selectability(self, problem: Problem) -> Interval:
        """The least Pr[i is selected and active] / x_i."""
        lows, highs = _ends(self.while_active)
        return problem.selectability(lows), problem.selectability(highs)


def mixed(outcomes: Sequence[tuple[Fraction, Outcome]]) -> Outcome:
    """The outcome of drawing one algorithm, each with its probability."""
    selection = _mean_intervals([(share, outcome.selection) for share, outcome in outcomes])
    while_active = _mean_intervals([(share, outcome.while_active) for share, outcome in outcomes])
    (expected_value,) = _mean_intervals([(share, [outcome.expected_value]) for share, outcome in outcomes])
    return Outcome(selection, while_active, expected_value)


def mean_vector(vectors: Sequence[tuple[Fraction, Sequence[Fraction]]]) -> list[Fraction]:
    """The expectation of vectors, each with its probability."""
    _, first = vectors[0]
    if len(vectors) == 1:
        return list(first)
    mean = []
    for i in range(len(first)):
        mean.append(total(share * vector[i] for share, vector in vectors))
    return mean


def as_intervals(figures: Sequence[Fraction]) -> list[Interval]:
    """Each exact figure, as its own two bounds."""
    return [(figure, figure) for figure in figures]


def _mean_intervals(vectors: Sequence[tuple[Fraction, list[Interval]]]) -> list[Interval]:
    low_vectors = []
    high_vectors = []
    for share, intervals in vectors:
        lows, highs = _ends(intervals)
        low_vectors.append((share, lows))
        high_vectors.append((share, highs))
    return list(zip(mean_vector(low_vectors), mean_vector(high_vectors)))


def _ends(intervals: Sequence[Interval]) -> tuple[list[Fraction], list[Fraction]]:
    lows = [low for low, _ in intervals]
    highs = [high for _, high in intervals]
    return lows, highs
