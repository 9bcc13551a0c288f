"""The note that one of several optima of the ex-ante relaxation was chosen."""

from exact_ocrs.errors import note
from exact_ocrs.limits import Budget
from exact_ocrs.problems.identical import orbits_of
from exact_ocrs.problems.other_optima import TieTest
from exact_ocrs.problems.problem import Problem
from exact_ocrs.reading.admission import parts_of

# The test solves the relaxation again, up to once for each element.
_MOST_ELEMENTS = 20


def note_broken_tie(problem: Problem, budget: Budget) -> None:
    """The words are always the same, so that Python shows them once."""
    if problem.values is None or problem.ex_ante is None:
        return
    if "decomposition" in problem.document or problem.size > _MOST_ELEMENTS:
        return
    relaxation = bool(problem.document.get("relaxation"))
    parts = parts_of(problem.family, relaxation)
    orbits = orbits_of(parts, relaxation, [tuple(distribution) for distribution in problem.values], budget)
    if TieTest(parts, relaxation, problem.values, orbits, budget).has_other_optima(problem.ex_ante):
        note("values: the ex-ante relaxation has several optima, and x is one of them; a decomposition chooses another")
