"""The states of a random order: built in arrays, in dictionaries, and literally from the feasible sets."""

import random
from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import combinations

import numpy as np
import pytest

from exact_ocrs import Constraint, LimitError, solve
from exact_ocrs.constraints.graphic import Graphic
from exact_ocrs.constraints.listed import Maximal
from exact_ocrs.constraints.packing import Laminar, Matching
from exact_ocrs.constraints.sets import mask_of, members, subsets
from exact_ocrs.constraints.symmetry import Symmetry, find_twins
from exact_ocrs.limits import Budget
from exact_ocrs.states import random_order, residual_arrays
from exact_ocrs.states.graph import History
from exact_ocrs.states.pair_table import PairTable
from exact_ocrs.states.random_order import RandomOrderStates
from tests.support import certified, generic


def families():
    rng = random.Random(0)
    for name in ["fano", "complete:4", "hat:2", "uniform:3,5"]:
        yield Constraint(name)._family
    yield Laminar(7, [0b1010101, 0b0000101, 0b0101010], [2, 1, 2])
    for _ in range(2):
        yield Graphic([rng.sample("abcde", 2) for _ in range(7)])
        yield Matching([rng.sample("abcdefg", 2) for _ in range(7)])
        yield Maximal(7, [mask_of(rng.sample(range(7), rng.randint(2, 5))) for _ in range(4)])


@pytest.fixture(params=["arrays", "dictionaries"])
def builder(request, monkeypatch):
    if request.param == "arrays":
        monkeypatch.setattr(random_order, "ARRAYS_FROM", 0)
        monkeypatch.setattr(residual_arrays, "_CHUNK", 16)


def support_of(sets):
    return mask_of(i for chosen in sets for i in members(chosen))


def after(sets, i, is_taken):
    return frozenset(chosen & ~(1 << i) for chosen in sets if chosen >> i & 1 == is_taken)


@cache
def prime_factors(sets):
    """By trying every way to divide the elements in two."""
    support = support_of(sets)
    for group in subsets(support):
        inside = frozenset(chosen & group for chosen in sets)
        outside = frozenset(chosen & ~group for chosen in sets)
        if group not in (0, support) and len(inside) * len(outside) == len(sets):
            return prime_factors(inside) | prime_factors(outside)
    return frozenset([sets] if support else [])


def compare_with_the_feasible_sets(states, family, split):
    graph = states.graph
    moves_of = {}
    for move in graph.moves():
        moves_of.setdefault(move.state, []).append(move)
    state_of = {}

    @cache
    def compare(node, sets):
        factors = prime_factors(sets) if split else {sets} - {frozenset([0])}
        held = states._factors_of(node)
        assert mask_of(held) == support_of(sets)
        assert len(list(graph.states_in(node))) == len(factors)
        for prime in factors:
            elements = members(support_of(prime))
            (state,) = {held[i].state for i in elements}
            if prime not in state_of:
                state_of[prime] = state
                compare_moves(state, prime, elements)
            assert state_of[prime] == state

    def compare_moves(state, prime, elements):
        assert graph.levels[state] == 2 * len(elements)
        assert sum(move.multiplicity for move in moves_of[state]) == len(elements)
        for move in moves_of[state]:
            alike = [i for i in states.rows[move.row] if i in elements]
            assert move.multiplicity == len(alike)
            assert max(graph.levels[move.skip], graph.levels[move.take]) < graph.levels[state]
            compare(move.skip, after(prime, alike[0], False))
            compare(move.take, after(prime, alike[0], True))

    ((_, root),) = graph.roots
    compare(root, frozenset(family.feasible_sets()))
    assert len(set(state_of.values())) == len(state_of) == graph.state_count


@pytest.mark.parametrize("split", [True, False])
@pytest.mark.parametrize("with_twins", [True, False])
def test_each_prime_is_one_state_with_its_literal_moves(builder, split, with_twins):
    for family in families():
        x = [Fraction(1, 100)] * family.size
        twins = find_twins(family, x, Budget()) if with_twins else []
        states = RandomOrderStates(family, x, Symmetry(family.size, twins), Budget(), split)
        compare_with_the_feasible_sets(states, family, split)


def test_a_history_is_located_exactly_if_its_element_fits(builder):
    rng = random.Random(1)
    for family in families():
        x = [Fraction(1, 100)] * family.size
        states = RandomOrderStates(family, x, Symmetry(family.size, find_twins(family, x, Budget())), Budget())
        moves = {(move.row, move.skip, move.take) for move in states.graph.moves()}
        for _ in range(5):
            order = rng.sample(range(family.size), family.size)
            selected = 0
            for step, i in enumerate(order):
                move = states.locate(History(tuple(order[:step]), selected, i))
                fits = family.feasible(selected | 1 << i)
                assert move in moves if fits else move is None
                if fits and rng.random() < 0.5:
                    selected |= 1 << i


@pytest.mark.parametrize("arrival", ["random", "free"])
def test_arrays_give_the_same_certified_optimum(arrival, monkeypatch):
    instance = generic(
        {"kind": "matching", "edges": [list(edge) for edge in ["ab", "bc", "ca", "cd", "de", "ea", "fg"]]}
    )
    expected = solve(instance, arrival=arrival).value
    monkeypatch.setattr(random_order, "ARRAYS_FROM", 0)
    assert certified(solve(instance, arrival=arrival)).value == expected


def test_arrays_use_all_64_bits_of_a_support(builder):
    family = Constraint("uniform:2,64")._family
    states = RandomOrderStates(family, [Fraction(1, 32)] * 64, Symmetry(64, [list(range(64))]), Budget())
    # One more fits of 1 to 63 elements, or two of 3 to 64. Two of two is a product, with one new factor.
    expected = Counter([*range(1, 64), *range(3, 65), 1])
    assert Counter(move.multiplicity for move in states.graph.moves()) == expected


def test_arrays_obey_the_limit_on_states():
    family = Graphic(list(combinations("abcdef", 2)))
    with pytest.raises(LimitError, match="states"):
        RandomOrderStates(family, [Fraction(1, 3)] * 15, Symmetry(15), Budget(max_states=20_000))


def test_components_are_built_apart():
    """Partners are far apart, so one diagram of the whole would have 2^200 nodes."""
    family = Laminar(400, [1 << i | 1 << 200 + i for i in range(200)], [1] * 200)
    graph = RandomOrderStates(family, [Fraction(1, 2)] * 400, Symmetry(400), Budget(max_states=2_000)).graph
    assert (graph.state_count, graph.scale) == (600, 8)


def test_a_pair_table_computes_each_pair_once():
    rng = np.random.default_rng(0)
    table = PairTable()
    numbers = {}

    def number(first, second):
        pairs = list(zip(first.tolist(), second.tolist()))
        assert len(set(pairs) - numbers.keys()) == len(pairs)
        return np.array([numbers.setdefault(pair, len(numbers)) for pair in pairs])

    choices = np.array([*range(100), *range(2**31 - 100, 2**31)], np.int32)
    for size in [0, 1, 1_000, 20_000, 20_000]:
        first, second = rng.choice(choices, (2, size))
        found = table.look_up(first, second, number)
        assert found.tolist() == [numbers[pair] for pair in zip(first.tolist(), second.tolist())]
