"""The upper bound on the infimum: weak duality at one point, in a form that is continuous there.

Write z for x times the dual weight of a row. The most that an algorithm earns is then a continuous function of x and z.
Where every x is positive, that divided by the sum of z bounds c. If no element is a loop, such points come arbitrarily
close to any admissible x. So it bounds the infimum, even if z is positive where x is 0.
"""

from collections.abc import Container, Sequence
from fractions import Fraction

from ..core.duality import Weights
from ..core.graphs import Graph, Row, States
from ..core.rationals import total
from ..errors import require
from ..limits import limit_states


def total_weight(z: Weights, rows: Container[Row]) -> Fraction:
    """The sum of z, which must be positive, and only on the rows."""
    require(all(row in rows for row in z), "z is positive on an element that does not take part")
    owed = total(z.values())
    require(owed > 0, "z is zero everywhere")
    return owed


def upper_bound(graph: Graph, x: Sequence[Fraction], z: Weights, scheme_chooses: bool = False) -> Fraction:
    """V(state) is the mean over its moves of V(skip) + max(0, z + x (V(take) - V(skip))). No row is a loop's.

    If the scheme chooses the move, V is their greatest.
    """
    owed = total_weight(z, graph.rows)
    value: dict[int, Fraction] = {}

    def value_of(states: States) -> Fraction:
        return total(value[state] for state in states)

    work = 0
    for state in graph.rising:
        outcomes = []
        for row, _, skip, take in graph.moves[state]:
            if_skipped = value_of(skip)
            gain = z.get(row, 0) + x[graph.rows[row]] * (value_of(take) - if_skipped)
            outcomes.append(if_skipped + max(Fraction(0), gain))
        value[state] = max(outcomes) if scheme_chooses else total(outcomes) / len(outcomes)
        # Reducing a fraction takes time that grows with the square of its length.
        work += 1 + (value[state].denominator.bit_length() // 1024) ** 2
        limit_states(work)
    earned = total(share * value_of(states) for share, states in graph.roots)
    return earned / owed
