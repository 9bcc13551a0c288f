"""The graph of a scheme that is offered batches.

A state is a residual family with the conditional laws of what is still to come. Those fix the future, so histories
that agree on both are one state. An element that can no longer be active is dropped from the family, and a law that
has no element in the family is forgotten. A batch matters if it meets the family or one of the laws that are left:
even if none of its elements can be taken, it may tell who will be active later. The other batches are passed over.

From a state, the next batch is the first that matters, or a random one, or the scheme's choice. A draw then says what
it shows, and the scheme decides about its active elements one by one, knowing them all. Where the order is not fixed,
parts of a state that no factor, law or batch ties together are played separately: they neither block nor inform each
other, and the batches of each still come in a uniformly random order, or in any that the scheme likes.
"""

from collections.abc import Iterable, Sequence
from enum import Enum, auto
from fractions import Fraction
from typing import NamedTuple

from exact_ocrs.constraints.family import Family
from exact_ocrs.constraints.sets import members
from exact_ocrs.limits import Budget
from exact_ocrs.problems.dependence import Law
from exact_ocrs.states.batches.graph import END, ChoiceGraph, Node
from exact_ocrs.states.batches.laws import Knowledge, Laws, Sight
from exact_ocrs.states.batches.minors import Minors
from exact_ocrs.states.graph import History

_NODES_BETWEEN_BUDGET_CHECKS = 2048


class Turn(Enum):
    """Which batch comes next."""

    FIRST = auto()
    RANDOM = auto()
    CHOSEN = auto()


class State(NamedTuple):
    family: int
    knowledge: Knowledge


