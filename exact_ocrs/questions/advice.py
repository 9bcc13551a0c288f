"""What would make a question feasible, once it has been refused for its size."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from contextlib import AbstractContextManager, suppress
from functools import partial

from exact_ocrs.constraints.combined import Intersection
from exact_ocrs.constraints.diagram import Diagram
from exact_ocrs.constraints.family import Family
from exact_ocrs.constraints.graphic import Graphic
from exact_ocrs.constraints.packing import Packing
from exact_ocrs.errors import LimitError, printable
from exact_ocrs.limits import Budget
from exact_ocrs.models.model import ArrivalModel
from exact_ocrs.problems.problem import Problem

_LONGEST_ORDER_SHOWN = 500


def advised(problem: Problem, model: ArrivalModel, budget: Budget) -> AbstractContextManager[None]:
    """Within this, a refusal says what would help."""
    return budget.advising(partial(_advice, problem, model, model.advice_on_size))


def advised_on_algorithm(problem: Problem, model: ArrivalModel, budget: Budget) -> AbstractContextManager[None]:
    """The same for a given algorithm, which gains nothing from the models that bound the best one."""
    advice = model.advice_on_size if model.uses_order else "Fewer elements would help, and the model fixed is cheaper"
    return budget.advising(partial(_advice, problem, model, advice))


def _advice(problem: Problem, model: ArrivalModel, otherwise: str, budget: Budget) -> str:
    if model.uses_order and not model.uses_orders and problem.dependence is None:
        with suppress(LimitError):
            return _better_order(problem, budget) or otherwise
    return otherwise


def _better_order(problem: Problem, budget: Budget) -> str | None:
    """An order that is seen to fit, by building its diagram. Raises `LimitError` if the one tried does not."""
    order = related_together(problem.family, problem.order)
    if order is None or order == list(problem.order):
        return None
    Diagram().add(problem.family, [i for i in order if problem.x[i]], budget)
    if len(order) <= _LONGEST_ORDER_SHOWN:
        way = "--order " + printable(",".join(problem.ground.labels[i] for i in order))
    else:
        way = "let the elements arrive as a breadth-first search meets them"
    return f"Another order, which can have another c, has a diagram of only {budget.states:,} states: {way}"


def related_together(family: Family, elements: Sequence[int]) -> list[int] | None:
    """An order that keeps few vertices or resources open; None for a kind that has neither.

    They are ranked by a breadth-first search from a remote one, and an element arrives when its last one is reached.
    """
    places = {i: _places(family, i) for i in elements}
    if not any(places.values()):
        return None
    users = defaultdict(list)
    for i, own in places.items():
        for place in own:
            users[place].append(i)

    def reached_from(start: Hashable) -> list[Hashable]:
        reached = [start]
        seen = {start}
        for place in reached:  # The list grows as it is read.
            nearby = dict.fromkeys(other for i in users[place] for other in places[i] if other not in seen)
            seen.update(nearby)
            reached += sorted(nearby, key=lambda other: len(users[other]))
        return reached

    rank: dict[Hashable, int] = {}
    for start in users:
        if start not in rank:
            remote = reached_from(start)[-1]
            for place in reached_from(remote):
                rank[place] = len(rank)
    return sorted(elements, key=lambda i: sorted((rank[place] for place in places[i]), reverse=True))


def _places(family: Family, i: int) -> Iterable[Hashable]:
    """The vertices or resources that the element touches."""
    if isinstance(family, Graphic):
        return family.edges[i]
    if isinstance(family, Packing):
        return list(family.resources_of(i))
    if isinstance(family, Intersection):
        return [(number, place) for number, part in enumerate(family.parts) for place in _places(part, i)]
    return ()
