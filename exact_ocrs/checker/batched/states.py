"""The states of a scheme that is offered batches, as a graph of draws and choices.

A state is the residual family with the conditional laws of what is to come. The family omits the elements that can no
longer be active, and a law is forgotten once it has no element in the family. A batch *matters* if it meets the family
or a law that is remembered. Any other batch offers nothing and tells nothing, so it is passed over.

Where the order is not given, a state falls into parts that no factor, law or batch ties together. What happens in one
part neither blocks nor reveals anything in another, so values and selections add over the parts.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cache

from ..core.problem import Problem
from ..core.residuals import Factors
from ..core.sets import members
from ..limits import limit_states
from ..models._model import BatchOrder
from .laws import Knowledge, Laws, Outcomes
from .minors import Minors
from .passes import END, Node

State = tuple[Factors, Knowledge]


class States:
    """`batches` are sets of elements. They come as listed, unless `order` is `RANDOM` or `CHOSEN`."""

    def __init__(self, problem: Problem, batches: Sequence[int], laws: Iterable[Outcomes], order: BatchOrder) -> None:
        self._batches = batches
        self._order = order
        self._is_listed = order not in (BatchOrder.RANDOM, BatchOrder.CHOSEN)
        self._laws = Laws(problem.x, batches, laws)
        self._minors = Minors(problem.family, [i for batch in batches for i in members(batch) if problem.x[i]])
        self._start = (self._minors.root, self._laws.start)
        self._node_of = cache(self._find_node_of)
        self._deciding = cache(self._find_deciding)
        self._decision = cache(self._add)

        self.nodes = [Node(())]
        self._waiting: list[tuple[int, State]] = []
        self.root = self._node_of(self._start)
        while self._waiting:
            number, state = self._waiting.pop()
            self.nodes[number] = self._next_batch(state)
        # An impossible history can add nodes, which no run reaches.
        self._node_count = len(self.nodes)

    def locate(self, active: int, selected: int, element: int) -> int | None:
        """In a given order, the decision about an active element after this history. None if there is no such."""
        state = self._start
        for batch in self._batches:
            informed = self._informed_by(state, batch, active)
            if informed is None:
                return None
            state = informed
            if batch >> element & 1:
                break
            family, knowledge = state
            for i in members(selected & active & batch):
                if not self._minors.support(family) >> i & 1:
                    return None
                family = self._minors.minor(family, 1 << i, 1 << i)
                selected -= 1 << i
            state = (self._minors.minor(family, batch), knowledge)

        number = self._deciding(state, batch, active & batch)
        while number < self._node_count:
            children, _, _, deciding = self.nodes[number]
            if deciding is None:
                break
            if deciding == element:
                return None if selected else number
            number = children[selected >> deciding & 1]
            selected &= ~(1 << deciding)
        return None

    def _informed_by(self, state: State, batch: int, active: int) -> State | None:
        """The state once the batch has shown these active elements, or None if a law that is remembered forbids it."""
        family, known = state
        remembered = self._laws.meeting(known, self._minors.support(family))
        knowledge = remembered
        for law in self._laws.meeting(remembered, batch):
            sight = self._laws.split(law, batch).get(active & batch & self._laws.elements[law])
            if sight is None:
                return None
            _, left = sight
            knowledge = knowledge - {law} | left
        return self._informed((family, remembered), batch, knowledge)

    def _informed(self, state: State, batch: int, knowledge: Knowledge) -> State:
        """With this knowledge from the batch, and without the later elements that it rules out."""
        family, earlier = state
        ruled_out = self._laws.possible(earlier) & ~self._laws.possible(knowledge) & ~batch
        return self._minors.minor(family, ruled_out), knowledge

    def _find_node_of(self, state: State) -> int:
        parts = self._parts(state)
        if parts == [state]:
            number = self._add(Node(()))
            self._waiting.append((number, state))
            return number
        children = tuple(map(self._node_of, parts))
        if len(children) > 1:
            return self._add(Node(children, (1,) * len(children)))
        return children[0] if children else END

    def _parts(self, state: State) -> list[State]:
        family, knowledge = state
        knowledge = self._laws.meeting(knowledge, self._minors.support(family))
        if self._is_listed or len(family) < 2:
            return [(family, knowledge)] if family else []
        ties = [self._minors.elements[factor] for factor in family] + [self._laws.elements[law] for law in knowledge]
        groups: list[int] = []
        for tie in self._mattering((family, knowledge)) + ties:
            joined = tie | sum(group for group in groups if group & tie)
            groups = [group for group in groups if not group & tie] + [joined]
        parts = []
        for group in groups:
            factors = tuple(factor for factor in family if self._minors.elements[factor] & group)
            parts.append((factors, self._laws.meeting(knowledge, group)))
        return parts

    def _mattering(self, state: State) -> list[int]:
        family, knowledge = state
        elements = self._minors.support(family) | self._laws.possible(knowledge)
        return [batch for batch in self._batches if batch & elements]

    def _next_batch(self, state: State) -> Node:
        batches = self._mattering(state)
        if self._is_listed or len(batches) == 1:
            return self._arrival(state, batches[0])
        arrivals = tuple(self._add(self._arrival(state, batch)) for batch in batches)
        if self._order is BatchOrder.CHOSEN:
            return Node(arrivals)
        return Node(arrivals, (1,) * len(arrivals), len(arrivals))

    def _arrival(self, state: State, batch: int) -> Node:
        """The draw of what the batch shows."""
        family, knowledge = state
        met = self._laws.meeting(knowledge, batch)
        sights = self._laws.sights(met, batch, batch & self._minors.support(family))
        informed = {left: self._informed(state, batch, knowledge - met | left) for left in {left for _, left in sights}}
        weights: Counter[int] = Counter()
        for (active, left), weight in sights.items():
            weights[self._deciding(informed[left], batch, active)] += weight
        return Node(tuple(weights), tuple(weights.values()), sum(weights.values()))

    def _find_deciding(self, state: State, batch: int, active: int) -> int:
        """The scheme skips or takes each of these active elements that fits, the least first."""
        family, knowledge = state
        minor = self._minors.minor
        fitting = active & self._minors.support(family)
        if not fitting:
            return self._node_of((minor(family, batch), knowledge))
        first = fitting & -fitting
        later = fitting - first
        gone = batch & (2 * first - 1) if later else batch
        skip = self._deciding((minor(family, gone), knowledge), batch, later)
        take = self._deciding((minor(family, gone, first), knowledge), batch, later)
        return self._decision(Node((skip, take), element=first.bit_length() - 1))

    def _add(self, node: Node) -> int:
        limit_states(len(self.nodes))
        self.nodes.append(node)
        return len(self.nodes) - 1