class BatchStates:
    """`batches` are sets of elements, in their order. `build` fills the `graph`."""

    def __init__(
        self,
        family: Family,
        x: Sequence[Fraction],
        batches: Sequence[int],
        laws: Iterable[Law],
        turn: Turn,
        budget: Budget,
    ) -> None:
        self.batches = batches
        self.turn = turn
        self.laws = Laws(x, batches, laws, budget)
        order = [i for batch in batches for i in members(batch) if x[i]]
        self.minors = Minors(family, order, budget, split=turn is not Turn.FIRST)
        self.start = State(self.minors.root, self.laws.start)
        self.graph = ChoiceGraph()
        # The state of each node at which a run waits for the next batch.
        self.state_at: dict[int, State] = {}
        self._budget = budget
        # Between two states lie the decisions of one batch, a draw and a sum.
        self._levels_per_batch = max((batch.bit_count() for batch in batches), default=0) + 3
        self._unexpanded: list[tuple[int, State, list[int]]] = []
        self._nodes: dict[State, int] = {}
        self._decisions: dict[Node, int] = {}
        self._deciding: dict[tuple[State, int], int] = {}

    def build(self) -> ChoiceGraph:
        """Add every node that a run can reach."""
        graph = self.graph
        graph.root = self.node_of(self.start)
        while self._unexpanded:
            number, state, batches = self._unexpanded.pop()
            graph.define(number, self._next_batch(state, batches))
            self._budget.hold(len(graph.nodes))
        return graph

    def node_of(self, state: State) -> int:
        """The node at which a run in this state waits for the next batch."""
        if state not in self._nodes:
            parts = self.parts(state)
            if parts == [state]:
                batches = self.mattering(state)
                number = self.graph.reserve(len(batches) * self._levels_per_batch)
                self.state_at[number] = state
                self._unexpanded.append((number, state, batches))
            else:
                number = self._sum([self.node_of(part) for part in parts])
            self._nodes[state] = number
        return self._nodes[state]

    def mattering(self, state: State) -> list[int]:
        """The batches that meet the state's family or its laws."""
        elements = self.minors.support[state.family] | self.laws.possible(state.knowledge)
        return [batch for batch in self.batches if batch & elements]

    def parts(self, state: State) -> list[State]:
        """The states that are played separately, without the laws that no longer matter."""
        support = self.minors.support
        whole = self._remembered(state)
        laws = whole.knowledge
        primes = self.minors.factors[state.family]
        if len(primes) < 2:
            return [whole] if primes else []
        ties = [support[prime] for prime in primes] + [self.laws.elements[law] for law in laws]
        parts = []
        for group in _connected([*self.mattering(whole), *ties]):
            family = self.minors.product(prime for prime in primes if support[prime] & group)
            parts.append(State(family, self.laws.met_by(laws, group)))
        return parts

    def shown(self, state: State, batch: int, also_watched: int = 0) -> list[tuple[Sight, State]]:
        """Each thing that the batch can show, with the state in which the scheme then decides about the batch."""
        met = self.laws.met_by(state.knowledge, batch)
        sights = self.laws.sights(met, batch, batch & (self.minors.support[state.family] | also_watched))
        lessons = {sight.learned for sight in sights}
        informed = {learned: self._informed(state, batch, state.knowledge - met | learned) for learned in lessons}
        return [(sight, informed[sight.learned]) for sight in sights]

    def seeing(self, state: State, batch: int, active: int) -> State:
        """The state in which the scheme decides about the batch, if these elements are active."""
        return self._informed(state, batch, self.laws.conditioned(state.knowledge, batch, active))

    def after(self, batches: Sequence[int], active: int, selected: int) -> State:
        """The state that a history leaves, before it is split into parts."""
        state = self.start
        for batch in batches:
            family, knowledge = self.seeing(self._remembered(state), batch, active)
            for i in members(selected & batch):
                family = self.minors.minor(family, 1 << i, 1 << i)
            state = State(self.minors.minor(family, batch), knowledge)
        return self._remembered(state)

    def locate(self, history: History) -> int:
        """The decision that a history leads to, where the batches come in their order."""
        active = history.active or 0
        step = next(step for step, batch in enumerate(self.batches) if batch >> history.element & 1)
        batch = self.batches[step]
        state = self.after(self.batches[:step], active, history.selected)
        number = self.deciding(self.seeing(state, batch, active), batch, active & batch)
        while self.graph.nodes[number].element != history.element:
            children, _, _, element = self.graph.nodes[number]
            number = children[history.selected >> element & 1]
        return number

    def _remembered(self, state: State) -> State:
        """Without the laws that have no element in the family."""
        return State(state.family, self.laws.met_by(state.knowledge, self.minors.support[state.family]))

    def _informed(self, state: State, batch: int, knowledge: Knowledge) -> State:
        """The state once the batch has taught this, without the later elements that it has ruled out."""
        ruled_out = self.laws.possible(state.knowledge) & ~self.laws.possible(knowledge) & ~batch
        return State(self.minors.minor(state.family, ruled_out), knowledge)

    def deciding(self, state: State, batch: int, active: int) -> int:
        """The node at which the scheme decides about these active elements of the batch, the least first."""
        family, knowledge = state
        active &= self.minors.support[family]
        if not active:
            return self.node_of(State(self.minors.minor(family, batch), knowledge))
        if (state, active) not in self._deciding:
            first = active & -active
            others = active - first
            # Dropping all that is done with lets more histories merge.
            gone = batch & (2 * first - 1) if others else batch
            skip = self.deciding(State(self.minors.minor(family, gone), knowledge), batch, others)
            take = self.deciding(State(self.minors.minor(family, gone, first), knowledge), batch, others)
            self._deciding[state, active] = self._decision(Node((skip, take), element=first.bit_length() - 1))
        return self._deciding[state, active]

    def _decision(self, node: Node) -> int:
        if node not in self._decisions:
            self._decisions[node] = self.graph.add(node)
            if len(self._decisions) % _NODES_BETWEEN_BUDGET_CHECKS == 0:
                self._budget.hold(len(self.graph.nodes))
        return self._decisions[node]

    def _next_batch(self, state: State, batches: list[int]) -> Node:
        if self.turn is Turn.FIRST or len(batches) == 1:
            return self._arrival(state, batches[0])
        arrivals = [self.graph.add(self._arrival(state, batch)) for batch in batches]
        if self.turn is Turn.CHOSEN:
            return Node(arrivals)
        return Node(arrivals, [1] * len(arrivals), len(arrivals))

    def _arrival(self, state: State, batch: int) -> Node:
        weights: dict[int, int] = {}
        for sight, informed in self.shown(state, batch):
            child = self.deciding(informed, batch, sight.active)
            weights[child] = weights.get(child, 0) + sight.weight
        return Node(tuple(weights), tuple(weights.values()), sum(weights.values()))

    def _sum(self, parts: list[int]) -> int:
        if len(parts) > 1:
            return self.graph.add(Node(parts, [1] * len(parts)))
        return parts[0] if parts else END


def _connected(sets: list[int]) -> list[int]:
    """The unions of the sets that are linked by shared elements."""
    groups: list[int] = []
    for chosen in sets:
        # The groups are disjoint, so their sum is their union.
        linked = chosen | sum(group for group in groups if group & chosen)
        groups = [group for group in groups if not group & chosen]
        groups.append(linked)
    return sorted(groups)
