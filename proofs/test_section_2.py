"""Section 2: schemes from ex-ante prophet inequalities, by LP duality."""

from dataclasses import replace
from fractions import Fraction
from functools import cache, partial

from exact_ocrs import Instance, check, evaluate, reduce, solve
from exact_ocrs.testing import at_least, at_most
from exact_ocrs.testing.domains import FAMILIES, SMALL_MATROIDS, TINY_MATROIDS
from proofs.non_matroids import NON_MATROIDS
from proofs.statements import paper
from proofs.tight import equal_elements, sure_then_rare, with_examples

ONLINE = ("fixed", "random")
EPSILON = Fraction(1, 1000)
# The most elements on which every deterministic algorithm can be listed.
LISTABLE = {"fixed": 3, "random": 2, "offline": 2}
# Each case solves several LPs, so the thorough profile draws fewer.
MIXABLE = replace(TINY_MATROIDS, sample_sizes=(3, 4), draws=(25, 60))
FEWER_FAMILIES = replace(FAMILIES, draws=(25, 100))
# Its third element contends with no other, and so has the dual weight 0.
WITH_A_BYSTANDER = Instance(kind="partition", sets=[[1, 2], [3]], capacities=[1, 1], x="1/2", y=1)


def best_online_algorithm(instance, arrival):
    """phi(A, B, i) by backward induction: the best ex-ante prophet inequality that the instance has."""
    x = instance.x
    y = instance.y
    is_feasible = cache(instance.constraint.is_feasible)

    @cache
    def future(A, B):
        """What is still to be earned, once A has arrived and B is selected."""
        waiting = [i for i in instance.order if i not in A]
        if not waiting:
            return Fraction(0)
        may_come_next = waiting[:1] if arrival == "fixed" else waiting
        earnings = [future(A | {i}, B) + x[i] * max(0, gain(A, B, i)) for i in may_come_next]
        return sum(earnings) / len(earnings)

    def gain(A, B, i):
        if not is_feasible(B | {i}):
            return 0
        return y[i] + future(A | {i}, B | {i}) - future(A | {i}, B)

    return lambda A, B, i: gain(A, B, i) > 0


def best_online(instance, arrival):
    return evaluate(instance, best_online_algorithm(instance, arrival), arrival)


def require_the_reduction(instance, arrival):
    """At this x, the best prophet inequality has the ratio c that it gets at the dual optimum y."""
    if not any(instance.x.values()):  # There is then no ratio.
        return
    hardest = Instance(instance, y=solve(instance, arrival).y)
    c = best_online(hardest, arrival).ratio
    mixed = reduce(instance, arrival, oracle=partial(best_online_algorithm, arrival=arrival))
    assert check(mixed)
    at_least(mixed.value, c)


@paper.checks(
    "Section 2.1, LP duality", over=replace(TINY_MATROIDS, sizes=(3, 3), sample_sizes=(3, 3), draws=(25, 100))
)
def test_the_lp_over_every_deterministic_algorithm_has_the_solvers_value(instance):
    """The primal LP, over the deterministic algorithms as the paper defines them, has the best selectability."""
    for arrival, most in LISTABLE.items():
        method = "all-algorithms" if len(instance.elements) <= most else "enumeration"
        solution = solve(instance, arrival, literal=method)
        assert solution.literal_value == solution.value


@paper.checks("Section 2.1, LP duality", over=with_examples(FEWER_FAMILIES, sure_then_rare()))
def test_at_every_y_some_algorithm_earns_the_primal_value(instance):
    """Weak duality: for any values y, some deterministic algorithm earns at least c times the sum of x_i y_i."""
    for arrival in ONLINE:
        at_least(best_online(instance, arrival).ratio, solve(instance, arrival).value)


@paper.checks("Section 2.1, LP duality", over=with_examples(FEWER_FAMILIES, WITH_A_BYSTANDER))
def test_at_the_dual_optimum_no_algorithm_earns_more_than_the_primal_value(instance):
    """Strong duality: there are y >= 0, with the sum of x_i y_i equal to 1, at which the best algorithm earns c."""
    if not any(instance.x.values()):  # The dual then has no feasible point.
        return
    for arrival in ONLINE:
        solution = solve(instance, arrival)
        # 5% more than 0 is no stronger, so the twin says that every weight is positive.
        at_least(min(solution.y.values()), 0, twin="1e-30")
        mu = best_online(Instance(instance, y=solution.y), arrival)
        assert mu.ex_ante == 1
        assert mu.expected_value == solution.value


@paper.checks("Section 2.1, dual as prophet", over=FAMILIES)
def test_the_relaxation_of_the_bernoulli_instance_is_the_sum_of_x_y(instance):
    """If i is worth y_i with probability x_i, and x is in the polytope, then (1) is the sum of x_i y_i."""
    values = [[(instance.y[i], x), (0, 1 - x)] for i, x in instance.x.items()]
    result = evaluate(Instance(instance.constraint, values=values), "greedy")
    assert result.ex_ante == sum(x * instance.y[i] for i, x in instance.x.items())


@paper.checks("Theorem 1.4", over=NON_MATROIDS)
def test_on_any_family_prophet_algorithms_mix_to_an_ocrs(instance):
    """If at every y some algorithm earns c times (1) in a fixed order, then a mixture of those is c-selectable."""
    require_the_reduction(instance, "fixed")


@paper.checks("Theorem 1.4", over=replace(NON_MATROIDS, sizes=(4, 4), sample_sizes=(4, 4)))
def test_on_any_family_prophet_algorithms_mix_to_a_rcrs(instance):
    """The same holds in random order."""
    require_the_reduction(instance, "random")


@paper.checks("Theorem 1.4", "Corollary 1.6", over=with_examples(MIXABLE, sure_then_rare()))
def test_on_a_matroid_threshold_algorithms_mix_to_a_half_ocrs(instance):
    """A mixture of the algorithms of Theorem 3.4 is 1/2-selectable."""
    mixed = reduce(instance, "fixed")
    assert check(mixed)
    at_least(mixed.value, "1/2")


@paper.checks("Theorem 1.4", "Corollary 1.6", over=with_examples(MIXABLE, equal_elements(12)))
def test_on_a_matroid_threshold_algorithms_mix_to_a_rcrs_with_one_minus_one_over_e(instance):
    """A mixture of the algorithms of Theorem 3.8 is (1 - 1/e)-selectable in random order."""
    mixed = reduce(instance, "random")
    assert check(mixed)
    at_least(mixed.value, "1-1/e")


@paper.checks("Section 2.2, ellipsoid", over=with_examples(replace(SMALL_MATROIDS, draws=(15, 80)), sure_then_rare()))
def test_the_ellipsoid_method_meets_enough_algorithms(instance):
    """The algorithms that the ellipsoid method meets mix to within epsilon of 1/2, and n of them are enough."""
    mixed = reduce(instance, method="ellipsoid", epsilon=EPSILON)
    at_least(mixed.value, Fraction(1, 2) - EPSILON)
    at_most(len(mixed.mixture), max(1, len(instance.elements)))


@paper.checks_each("Section 2.2, ellipsoid", cases=["hat:2", "uniform:1,12", "uniform:2,5", "complete:4"])
def test_the_ellipsoid_method_in_random_order(name):
    """In random order they mix to within epsilon of 1 - 1/e."""
    mixed = reduce(name, "random", method="ellipsoid", epsilon=EPSILON)
    assert check(mixed)
    at_least(mixed.value, f"1 - 1/e - {EPSILON}")
