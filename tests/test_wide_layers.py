"""Layers in arrays against layers taken key by key, and both against the feasible sets themselves."""

import random
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest

from exact_ocrs.constraints import diagram
from exact_ocrs.constraints.combined import Intersection
from exact_ocrs.constraints.graphic import Graphic
from exact_ocrs.constraints.packing import Inequality, Laminar, Matching, Packing
from exact_ocrs.constraints.wide_layers import merged
from exact_ocrs.limits import Budget
from exact_ocrs.states import known_order

SIZE = 9


def multigraph(rng):
    return Graphic([(rng.randrange(6), rng.randrange(6)) for _ in range(SIZE)])


def matching(rng):
    return Matching([rng.sample("abcdefgh", 2) for _ in range(SIZE)])


def knapsacks(rng):
    unit = rng.choice([1, 40, 10**4, 10**20])
    sizes = [{i: Fraction(rng.randrange(4 * unit)) for i in rng.sample(range(SIZE), 4)} for _ in range(3)]
    return Packing(SIZE, [Inequality(each, Fraction(rng.randrange(9 * unit))) for each in sizes])


def intersection(rng):
    return Intersection(SIZE, [multigraph(rng), knapsacks(rng), multigraph(rng)])


def described(family, orders, wide, monkeypatch):
    """Each root's family, and each state's family with its level. A state must have one move."""
    monkeypatch.setattr(diagram, "WIDE", wide)
    monkeypatch.setattr(known_order, "WIDE", wide)
    told = [(Fraction(1, len(orders)), order) for order in orders]
    graph = known_order.KnownOrderStates(family, [Fraction(1, 9)] * SIZE, told, Budget()).graph
    sets = {0: frozenset([0])}
    for move in reversed(graph.moves()):
        sets[move.state] = sets[move.skip] | {chosen | 1 << move.row for chosen in sets[move.take]}
    assert graph.move_count == graph.state_count
    states = sorted((graph.levels[state], sorted(own)) for state, own in sets.items())
    return [sets[root] for _, root in graph.roots], states


@pytest.mark.parametrize("kind", [multigraph, matching, knapsacks, intersection])
def test_arrays_give_the_same_states_from_any_width_on(kind, monkeypatch):
    rng = random.Random(0)
    for _ in range(25):
        family = kind(rng)
        first = rng.sample(range(SIZE), SIZE)
        orders = [first, first[::-1], rng.sample(first[:4], 4) + first[4:], first]
        roots, states = described(family, orders, 10**6, monkeypatch)
        assert set(roots) == {frozenset(filter(family.feasible, range(1 << SIZE)))}
        for wide in (1, 3, 8):
            assert described(family, orders, wide, monkeypatch) == (roots, states)


def test_keys_that_are_too_long_for_a_word_stay_apart():
    keys = np.concatenate([np.eye(150, dtype=np.uint8), np.zeros((150, 1), np.uint8)], axis=1)
    distinct, skipped, taken = merged(keys, keys[:, ::-1], np.ones(151, bool))
    assert distinct.shape == keys.shape
    assert (distinct[:, skipped] == keys).all()
    assert (taken == skipped[::-1]).all()


def test_a_complete_graph_has_as_many_states_in_arrays(monkeypatch):
    family = Graphic(list(combinations(range(8), 2)))
    counts = set()
    for wide in (diagram.WIDE, 10**6):
        monkeypatch.setattr(diagram, "WIDE", wide)
        built = diagram.Diagram()
        built.add(family, range(family.size), Budget())
        counts.add(len(built.nodes))
    assert len(counts) == 1


@pytest.mark.parametrize(
    "family",
    [
        Graphic([(v, v + 1) for v in range(300)]),
        Graphic([(end, v) for v in range(150) for end in "ab"]),
        Matching([(str(v), str(v + 1)) for v in range(300)]),
        Laminar(300, [0b11 << start for start in range(0, 300, 2)], [1] * 150),
    ],
)
def test_the_keys_of_a_thin_family_stay_short(family):
    sweep = family.sweep(range(family.size))
    key = sweep.start
    for step in range(family.size):
        assert len(key) <= 3
        key, _ = sweep.branch(key, step)
