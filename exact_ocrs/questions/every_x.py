"""Questions about a whole constraint: the infimum of the best selectability over every x, and claims about it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from math import floor

from exact_ocrs.arithmetic.constants import Constant
from exact_ocrs.arithmetic.enclosures import ends
from exact_ocrs.certificates.covers import of_cover
from exact_ocrs.constraints.polytope import Decomposition
from exact_ocrs.cover.goals import Decision, Goal
from exact_ocrs.cover.infimum import Bounding
from exact_ocrs.cover.spreading import Spread, here
from exact_ocrs.errors import InputError, LimitError, notes_held_back
from exact_ocrs.limits import Budget
from exact_ocrs.models import MODELS
from exact_ocrs.models.model import ArrivalModel
from exact_ocrs.problems.problem import Problem
from exact_ocrs.questions.judging import concluded, judge, undecided
from exact_ocrs.questions.question import Question
from exact_ocrs.reading.admission import admit
from exact_ocrs.reading.point import read_problem
from exact_ocrs.results.claim import Claim
from exact_ocrs.results.infimum import Infimum
from exact_ocrs.results.verification import Verification

# A counterexample is sought on grids of these sizes, in turn.
_DENOMINATORS = (*range(1, 13), 20, 50, *(10**power for power in (*range(2, 21), 30, 50, 100, 300, 1000, 3000)))


@dataclass(frozen=True)
class EveryX:
    """The best scheme in one arrival model, at every x of a constraint."""

    model: ArrivalModel
    use_symmetry: bool = True
    spread: Spread = here

    @classmethod
    def of(cls, question: Question, use_symmetry: bool = True, spread: Spread = here) -> "EveryX":
        """Refuses a question that has no answer for every x."""
        model = question.model
        if question.algorithm is not None:
            raise InputError("every x: it is about the best scheme, so it takes no algorithm; `search` tries one")
        if model.obstacle_to_every_x is not None:
            covered = ", ".join(each.name for each in MODELS.values() if each.obstacle_to_every_x is None)
            raise InputError(f"every x: it covers {covered}, and not {model.name}, since {model.obstacle_to_every_x}")
        return cls(model, use_symmetry, spread)

    def infimum(self, problem: Problem, goal: Goal, budget: Budget) -> Infimum:
        """Bounds that meet the goal, or that a limit stopped. The problem's x plays no part."""
        problem.require_independence("a bound for every x")
        bounding = Bounding(problem, partial(_is_admissible, problem), self.spread, budget)
        with budget.guarding():
            bounds = bounding.infimum(self.model, goal, self.use_symmetry)
        if bounds.lower > bounds.upper:
            raise ArithmeticError("the cover and the hardest point disagree")
        ground = problem.ground
        hardest = bounds.hardest
        x = [Fraction(0)] * problem.size if hardest is None else hardest.x(problem.size)
        z = [Fraction(0)] * problem.size
        order = None
        if hardest is not None:
            for key, weight in zip(hardest.region.flows.row_keys, hardest.z):
                z[key[-1]] += weight
            order = hardest.region.order
        if order is not None:
            order += tuple(i for i in problem.order if i not in order)
        return Infimum(
            arrival=self.model.name,
            lower=bounds.lower,
            upper=bounds.upper,
            x=ground.by_label(x),
            z=ground.by_label(z),
            order=None if order is None else tuple(ground.in_order(order)),
            cells=bounds.cells,
            stopped=bounds.stopped if bounds.lower < bounds.upper else None,
            certificate=of_cover(problem, self.model.name, bounds, _decompositions(problem, x)),
        )

    def judge(self, problem: Problem, claim: Claim, budget: Budget) -> Verification:
        """Whether the claim holds of the infimum. "At least" is refuted at one simple x."""
        question = Question(self.model, None, "value", None)
        try:
            infimum = self.infimum(problem, Decision(claim.relation, claim.constant), budget)
        except LimitError as limit:
            return replace(undecided(question, claim, str(limit)), every_x=True)
        verdict = claim.verdict(infimum.value, False)
        if verdict == "refuted" and claim.relation == "at-least":
            verification = self._counterexample(problem, infimum, question, claim, budget)
            if verification is not None:
                return replace(verification, every_x=True)
        budget.announce("checking")
        return replace(concluded(question, claim, verdict, infimum), every_x=True)

    def _counterexample(
        self, problem: Problem, infimum: Infimum, question: Question, claim: Claim, budget: Budget
    ) -> Verification | None:
        """None if a limit is hit first. The hardest point then refutes the claim, though only as a limit."""
        try:
            for x in _points_near(problem, list(infimum.x.values()), list(infimum.z.values())):
                with notes_held_back():
                    at_x = read_problem(problem.document | {"x": x}, budget)
                if _is_below(question, at_x, claim.constant, budget):
                    verification = judge(at_x, question, claim, budget, use_symmetry=self.use_symmetry)
                    return verification if verification.verdict == "refuted" else None
        except LimitError:
            pass
        return None


def _is_below(question: Question, problem: Problem, constant: Constant, budget: Budget) -> bool:
    value, _ = question.ask(problem, budget, target=constant)
    _, upper = ends(value)
    return constant.compare(upper) == 1


def _points_near(problem: Problem, x: list[Fraction], z: list[Fraction]) -> Iterator[list[Fraction]]:
    """Admissible points on ever finer grids, positive wherever z is. Their values tend to at most that of x."""
    seen = []
    for denominator in _DENOMINATORS:
        step = Fraction(1, denominator)
        least = [step if weight else Fraction(0) for weight in z]
        # Giving each rare element its step, out of all of x, keeps the point in the polytope.
        shrunk = 1 - step * sum(low > p for low, p in zip(least, x))
        nearest = [round(p * denominator) * step for p in x]
        below = [floor(shrunk * p * denominator) * step for p in x]
        for rounded in (nearest, below):
            point = list(map(max, rounded, least))
            if point not in seen and _is_admissible(problem, point):
                seen.append(point)
                yield point


def _decompositions(problem: Problem, x: list[Fraction]) -> list[Decomposition]:
    return admit(problem.ground, problem.family, "relaxation" in problem.document, x, Budget())


def _is_admissible(problem: Problem, x: list[Fraction]) -> bool:
    try:
        _decompositions(problem, x)
    except InputError:
        return False
    return True
