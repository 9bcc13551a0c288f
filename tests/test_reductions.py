"""Components and reductions, which large instances take, against the definitions on small ones."""

import random
from fractions import Fraction
from itertools import combinations

import pytest

from exact_ocrs import InputError, Instance
from exact_ocrs.constraints import polytope
from exact_ocrs.constraints.components import components
from exact_ocrs.constraints.factors import factors
from exact_ocrs.constraints.family import Family
from exact_ocrs.constraints.graphic import Graphic
from exact_ocrs.constraints.packing import Inequality, Laminar, Matching
from exact_ocrs.constraints.points import random_maximal_set
from exact_ocrs.constraints.sets import mask_of, members, subsets
from exact_ocrs.limits import Budget
from exact_ocrs.reading.set_kinds import _fit_together


def random_graph(rng):
    vertices = rng.randint(2, 8)
    edges = [rng.choices(range(vertices), k=2) for _ in range(rng.randint(1, 9))]
    if rng.random() < 0.4:
        edges = edges[:5] + list(combinations(range(4), 2))
    return Graphic(edges)


def random_matching(rng):
    return Matching([rng.sample("abcdefgh", rng.choice([1, 2, 2, 2, 2, 3])) for _ in range(rng.randint(1, 8))])


def random_laminar(rng):
    sets = [0b1111, 0b11, 0b1110000, 0b110000000, 0b1110000]
    return Laminar(10, sets, [rng.randint(0, 4) for _ in sets])


def near_the_boundary(family, rng):
    count = rng.randint(1, 7)
    x = polytope.marginals(family.size, [(Fraction(1, count), random_maximal_set(family, rng)) for _ in range(count)])
    i = rng.randrange(family.size)
    x[i] = min(Fraction(1), max(Fraction(0), x[i] + Fraction(rng.randint(-2, 2), 11)))
    return x


def random_simple_matching(rng):
    return Matching(rng.sample(list(combinations("abcdef", 2)), rng.randint(3, 8)))


@pytest.mark.parametrize("draw", [random_graph, random_matching, random_simple_matching])
def test_a_reduced_graph_gets_evidence_that_is_true(draw, monkeypatch):
    monkeypatch.setattr(polytope, "LARGE", 0)
    monkeypatch.setattr(polytope, "_LARGE_MATCHING", 0)
    rng = random.Random(0)
    seen = set()
    for _ in range(300):
        family = draw(rng)
        x = near_the_boundary(family, rng)
        answer = polytope.decompose(family, x)
        if isinstance(answer, Inequality):
            seen.add("outside")
            assert answer.left_side(x) > answer.bound
            for chosen in family.feasible_sets():
                assert sum(answer.coefficients.get(i, 0) for i in members(chosen)) <= answer.bound
        else:
            seen.add(polytope.has_no_core(family, x))
            assert sum(share for share, _ in answer) == 1
            assert all(share > 0 and family.feasible(chosen) for share, chosen in answer)
            assert polytope.marginals(family.size, answer) == x
    assert seen == {"outside", True, False}


@pytest.mark.parametrize("draw", [random_graph, random_matching, random_laminar])
def test_a_set_is_feasible_if_its_part_in_each_component_is(draw):
    rng = random.Random(1)
    for _ in range(40):
        family = draw(rng)
        assert all(family.is_loop(i) != family.feasible(1 << i) for i in range(family.size))
        kept = [i for i in range(family.size) if not family.is_loop(i) and rng.random() < 0.8]
        found = components(family, kept)
        assert sorted(i for each in found for i in each.elements) == kept
        for chosen in subsets(mask_of(kept)):
            parts = [mask_of(k for k, i in enumerate(each.elements) if chosen >> i & 1) for each in found]
            assert family.feasible(chosen) == all(each.family.feasible(part) for each, part in zip(found, parts))


@pytest.mark.parametrize("draw", [random_matching, random_laminar])
def test_capacities_extend_a_set_as_the_definition_does(draw):
    rng = random.Random(5)
    for _ in range(50):
        family = draw(rng)
        start = Family.extend(family, 0, rng.choices(range(family.size), k=2))
        candidates = rng.choices(range(family.size), k=8)
        assert family.extend(start, candidates) == Family.extend(family, start, candidates)


def test_the_components_of_a_graph_are_its_factors():
    rng = random.Random(2)
    for _ in range(200):
        graph = random_graph(rng)
        kept = [i for i in range(graph.size) if not graph.is_loop(i)]
        assert [each.elements for each in components(graph, kept)] == factors(graph, Budget())


def test_sets_fit_together_if_every_two_do():
    rng = random.Random(3)
    for _ in range(500):
        sets = [rng.getrandbits(5) & rng.getrandbits(5) for _ in range(3)]
        assert _fit_together(sets, False) == all(not a & b for a, b in combinations(sets, 2))
        assert _fit_together(sets, True) == all(a & b in (0, a, b) for a, b in combinations(sets, 2))


def test_a_long_cycle_has_half_of_each_edge_in_a_matching_only_if_it_is_even():
    def cycle(n):
        return Instance(kind="matching", edges=[[i, (i + 1) % n] for i in range(n)], x="1/2")

    assert [share for share, _ in cycle(300).decomposition] == [Fraction(1, 2)] * 2
    with pytest.raises(InputError, match="<= 150 fails"):
        cycle(301)


def test_a_large_hat_just_outside_shows_the_triangle():
    edges = [[end, f"v{j}"] for j in range(200) for end in "ab"] + [["a", "b"]]
    x = ["1/2"] * 399 + ["501/1000", 1]
    with pytest.raises(InputError, match=r"x\[399\] \+ x\[400\] \+ x\[401\] <= 2 fails"):
        Instance(kind="graphic", edges=edges, x=x)
