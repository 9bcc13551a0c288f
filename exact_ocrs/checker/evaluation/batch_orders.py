"""What a rule selects when its batches come in a given order, a random one, or one that is chosen as it goes."""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from functools import cache

from ..batched.passes import END, Node, Passes
from ..core.rationals import common_denominator, total
from ..limits import limit_states
from .batch_players import Move, Player, State

# The gains of a whole run, numbered as in `Move`.
Gains = list[Fraction]


def gains_in_order(player: Player, batches: Sequence[int]) -> Gains:
    """With the batches in this order."""
    whole_run = player.move(player.start, *batches)
    return [whole_run.gains[i] for i in range(2 * player.problem.n)]


def least_over_orders(player: Player, by_selectability: bool) -> Fraction:
    """The least selectability, or else expected value, in any order of the batches."""
    problem = player.problem
    limit_states(2 ** len(player.batches))
    held = 0

    @cache
    def least(left: frozenset[int], masses: frozenset[tuple[State, Fraction]]) -> Fraction:
        nonlocal held
        held += len(masses)
        limit_states(held)
        scores = []
        for batch in left:
            gains, following = player.move(dict(masses), batch)
            later = least(left - {batch}, frozenset(following.items()))
            live = [i for i in problem.live if batch >> i & 1]
            if by_selectability:
                scores.append(min([later, *(gains[i] / problem.x[i] for i in live)]))
            else:
                scores.append(later + total(gains[i] * problem.y[i] for i in live))
        return min(scores, default=Fraction(1 if by_selectability else 0))

    return least(frozenset(player.batches), frozenset(player.start.items()))


class OrderGraph:
    """In each state, the next of the waiting batches is chosen, or else uniformly random."""

    def __init__(self, player: Player, is_chosen: bool) -> None:
        self._player = player
        self._size = 2 * player.problem.n
        # Node 1 + i is the gain i: a decision that is always taken, and after which nothing follows.
        self._nodes = [Node(()), *(Node((END, END), element=i) for i in range(self._size))]
        self._unexpanded: list[tuple[int, State]] = []
        self._node_of = cache(self._find_node_of)

        root = self._draw(Move(defaultdict(Fraction), player.start))
        while self._unexpanded:
            number, state = self._unexpanded.pop()
            arrivals = tuple(self._draw(player.move({state: Fraction(1)}, batch)) for batch in player.waiting(state))
            self._nodes[number] = Node(arrivals) if is_chosen else Node(arrivals, (1,) * len(arrivals), len(arrivals))
        self._passes = Passes(self._nodes, root)

    def most(self, weights: Sequence[Fraction]) -> Fraction:
        """The most that any ordering earns, if selecting an active element earns its weight."""
        earned, _ = self._best(weights)
        return earned

    def gains(self, weights: Sequence[Fraction]) -> Gains:
        """Under the ordering that names the first of the batches that earn the most."""
        _, picks = self._best(weights)
        always = dict.fromkeys(range(1, self._size + 1), 1)
        selected = self._passes.selection(picks | always, {})
        return [selected.get(i, Fraction(0)) for i in range(self._size)]

    def _best(self, weights: Sequence[Fraction]) -> tuple[Fraction, dict[int, int]]:
        return self._passes.best(dict.fromkeys(range(self._size), Fraction(0)) | dict(enumerate(weights)))

    def _find_node_of(self, state: State) -> int:
        if not self._player.waiting(state):
            return END
        number = self._add(Node(()))
        self._unexpanded.append((number, state))
        return number

    def _draw(self, move: Move) -> int:
        children = (*(1 + i for i in move.gains), *map(self._node_of, move.following))
        chances = [*move.gains.values(), *move.following.values()]
        scale = common_denominator(chances)
        return self._add(Node(children, tuple(int(chance * scale) for chance in chances), scale))

    def _add(self, node: Node) -> int:
        limit_states(len(self._nodes))
        self._nodes.append(node)
        return len(self._nodes) - 1
