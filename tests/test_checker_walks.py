"""The checker's short summaries, and its way to a decision's state, against the selected sets themselves."""

import random
from fractions import Fraction

import pytest

from exact_ocrs.checker.core import kinds
from exact_ocrs.checker.core.diagrams import diagram
from exact_ocrs.checker.core.families import Family, Forests, Intersection, Subsets
from exact_ocrs.checker.core.graphs import History, known_order_graph
from exact_ocrs.checker.core.sets import mask_of

SIZE = 7
DRAW = {
    "graphic": lambda rng: Forests([rng.choices("abcde", k=2) for _ in range(SIZE)]),
    "matching": lambda rng: kinds.matching([rng.sample("abcdefg", rng.randint(1, 3)) for _ in range(SIZE)]),
    "knapsack": lambda rng: kinds.knapsack([Fraction(rng.randint(0, 6), 2) for _ in range(SIZE)], Fraction(5, 2)),
    "laminar": lambda rng: kinds.laminar(SIZE, [0b11, 0b1111, 0b1110000], rng.choices(range(4), k=3)),
    "maximal": lambda rng: Subsets(SIZE, [rng.getrandbits(SIZE) for _ in range(3)], is_matroid=False),
    "intersection": lambda rng: Intersection(SIZE, [DRAW["graphic"](rng), DRAW["knapsack"](rng)]),
}


@pytest.mark.parametrize("kind", DRAW)
def test_a_walk_gives_the_diagram_of_the_feasible_sets(kind):
    rng = random.Random(0)
    for _ in range(30):
        family = DRAW[kind](rng)
        literal = Family(SIZE, family.feasible, is_matroid=False)
        order = rng.sample(range(SIZE), rng.randint(5, SIZE))
        nodes = {}
        assert diagram(family, order, nodes) == diagram(literal, order, nodes)


@pytest.mark.parametrize("kind", DRAW)
def test_a_history_is_located_where_its_steps_lead(kind):
    rng = random.Random(1)
    for _ in range(10):
        family = DRAW[kind](rng)
        order = tuple(rng.sample(range(SIZE), SIZE))
        graph = known_order_graph(family, range(SIZE), [(Fraction(1), order)])
        for _ in range(30):
            selected = mask_of(rng.sample(range(SIZE), rng.randint(0, 2)))
            element = rng.randrange(SIZE)
            earlier = mask_of(order[: order.index(element)])
            expected = None
            if not selected & ~earlier and family.feasible(selected | 1 << element):
                ((_, (state,)),) = graph.roots
                while (move := graph.moves[state][0])[0] != element:
                    i, _, skip, take = move
                    (state,) = take if selected >> i & 1 else skip
                expected = (state, element)
            assert graph.locate(History(0, (), selected, element)) == expected
