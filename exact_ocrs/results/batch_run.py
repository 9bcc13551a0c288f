"""One run of a scheme that is offered batches."""

import random
from collections.abc import Iterable
from itertools import groupby
from typing import Any

from exact_ocrs.constraints.sets import members
from exact_ocrs.errors import InputError, quoted
from exact_ocrs.limits import Budget
from exact_ocrs.models.batched.rules import BatchRules, Past, batches_of, dependence_of
from exact_ocrs.models.chance import draw
from exact_ocrs.models.model import BatchOrder
from exact_ocrs.problems.problem import Order
from exact_ocrs.problems.situations import in_braces
from exact_ocrs.states.batches.laws import Laws


class BatchRun:
    """One run on an instance with `batches`, `exclusive` or `joint`. Offer every batch, even if nobody is active.

    >>> from exact_ocrs import Instance, solve
    >>> instance = Instance(kind="uniform", rank=1, x=["1/3"] * 3, batches=[[1, 2], [3]], exclusive=[[1, 2, 3]])
    >>> run = solve(instance).scheme.start()
    >>> run.offer_batch([1, 2], active=[2]), run.offer(3, active=False)
    (frozenset({'2'}), False)
    """

    def __init__(self, rules: BatchRules, rng: random.Random, order: Order | None) -> None:
        problem = rules.problem
        self._rules = rules.for_one_run(rng)
        self._ground = problem.ground
        self._rng = rng
        self._batches = rules.told or batches_of(problem)
        self._names_batches = rules.model.batch_order is BatchOrder.CHOSEN
        self._laws = Laws(problem.x, self._batches, dependence_of(problem).laws, Budget())
        self._knowledge = self._laws.start
        self._number = draw(rules.shares, rng)
        self._past = Past()
        # The order of the batches, where the scheme is told it or the user has given it.
        self._order = rules.told if order is None else self._batches_in(order)

    @property
    def selected(self) -> frozenset[str]:
        """The elements selected so far."""
        return frozenset(self._ground.names(self._past.selected))

    def next_batch(self) -> tuple[str, ...] | None:
        """The batch to offer next, as the scheme chooses or was told; or None once all have come."""
        if self._order is None and not self._names_batches:
            raise InputError("the batches come in a random order, so offer whichever is next")
        due = self._due()
        return None if due is None else tuple(self._ground.names(due))

    def next_element(self) -> str | None:
        """The same, where the next batch is one element."""
        batch = self.next_batch()
        if batch is not None and len(batch) > 1:
            raise InputError(f"the batch {in_braces(batch)} comes next: ask next_batch()")
        return None if batch is None else batch[0]

    def offer_batch(self, batch: Iterable[Any], active: Iterable[Any]) -> frozenset[str]:
        """The batch arrives, and exactly the `active` ones of its elements are active. Returns those selected."""
        arriving = self._ground.read_set(batch, "batch")
        if arriving not in self._batches:
            raise InputError(f"batch: {self._spelled(arriving)} is not one of the instance's batches")
        active_set = self._ground.read_set(active, "active")
        if active_set & ~arriving:
            raise InputError(f"active: {self._spelled(active_set & ~arriving)} is not in the batch")
        return frozenset(self._ground.names(self._arrive(arriving, active_set)))

    def offer(self, element: Any, active: bool = True) -> bool:
        """An element that is a batch by itself arrives. Returns whether it is selected."""
        if active not in (True, False):
            raise InputError(f"active: expected True or False, found {quoted(active)}")
        alone = 1 << self._ground.position(element, "element")
        batch = next(batch for batch in self._batches if batch & alone)
        if batch != alone:
            raise InputError(f"element {quoted(element)} arrives in the batch {self._spelled(batch)}: use offer_batch")
        return bool(self._arrive(batch, batch if active else 0))

    def offer_value(self, element: Any, value: Any) -> bool:
        """Refused, since a value does not say who else is active."""
        raise InputError("with 'batches', 'exclusive' or 'joint', offer the elements as active or not")

    def play(self, active: int) -> frozenset[str]:
        """What the whole run selects from an active set. An order that nobody gives or chooses is drawn."""
        if self._order is None and not self._names_batches:
            self._order = tuple(self._rng.sample(self._batches, len(self._batches)))
        while (batch := self._due()) is not None:
            self._arrive(batch, active & batch)
        return self.selected

    def _due(self) -> int | None:
        """The batch that must come next, if one must."""
        step = len(self._past.batches)
        if step == len(self._batches):
            return None
        if self._names_batches:
            return self._rules.next_batch(self._number, self._past)
        return None if self._order is None else self._order[step]

    def _arrive(self, batch: int, active: int) -> int:
        if batch in self._past.batches:
            raise InputError(f"the batch {self._spelled(batch)} has already arrived")
        due = self._due()
        if due is not None and due != batch:
            why = "that the scheme chooses" if self._names_batches else "of this run"
            raise InputError(f"the batch {self._spelled(due)} comes next in the order {why}")
        knowledge = self._laws.after(self._knowledge, batch, active)
        if knowledge is None:
            among = self._spelled(self._past.arrived | batch)
            exactly = self._spelled(self._past.active | active)
            raise InputError(f"active: under this instance, the active set among {among} is never {exactly}")
        taken = self._rules.draw_taken(self._number, self._past, batch, active, self._rng)
        self._knowledge = knowledge
        self._past = self._past.then(batch, active, taken)
        return taken

    def _batches_in(self, order: Order) -> tuple[int, ...]:
        """The order of the batches that an order of the elements gives."""
        if self._names_batches:
            raise InputError("order: this scheme names each next batch itself, so it takes no order")
        batch_of = {i: batch for batch in self._batches for i in members(batch)}
        batches = tuple(batch for batch, _ in groupby(order, batch_of.__getitem__))
        if len(batches) > len(self._batches):
            raise InputError("order: the elements of a batch must come together")
        if self._rules.told not in (None, batches):
            raise InputError("order: the scheme was not made for this order")
        return batches

    def _spelled(self, chosen: int) -> str:
        return in_braces(self._ground.names(chosen))
