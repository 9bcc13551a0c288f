"""The checker's quick methods against the definitions."""

import networkx
from hypothesis import given, settings
from hypothesis import strategies as st

from exact_ocrs.checker.core.residuals import Residuals
from exact_ocrs.checker.core.symmetry import Symmetry
from exact_ocrs.checker.models.offline import best_places
from exact_ocrs.checker.reading.constraint import read_constraint
from exact_ocrs.testing import families


def rebuilt(constraint):
    return read_constraint(constraint.to_dict(), len(constraint.elements)).family


@settings(max_examples=60)
@given(families(0, 6), st.randoms(use_true_random=False))
def test_the_table_of_best_places_looks_at_every_subset(constraint, rng):
    family = rebuilt(constraint)
    every_set = range(1 << family.size)
    ranking = list(filter(family.feasible, every_set))
    rng.shuffle(ranking)
    literal = [max(place for place, chosen in enumerate(ranking) if not chosen & ~active) for active in every_set]
    assert best_places(ranking, family.size) == literal


def sets_of(residuals, factors):
    """The product of the factors, each unfolded along its first move."""
    sets = {0}
    for factor in factors:
        i, _, skip, take = residuals.moves[factor][0]
        own = sets_of(residuals, skip) | {chosen | 1 << i for chosen in sets_of(residuals, take)}
        sets = {a | b for a in sets for b in own}
    return frozenset(sets)


@settings(max_examples=60)
@given(families(0, 7))
def test_every_move_of_a_residual_family_deletes_or_contracts_its_element(constraint):
    family = rebuilt(constraint)
    residuals = Residuals(family, range(family.size), Symmetry(family.size))
    assert sets_of(residuals, residuals.root) == set(filter(family.feasible, range(1 << family.size)))
    factors_of = {}
    for factor, moves in enumerate(residuals.moves):
        sets = sets_of(residuals, [factor])
        assert sorted(i for i, *_ in moves) == [i for i in range(family.size) if 1 << i in sets]
        for i, _, skip, take in moves:
            assert sets_of(residuals, skip) == {chosen for chosen in sets if not chosen >> i & 1}
            assert sets_of(residuals, take) == {chosen ^ 1 << i for chosen in sets if chosen >> i & 1}
            for outcome in (skip, take):  # Equal families are one state, which a decision relies on.
                assert factors_of.setdefault(sets_of(residuals, outcome), outcome) == outcome


@given(st.data())
def test_the_orbits_are_the_components_under_twins_and_generators(data):
    elements = range(7)
    class_of = data.draw(st.lists(st.integers(0, 6), min_size=7, max_size=7))
    twins = [[i for i in elements if class_of[i] == name] for name in set(class_of)]
    generators = data.draw(st.lists(st.permutations(elements), max_size=1))
    fixed = data.draw(st.frozensets(st.sampled_from(elements), max_size=2))
    graph = networkx.Graph((i, j) for twin_class in twins for i in twin_class for j in twin_class)
    for images in generators:
        if all(images[i] == i for i in fixed):
            graph.add_edges_from(enumerate(images))
    graph.remove_nodes_from(fixed)
    orbits = Symmetry(7, twins, generators).orbits(elements, fixed)
    assert list(map(sorted, orbits)) == sorted(map(sorted, networkx.connected_components(graph)))
    assert all(orbit[0] == min(orbit) for orbit in orbits)
