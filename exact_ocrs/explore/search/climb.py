"""One restart of a search, which a worker runs: from a random start, keep each random move that is no worse."""

import math
import random
import time
from collections.abc import Hashable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from exact_ocrs.algorithms.own import NotAFunction
from exact_ocrs.arithmetic.constants import Constant
from exact_ocrs.errors import InputError, LimitError, notes_held_back
from exact_ocrs.explore.search.distributions import Distributions
from exact_ocrs.explore.search.moves import random_neighbour, random_start
from exact_ocrs.explore.search.objective import Objective
from exact_ocrs.explore.search.simplifying import simplified
from exact_ocrs.explore.search.space import Space
from exact_ocrs.limits import Budget
from exact_ocrs.problems.fields import Document
from exact_ocrs.reading.point import read_problem

# A fraction, or NO_SCORE for a candidate that was refused.
Score = Fraction | float
NO_SCORE = math.inf
# A score this near the constant is settled exactly.
_ERROR_OF_AN_ESTIMATE = Fraction(1, 10**6)


@dataclass(frozen=True)
class Plan:
    """What all the restarts of one search share."""

    objective: Objective
    below: Constant | None
    # The x or y that stay as they are.
    held: Document
    seed: int
    steps: int
    # By the wall clock, which other processes share.
    deadline: float | None
    max_states: int | None
    # In a search over distributions, the most values in each, and whether all elements have the same.
    support: int | None = None
    identical: bool = False

    def is_met_by(self, value: Score) -> bool:
        """Whether the value is certainly below the constant."""
        return self.below is not None and isinstance(value, Fraction) and self.below.compare(value) == 1

    def is_overdue(self) -> bool:
        """Whether the deadline has passed."""
        return self.deadline is not None and time.time() > self.deadline

    def budget(self) -> Budget:
        """The budget of one candidate."""
        if self.deadline is None:
            return Budget(None, self.max_states)
        return Budget(max(1e-9, self.deadline - time.time()), self.max_states)


@dataclass(frozen=True)
class Restart:
    """Its number and the plan's seed decide all its random choices."""

    plan: Plan
    number: int
    constraint: Document


@dataclass(frozen=True)
class Lowest:
    """The best instance found, if any could be scored, and the first reason why one could not."""

    value: Score = NO_SCORE
    document: Document | None = None
    evaluations: int = 0
    refusal: InputError | LimitError | None = None
    is_counterexample: bool = False


def climb(restart: Restart) -> Lowest:
    """The lowest instance that this restart reaches, simplified if it is a counterexample."""
    plan = restart.plan
    with notes_held_back():  # The caller has seen the notes.
        try:
            space = space_of(restart.constraint, plan)
        except InputError as refusal:  # One x need not suit every matroid of a size.
            return Lowest(refusal=refusal)
        return _descend(space, plan, random.Random(f"{plan.seed}/{restart.number}"))


class _Points(Space):
    """The candidates with x and y, and the ways to move among them."""

    start = random_start
    neighbour = random_neighbour
    simplified = simplified


def space_of(constraint: Document, plan: Plan) -> _Points | Distributions:
    """What the plan varies on this constraint."""
    if plan.support is None:
        return _Points(constraint, plan.objective, plan.held)
    return Distributions(constraint, plan.objective, plan.support, plan.identical)


def _descend(space: Any, plan: Plan, rng: random.Random) -> Lowest:
    scores = _Scores(space, plan)
    best = space.start(rng)
    for _ in range(plan.steps - 1):
        if scores.is_counterexample(best) or plan.is_overdue():
            break
        neighbour = space.neighbour(best, rng)
        if scores.of(neighbour) <= scores.of(best):
            best = neighbour
    is_counterexample = scores.is_counterexample(best)
    if is_counterexample:
        best = space.simplified(best, scores.is_counterexample)
    value = scores.of(best)
    document = space.document(best) if value < NO_SCORE else None
    return Lowest(value, document, len(scores.known), scores.first_refusal, is_counterexample)


class _Scores:
    """Each candidate's score, computed once. An estimate may guide the steps, but never makes a counterexample."""

    def __init__(self, space: Any, plan: Plan) -> None:
        self._space = space
        self._plan = plan
        self.known: dict[Hashable, Score] = {}
        self._upper_bounds = {} if plan.objective.has_estimates else self.known
        self.first_refusal: InputError | LimitError | None = None

    def is_counterexample(self, candidate: Hashable) -> bool:
        if not self._plan.is_met_by(self.of(candidate) - _ERROR_OF_AN_ESTIMATE):
            return False
        if candidate not in self._upper_bounds:
            self._upper_bounds[candidate] = self._score(candidate, may_estimate=False)
        return self._plan.is_met_by(self._upper_bounds[candidate])

    def of(self, candidate: Hashable) -> Score:
        if candidate not in self.known:
            self.known[candidate] = self._score(candidate, may_estimate=True)
        return self.known[candidate]

    def _score(self, candidate: Hashable, may_estimate: bool) -> Score:
        budget = self._plan.budget()
        try:
            problem = read_problem(self._space.document(candidate), budget)
            return self._plan.objective.score(problem, budget, may_estimate=may_estimate)
        except NotAFunction:  # It spoils every candidate.
            raise
        except (InputError, LimitError) as refusal:
            self.first_refusal = self.first_refusal or refusal
            return NO_SCORE
