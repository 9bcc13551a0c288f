from fractions import Fraction
from itertools import combinations, permutations

import networkx
import pytest
from flint import fmpz_mod_poly_ctx, fq_default_ctx
from hypothesis import find, given, settings
from hypothesis import strategies as st

from exact_ocrs import Constraint, InputError, Instance, Matroid, solve
from exact_ocrs.checker.core.diagrams import diagram
from exact_ocrs.checker.reading.constraint import read_constraint
from exact_ocrs.constraints import polytope
from exact_ocrs.constraints.diagram import Diagram
from exact_ocrs.constraints.sets import mask_of, members
from exact_ocrs.constraints.symmetry import find_symmetry
from exact_ocrs.limits import Budget
from exact_ocrs.testing import all_matroids, families, instances, matroids, points
from exact_ocrs.testing.definitions import subsets
from exact_ocrs.testing.domains import MATROIDS


def sets_of(nodes, node):
    if not node:
        return {0}
    i, skip, take = nodes[node]
    return sets_of(nodes, skip) | {chosen | 1 << i for chosen in sets_of(nodes, take)}


@settings(max_examples=150)
@given(families(0, 7), st.randoms(use_true_random=False))
def test_both_diagrams_hold_exactly_the_feasible_sets_in_any_order(constraint, rng):
    family, n = constraint._family, len(constraint.elements)
    order, feasible = rng.sample(range(n), n), set(filter(family.feasible, range(1 << n)))
    own, theirs = Diagram(), {}
    root = own.add(family, order, Budget())
    rebuilt = read_constraint(constraint.to_dict(), n).family
    their_root = diagram(rebuilt, order, theirs)
    assert sets_of(own.nodes, root) == sets_of([None, *theirs], their_root) == feasible
    assert set(filter(rebuilt.feasible, range(1 << n))) == feasible == set(family.feasible_sets())
    assert len(own.nodes) == len(theirs) + 1


@given(st.lists(st.tuples(st.integers(0, 4), st.integers(0, 4)), min_size=1, max_size=7))
def test_graphic_and_transversal_agree_with_networkx(pairs):
    graphic, transversal = Matroid(kind="graphic", edges=pairs), Matroid(kind="transversal", neighbors=map(set, pairs))
    for chosen in subsets(graphic.elements)[1:]:
        edges = [pairs[int(i) - 1] for i in chosen]
        assert graphic.is_feasible(chosen) == networkx.is_forest(networkx.MultiGraph(edges))
        bipartite = networkx.Graph((i, end) for i in chosen for end in pairs[int(i) - 1])
        assert transversal.rank(chosen) == len(networkx.max_weight_matching(bipartite))


