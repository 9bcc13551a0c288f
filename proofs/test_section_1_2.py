"""Section 1.2: Theorem 1.5 and Corollary 1.6. Theorem 1.4 is with its proof, in Section 2."""

from dataclasses import replace
from itertools import permutations

from exact_ocrs import Instance, Matroid, evaluate, solve, verify
from exact_ocrs.testing import all_matroids, at_least, by_profile, false_twin
from exact_ocrs.testing.domains import DISTRIBUTIONS, MATROIDS, TINY_MATROIDS
from proofs.statements import paper
from proofs.tight import equal_elements, rare_then_sure, sure_then_rare, with_examples

SIZE_IN_EVERY_ORDER = by_profile(5, 6)
SIZE_IN_RANDOM_ORDER = by_profile(4, 5)
# Each order is solved on its own, so these stay small.
ORDER_BY_ORDER = replace(TINY_MATROIDS, sizes=(3, 3), sample_sizes=(4, 4), draws=(10, 100))
# Its worst order is neither the given one, nor the one with the likeliest elements first.
UNOBVIOUS = Instance(kind="circuits", sets=[[1, 2], [1, 3, 4], [2, 3, 4]], x=["1/3", "1/2", 1, "1/6"], y=1)


def in_every_order(instance):
    return [Instance(instance, order=order) for order in permutations(instance.elements)]


def is_out_of_reach(matroid):
    """Rank 2, with parallel classes of 3, 2 and 1. Its lower bound passes 0.4996 in a minute, but not 1/2 itself."""
    return len(matroid.elements) == 6 and matroid.rank() == 2 and len(matroid.maximal_sets()) == 11


def verdict_for_every_x(matroid, arrival, constant):
    return verify(matroid, arrival, at_least=constant, every_x=True, workers=0).verdict


@paper.checks("Theorem 1.5", over=with_examples(DISTRIBUTIONS, rare_then_sure()))
def test_thresholds_earn_half_of_the_relaxation_in_the_worst_order(instance):
    """On a matroid, with any distributions, the threshold algorithm earns at least half of (1) in its worst order."""
    result = evaluate(instance, "threshold", "worst")
    at_least(result.expected_value, result.ex_ante / 2)


@paper.checks("Theorem 1.5", over=with_examples(ORDER_BY_ORDER, rare_then_sure()))
def test_thresholds_earn_half_of_the_relaxation_in_each_order(instance):
    """It earns half of (1) in each order taken on its own, and the least of these is what `worst` finds."""
    worst = evaluate(instance, "threshold", "worst")
    least = min(evaluate(ordered, "threshold").expected_value for ordered in in_every_order(instance))
    assert worst.expected_value == least
    at_least(least, worst.ex_ante / 2)


@paper.checks("Theorem 1.5", over=with_examples(DISTRIBUTIONS, equal_elements(30)))
def test_thresholds_earn_one_minus_one_over_e_of_the_relaxation_in_random_order(instance):
    """On a matroid, with any distributions, the threshold algorithm earns at least 1 - 1/e of (1) in random order."""
    at_least(evaluate(instance, "threshold", "random").ratio, "1-1/e")


@paper.checks_each(
    "Corollary 1.6",
    cases=[matroid for matroid in all_matroids(SIZE_IN_EVERY_ORDER) if not is_out_of_reach(matroid)],
    evidence=by_profile(
        "for every x, 1/2 in every order on every matroid up to 5 elements",
        "for every x, 1/2 in every order on every matroid up to 6 elements but one",
    ),
)
def test_a_half_ocrs_exists_for_every_x(matroid):
    """At every point of the matroid's polytope, and in every order, some online scheme is 1/2-selectable."""
    assert verdict_for_every_x(matroid, "worst", "1/2") == "holds"
    if matroid.rank() == 1:
        false_twin("0.501 for every x", verdict_for_every_x(matroid, "worst", "0.501") != "refuted")


@paper.checks_each(
    "Corollary 1.6",
    # On fewer than 6 elements even 2/3 holds, so one larger matroid is there for the twin.
    cases=[*all_matroids(SIZE_IN_RANDOM_ORDER), Matroid("uniform:1,6")],
    evidence=(
        f"for every x, 1 - 1/e in random order on every matroid up to {SIZE_IN_RANDOM_ORDER} elements, and on U(1,6)"
    ),
)
def test_a_rcrs_with_one_minus_one_over_e_exists_for_every_x(matroid):
    """At every point of the matroid's polytope, some scheme for random order is (1 - 1/e)-selectable."""
    assert verdict_for_every_x(matroid, "random", "1-1/e") == "holds"
    if len(matroid.elements) == 6:
        false_twin("2/3 for every x", verdict_for_every_x(matroid, "random", "2/3") != "refuted")


@paper.checks("Corollary 1.6", over=with_examples(ORDER_BY_ORDER, rare_then_sure(), UNOBVIOUS))
def test_a_half_ocrs_exists_in_each_order(instance):
    """In each order taken on its own, the best scheme is 1/2-selectable, and the least is what `worst` finds."""
    least = min(solve(ordered).value for ordered in in_every_order(instance))
    assert solve(instance, "worst").value == least
    at_least(least, "1/2")


@paper.checks("Corollary 1.6", over=with_examples(replace(MATROIDS, every=None), sure_then_rare(), equal_elements(200)))
def test_both_schemes_exist_on_larger_matroids(instance):
    """At single points of larger matroids, the best schemes reach 1/2 in the given order, and 1 - 1/e at random."""
    at_least(solve(instance, "fixed").value, "1/2")
    at_least(solve(instance, "random").value, "1-1/e")
