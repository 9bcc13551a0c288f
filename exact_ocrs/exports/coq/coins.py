"""Tossing a rule's coins beforehand: a rule with k coins selects as some lottery of k + 1 rules without coins does.

The probabilities of making each move and then accepting, or refusing, form a flow, in which the selection is linear.
Take a rule without coins that uses only what has flow left, and subtract as much of its flow as fits. That uses up one
side of a coin, or else all that is left.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from exact_ocrs.checker.core.graphs import Graph
from exact_ocrs.limits import Budget

# A state, and an element that may arrive in it.
Move = tuple[int, int]
Chances = Mapping[Move, Fraction]


def without_coins(
    graph: Graph, x: Sequence[Fraction], chances: Chances, budget: Budget
) -> list[tuple[Fraction, set[Move]]]:
    """For a rule that accepts at each move with its chance: probabilities, each with the moves at which to accept."""
    coins = [move for move, chance in chances.items() if 0 < chance < 1]
    always = {move for move, chance in chances.items() if chance == 1}
    if not coins:
        return [(Fraction(1), always)]
    mass = _masses(graph, x, chances)
    flow_left = {}
    for coin in coins:
        state, _ = coin
        flow_left[coin, True] = mass[state] * chances[coin]
        flow_left[coin, False] = mass[state] * (1 - chances[coin])

    lottery = []
    share_left = Fraction(1)
    while share_left:
        budget.tick()
        sides = {coin: flow_left[coin, True] > 0 for coin in coins}
        accepted = always | {coin for coin in coins if sides[coin]}
        mass = _masses(graph, x, dict.fromkeys(accepted, Fraction(1)))
        flow = {(coin, side): mass[coin[0]] for coin, side in sides.items()}
        share = min([share_left, *(flow_left[key] / amount for key, amount in flow.items() if amount)])
        for key, amount in flow.items():
            flow_left[key] -= share * amount
        share_left -= share
        lottery.append((share, accepted))
    return lottery


def _masses(graph: Graph, x: Sequence[Fraction], chances: Chances) -> list[Fraction]:
    """The probability of reaching each state. A move without a chance is a refusal."""
    mass = [Fraction(0)] * len(graph.moves)
    for share, states in graph.roots:
        for state in states:
            mass[state] += share
    for state in reversed(graph.rising):
        if not mass[state]:
            continue
        moves = graph.moves[state]
        arriving = mass[state] / len(moves)  # Without symmetry, each move is one element.
        for i, _, skip, take in moves:
            taken = arriving * x[i] * chances.get((state, i), 0)
            for child in take:
                mass[child] += taken
            for child in skip:
                mass[child] += arriving - taken
    return mass