@pytest.mark.parametrize(("p", "modulus"), [(2, [1, 1, 1]), (2, [1, 1, 0, 1]), (3, [1, 0, 1])])
def test_the_encoding_of_a_prime_power_field(p, modulus):
    k, field = len(modulus) - 1, fq_default_ctx(modulus=fmpz_mod_poly_ctx(p)(modulus))
    element = [field([code // p**d % p for d in range(k)]) for code in range(p**k)]
    for a, b, c in permutations(range(min(p**k, 6)), 3):
        matroid = Matroid(kind="linear", field=p**k, vectors=[[1, a], [b, c]])
        assert (matroid.rank() == 1) == (element[a] * element[b] == element[c])


@given(matroids(0, 6), st.data())
def test_rank_span_dual_minor_and_greedy_follow_their_definitions(matroid, data):
    ground = frozenset(matroid.elements)
    independent = list(filter(matroid.is_feasible, subsets(ground)))
    rank = {S: max(len(T) for T in independent if T <= S) for S in subsets(ground)}
    contract = data.draw(st.sampled_from(subsets(ground)))
    delete = data.draw(st.sampled_from(subsets(ground - contract)))
    minor, dual = matroid.minor(delete=delete, contract=contract), matroid.dual()
    for S in rank:
        assert matroid.rank(S) == rank[S]
        assert matroid.span(S) == {i for i in ground if rank[S | {i}] == rank[S]}
        assert dual.rank(S) == len(S) + rank[ground - S] - rank[ground]
        assert all(rank[S | {i}] + rank[S | {j}] >= rank[S | {i, j}] + rank[S] for i, j in combinations(ground, 2))
    assert all(minor.rank(S) == rank[S | contract] - rank[contract] for S in subsets(minor.elements))
    assert set(Matroid(dual).maximal_sets()) == {ground - basis for basis in matroid.maximal_sets()}
    weight = {i: data.draw(st.integers(-1, 3)) for i in matroid.elements}
    assert sum(weight[i] for i in matroid.greedy(weight)) == max(sum(weight[i] for i in S) for S in independent)


def test_a_direct_sum_keeps_labels_unless_they_clash():
    line = Matroid(kind="uniform", rank=1, elements=["a", "b"])
    both = Matroid("fano").direct_sum(line)
    assert (both.rank(), both.span(["a"]), line.direct_sum(line).elements) == (4, {"a", "b"}, ("1", "2", "3", "4"))
    assert Instance(both, x="1/3").constraint.rank() == 4
    with pytest.raises(InputError, match="not a kind of matroid"):
        Matroid("matchings:4")


PROBABILITIES = st.sampled_from(
    [0, 1, *(Fraction(1, d) for d in (2, 3, 7, 10**30)), Fraction(2, 3), 1 - Fraction(1, 10**30)]
)


def assert_evidence(constraint, x):
    answer = constraint.membership(x)
    if answer:
        assert sum(weight for weight, _ in answer.decomposition) == 1
        assert all(weight > 0 and constraint.is_feasible(chosen) for weight, chosen in answer.decomposition)
        assert all(sum(weight for weight, chosen in answer.decomposition if i in chosen) == x[i] for i in x)
    else:
        assert sum(a * x[i] for i, a in answer.coefficients.items()) > answer.bound
        assert all(sum(answer.coefficients.get(i, 0) for i in S) <= answer.bound for S in constraint.maximal_sets())
    return bool(answer)


@settings(max_examples=150)
@given(families(1, 7), st.data())
def test_either_answer_on_membership_comes_with_evidence(constraint, data):
    assert_evidence(constraint, {i: data.draw(PROBABILITIES) for i in constraint.elements})
    inside = data.draw(points(constraint))
    assert assert_evidence(constraint, inside)
    assert_evidence(constraint, {i: min(1, p * (1 + Fraction(1, 10**30))) for i, p in inside.items()})


def test_membership_falls_back_to_the_lp_and_needs_no_list_of_subsets(monkeypatch):
    assert len(Instance("complete:25").decomposition) <= 301
    monkeypatch.setattr(polytope, "partitioned", lambda *arguments: None)
    assert assert_evidence(Matroid("vamos"), Instance("vamos").x)
    assert Matroid("fano").membership("4/9").bound == 3


@settings(max_examples=60)
@given(families(2, 5), st.data())
def test_on_few_elements_the_whole_symmetry_group_is_found(constraint, data):
    family, n = constraint._family, len(constraint.elements)
    x, feasible = [Fraction(1, data.draw(st.sampled_from([9, 9, 9, 8]))) for _ in range(n)], set(family.feasible_sets())
    group = {
        g
        for g in permutations(range(n))
        if all(x[i] == x[g[i]] for i in range(n)) and {mask_of(g[i] for i in members(s)) for s in feasible} == feasible
    }
    steps, generated = find_symmetry(family, x, Budget()).permutations(), [tuple(range(n))]
    for g in generated:
        generated += {tuple(step[i] for i in g) for step in steps} - set(generated)
    assert set(generated) == group


@pytest.mark.parametrize(("name", "orbits"), [("hat:20", 2), ("complete:9", 1), ("petersen", 1), ("matchings:6", 1)])
def test_large_symmetric_instances_have_few_orbits(name, orbits):
    problem = Instance(name)._problem
    assert len(find_symmetry(problem.family, problem.x, Budget()).orbits(problem.live)) == orbits


def test_the_database_gives_every_small_matroid():
    sizes = [len(matroid.elements) for matroid in all_matroids(7)]
    assert [sizes.count(n) for n in range(1, 8)] == [2, 4, 8, 17, 38, 98, 306]


def test_a_failing_instance_shrinks_to_a_small_one():
    smallest = find(
        instances(), lambda instance: solve(instance).value < Fraction(3, 5), settings=settings(max_examples=500)
    )
    assert (len(smallest.elements), smallest.to_dict()["kind"]) == (2, "uniform")


def violates_ingleton(matroid):
    """Every representable matroid satisfies Ingleton's inequality."""
    a, b, c, d = ({str(i), str(i + 1)} for i in (1, 3, 5, 7))
    r = matroid.rank
    return any(
        r(A) + r(B) + r(A | B | C) + r(A | B | D) + r(C | D) > r(A | B) + r(A | C) + r(A | D) + r(B | C) + r(B | D)
        for A, B, C, D in permutations((a, b, c, d))
    )


def test_random_matroids_reach_the_awkward_cases():
    def has_pair(instance, test):
        return any(test(i, j) for i, j in combinations(instance.elements, 2) if instance.x[i] and instance.x[j])

    for wanted in (
        lambda p: p.constraint.span([]),
        lambda p: has_pair(p, lambda i, j: p.constraint.rank([i, j]) == 1),
        lambda p: has_pair(p, lambda i, j: p.y[i] == p.y[j] > 0),
        lambda p: any(p.x[i] and not p.y[i] for i in p.x),
        lambda p: 0 < sum(p.x.values()) == p.constraint.rank() and any(0 < x < 1 for x in p.x.values()),
        lambda p: len(p.x) == 8 and violates_ingleton(p.constraint),
    ):
        assert find(MATROIDS.strategy(8), wanted, settings=settings(max_examples=400, phases=["generate"]))


def test_a_constraint_takes_any_source_of_an_instance():
    assert Constraint("matchings:4").maximal_sets() == [{"1", "6"}, {"2", "5"}, {"3", "4"}]
