"""A large instance, solved a component at a time.

The components' schemes can run side by side, since a union of their selections is feasible. And a scheme for the
whole gives one for a component, by making up what happens in the others. So c is the least of the components' values,
and the dual weights of that component prove it. This needs that the elements are active independently, and that
chance alone orders them, or nothing does.

Components that agree in their constraint, their x and their order are solved once. An element that is a component by
itself is always accepted.

One scheme for the whole is less to trust, and is what a certificate usually holds. It is preferred while it is cheap.
"""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from exact_ocrs.constraints.components import Component, components, shows_components
from exact_ocrs.constraints.symmetry import Symmetry
from exact_ocrs.errors import LimitError
from exact_ocrs.limits import Budget
from exact_ocrs.models.model import ArrivalModel, Ordering
from exact_ocrs.optimum.outcome import DualWeights, Optimum, Rule
from exact_ocrs.problems.ground import Ground
from exact_ocrs.problems.problem import Order, Problem

# On fewer live elements, the problem is always solved whole.
SPLIT_FROM = 32
# On more, it is if the number of its states, times that of its live elements, is at most this.
WHOLE_WORK = 1_000_000
# In random order, the ties between components make a state cost about this many times as much.
_COST_IN_RANDOM_ORDER = 16

Solver = Callable[[Problem, Budget], Optimum]


class Alike(NamedTuple):
    """Components that are all the same `problem`. Each of the `copies` lists the elements of one, in the whole."""

    problem: Problem
    copies: list[list[int]]


@dataclass(frozen=True)
class SplitOptimum(Optimum):
    """The scheme is that of the `parts`, side by side."""

    parts: list[tuple[Alike, Optimum]] = field(default_factory=list)


def optimum_by_components(problem: Problem, model: ArrivalModel, solve: Solver, budget: Budget) -> Optimum:
    """What `solve` finds for the whole problem, or else for its components."""
    classes = _split(problem, model)
    if classes is None:
        return solve(problem, budget)
    whole = _whole_if_cheap(problem, model, solve, budget)
    if whole is not None:
        return whole
    return _joined(problem, [(alike, solve(alike.problem, budget)) for alike in classes])


def _whole_if_cheap(problem: Problem, model: ArrivalModel, solve: Solver, budget: Budget) -> Optimum | None:
    size = len(problem.live)
    max_states = WHOLE_WORK // size
    if not model.is_online:
        max_states //= size  # The states are gone through once for each element.
    elif model.ordering is Ordering.RANDOM:
        max_states //= _COST_IN_RANDOM_ORDER
    if max_states < size:
        return None
    try:
        with budget.attempt(max_states) as smaller:
            optimum = solve(problem, smaller)
    except (LimitError, RecursionError):
        return None
    return None if optimum.stopped else optimum


def _split(problem: Problem, model: ArrivalModel) -> list[Alike] | None:
    """The components of two or more elements, the smallest first; or None if the problem is to be solved whole."""
    is_left_to_chance = model.ordering in (Ordering.TOLD, Ordering.RANDOM) or not model.is_online
    if problem.dependence is not None or not is_left_to_chance or not shows_components(problem.family):
        return None
    live = sorted(problem.live)
    if len(live) < SPLIT_FROM:
        return None
    found = components(problem.family, live)
    if len(found) == 1:
        return None

    model.told_orders(problem)  # An instance that lacks them is refused, even if no component needs solving.
    restriction = _Restriction(problem)
    classes: dict[Hashable, Alike] = {}
    for component in found:
        if len(component.elements) > 1:
            own = restriction.to(component)
            key = (component.shape, tuple(own.x), tuple(model.told_orders(own) or ()))
            classes.setdefault(key, Alike(own, [])).copies.append(component.elements)
    return sorted(classes.values(), key=lambda alike: alike.problem.size)


def _joined(problem: Problem, parts: list[tuple[Alike, Optimum]]) -> SplitOptimum:
    """The optimum of the whole, from those of its components."""
    selection = list(problem.x)
    for alike, optimum in parts:
        for elements in alike.copies:
            for i, probability in zip(elements, optimum.selection):
                selection[i] = probability

    weights: DualWeights
    if parts:
        alike, hardest = min(parts, key=lambda part: part[1].upper)
        upper = hardest.upper
        weights = {(alike.copies[0][k],): weight for (k,), weight in hardest.weights.items()}
    else:
        upper = Fraction(1)
        first = min(problem.live)
        weights = {(first,): 1 / problem.x[first]}
    return SplitOptimum(
        lower=problem.selectability(selection),
        upper=upper,
        weights=weights,
        rules=[Rule(Fraction(1))],
        selection=selection,
        symmetry=Symmetry(problem.size),
        states=sum(optimum.states for _, optimum in parts),
        stopped=next((optimum.stopped for _, optimum in parts if optimum.stopped), None),
        parts=parts,
    )


class _Restriction:
    """The problem on one component, whose elements arrive as they do among all. It has no values, and no document."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._steps = _steps(problem.order)
        self._drawn_steps = [(share, _steps(order)) for share, order in problem.orders or []]

    def to(self, component: Component) -> Problem:
        elements = component.elements
        orders = [(share, _order_within(elements, steps)) for share, steps in self._drawn_steps]
        return Problem(
            document={},
            ground=Ground(self._problem.ground.in_order(elements)),
            family=component.family,
            x=[self._problem.x[i] for i in elements],
            y=None,
            values=None,
            ex_ante=None,
            order=_order_within(elements, self._steps),
            orders=orders or None,
            decompositions=[],
        )


def _steps(order: Order) -> dict[int, int]:
    return {i: step for step, i in enumerate(order)}


def _order_within(elements: Sequence[int], steps: dict[int, int]) -> Order:
    return tuple(sorted(range(len(elements)), key=lambda k: steps[elements[k]]))
