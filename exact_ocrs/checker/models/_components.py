"""The key `components`: witnesses for each part of a product, in place of those for the whole.

The parts' schemes can run side by side, since a union of their selections is feasible. And a scheme for the whole
gives one for a part, by making up what happens in the others. So both bounds are the least of the parts' bounds.
This needs that the elements are active independently, and that chance alone orders them, or nothing does.
"""

from collections.abc import Sequence
from fractions import Fraction

from ..core.components import Component, verified_components
from ..core.constraint import Elements
from ..core.duality import Weights
from ..core.problem import Problem
from ..core.sets import Order
from ..errors import require
from ..reading.elements import read_sequence, read_vector
from ..reading.shapes import Json, listed, table
from ._model import Bounds, Model
from ._online import KnownOrder, OnlineModel
from .offline import Offline


def bounds_by_components(model: Model, problem: Problem, certificate: Json) -> Bounds:
    """A live element in no component is accepted whenever it is active."""
    can_split = isinstance(model, OnlineModel | Offline) and problem.dependence is None
    require(can_split, "components do not go with this arrival model, or with batches, exclusive or joint")
    if isinstance(model, KnownOrder):
        model.orders(problem.constraint)  # They must exist, even if no component is listed.
    stated_weights = read_vector(problem.elements, certificate["y"], "y")
    entries = []
    lists = []
    for entry in listed(certificate["components"], "components"):
        keys = table(entry, "a component", "elements y scheme", "copies symmetry")
        copies = listed(keys.get("copies", []), "copies")
        entries.append((keys, len(copies)))
        lists += [read_sequence(problem.elements, names, "a component") for names in [keys["elements"], *copies]]
    components = iter(verified_components(problem, lists))

    restriction = _Restriction(problem)
    selection = list(problem.x)
    duals: list[tuple[Fraction, Weights]] = []
    for keys, copy_count in entries:
        first, *copies = [next(components) for _ in range(1 + copy_count)]
        own = restriction.to(first)
        for copy in copies:
            is_same = copy.shape == first.shape and _is_alike(model, restriction.to(copy), own)
            require(is_same, "a copy of a component differs from it in its constraint, its x or its order")
        proved = model.bounds(own, model.read_witnesses(own.constraint, keys), keys)
        weights = read_vector(own.elements, keys["y"], "y")
        duals.append((proved.upper, dict(zip(first.elements, weights))))
        for component in (first, *copies):
            for i, probability in zip(component.elements, proved.selection):
                selection[i] = probability
    upper = _upper_bound(problem, duals, stated_weights)
    return Bounds(problem.selectability(selection), upper, selection)


def _upper_bound(problem: Problem, duals: list[tuple[Fraction, Weights]], stated: list[Fraction]) -> Fraction:
    """The least of the components' bounds. With 0 elsewhere, weights prove for the whole what they do for their own."""
    if not duals:
        duals = [(Fraction(1), {i: 1 / problem.x[i] for i in problem.live[:1]})]
    upper = min(bound for bound, _ in duals)
    hardest = next(weights for bound, weights in duals if bound == upper)
    is_same = stated == [hardest.get(i, 0) for i in range(problem.n)]
    require(is_same, "the weights y are not those of the first component with the least upper bound")
    return upper


def _is_alike(model: Model, first: Problem, second: Problem) -> bool:
    if isinstance(model, KnownOrder) and model.orders(first.constraint) != model.orders(second.constraint):
        return False
    return first.x == second.x


class _Restriction:
    """The problem on one component, whose elements arrive as they do among all."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._steps = _steps(problem.constraint.order)
        self._drawn_steps = [(share, _steps(order)) for share, order in problem.constraint.orders]

    def to(self, component: Component) -> Problem:
        whole = self._problem
        elements = component.elements
        constraint = whole.constraint._replace(
            elements=Elements([whole.elements.labels[i] for i in elements]),
            family=component.family,
            order=_order_within(elements, self._steps),
            orders=[(share, _order_within(elements, steps)) for share, steps in self._drawn_steps],
        )
        return Problem(constraint, [whole.x[i] for i in elements], None, [])


def _steps(order: Order) -> dict[int, int]:
    return {i: step for step, i in enumerate(order)}


def _order_within(elements: Sequence[int], steps: dict[int, int]) -> Order:
    return tuple(sorted(range(len(elements)), key=lambda k: steps[elements[k]]))
