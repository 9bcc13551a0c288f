"""The kinds of instance on which an algorithm may be defined. Each function refuses the others in its `name`."""

from fractions import Fraction

from exact_ocrs.constraints.diagram import Diagram
from exact_ocrs.constraints.family import MatroidFamily
from exact_ocrs.constraints.packing import Laminar
from exact_ocrs.errors import InputError
from exact_ocrs.limits import Budget
from exact_ocrs.problems.problem import Problem


def require_matroid(problem: Problem, name: str) -> MatroidFamily:
    """The problem's matroid."""
    if not isinstance(problem.family, MatroidFamily):
        raise InputError(
            f"{name} is defined only on a matroid, since it works with spans and minors; "
            f"kind {problem.document['kind']!r} is not one"
        )
    return problem.family


def require_values(problem: Problem, name: str) -> list[Fraction]:
    """The problem's values y."""
    if problem.y is None:
        raise InputError(f"{name} sets prices from values, so the instance needs 'y' or 'values'")
    return problem.y


def require_uniform(problem: Problem, name: str, budget: Budget) -> int:
    """The k for which any k of the elements that can be active, and no more, are feasible."""
    k = _greedy_size(problem)
    if not _is_uniform(problem, k, budget):
        raise _not_uniform(name, "on a uniform matroid, where any k elements")
    return k


def require_rank_one(problem: Problem, name: str, budget: Budget) -> None:
    """No two of the elements that can be active are feasible together."""
    k = _greedy_size(problem)
    if k > 1 or not _is_uniform(problem, k, budget):
        raise _not_uniform(name, "for rank 1, where any one element")


def _greedy_size(problem: Problem) -> int:
    chosen = 0
    for i in problem.live:
        if problem.family.feasible(chosen | 1 << i):
            chosen |= 1 << i
    return chosen.bit_count()


def _is_uniform(problem: Problem, k: int, budget: Budget) -> bool:
    """In one diagram, equal families have the same root."""
    family = problem.family
    uniform = Laminar(family.size, [family.ground], [k])
    diagram = Diagram()
    return diagram.add(uniform, problem.live, budget) == diagram.add(family, problem.live, budget)


def _not_uniform(name: str, where: str) -> InputError:
    return InputError(f"{name} is defined only {where} and no more can be selected; this instance is not one")
