"""Section 2: schemes from ex-ante prophet inequalities, by LP duality."""

from fractions import Fraction
from functools import cache

import sympy

from exact_ocrs import Instance, check, evaluate, reduce, solve
from exact_ocrs.testing.domains import FAMILIES, SMALL_MATROIDS, TINY_MATROIDS
from proofs.statements import paper

GUARANTEES = {"fixed": sympy.Rational(1, 2), "random": 1 - 1 / sympy.E}


def best_online_algorithm(instance, arrival):
    """phi(A, B, i) by backward induction: the best ex-ante prophet inequality that the instance has."""
    x, y, feasible = instance.x, instance.y, cache(instance.constraint.is_feasible)

    @cache
    def future(A, B):
        coming = [i for i in instance.order if i not in A][: 1 if arrival == "fixed" else None]
        return sum((future(A | {i}, B) + x[i] * max(0, gain(A, B, i)) for i in coming), Fraction(0)) / (
            len(coming) or 1
        )

    def gain(A, B, i):
        return y[i] + future(A | {i}, B | {i}) - future(A | {i}, B) if feasible(B | {i}) else 0

    return lambda A, B, i: gain(A, B, i) > 0


def lowest(number):
    return getattr(number, "lower", number)


@paper.checks("Section 2.1, LP duality", over=TINY_MATROIDS)
def test_the_lp_over_every_deterministic_algorithm_has_the_solvers_value(instance):
    for arrival, most in (("fixed", 3), ("random", 2), ("offline", 2)):
        method = "all-algorithms" if len(instance.elements) <= most else "enumeration"
        solution = solve(instance, arrival, literal=method)
        assert solution.literal_value == solution.value


@paper.checks("Section 2.1, LP duality", over=FAMILIES)
def test_every_y_allows_at_least_c_and_the_dual_weights_allow_exactly_c(instance):
    for arrival in ("fixed", "random"):
        solution = solve(instance, arrival)
        assert evaluate(instance, best_online_algorithm(instance, arrival), arrival).ratio >= solution.value
        if any(instance.x.values()):
            dual = Instance(instance, y=solution.y)
            mu = evaluate(dual, best_online_algorithm(dual, arrival), arrival)
            assert min(solution.y.values()) >= 0
            assert mu.ex_ante == 1
            assert mu.expected_value == solution.value


@paper.checks("Section 2.1, dual as prophet", over=FAMILIES)
def test_the_relaxation_of_the_bernoulli_instance_is_the_sum_of_x_y(instance):
    values = [[(instance.y[i], x), (0, 1 - x)] for i, x in instance.x.items()]
    result = evaluate(Instance(instance.constraint, values=values), "greedy")
    assert result.ex_ante == sum(x * instance.y[i] for i, x in instance.x.items())


@paper.checks("Theorem 1.4", over=FAMILIES)
def test_on_any_family_the_best_prophet_algorithms_mix_to_the_best_scheme(instance):
    for arrival in ("fixed", "random"):
        mixed = reduce(instance, arrival, oracle=lambda bernoulli, own=arrival: best_online_algorithm(bernoulli, own))
        assert mixed.value == solve(instance, arrival).value
        assert check(mixed)


@paper.checks("Theorem 1.4", "Corollary 1.6", over=TINY_MATROIDS)
def test_on_a_matroid_threshold_algorithms_mix_to_the_promised_scheme(instance):
    for arrival, guarantee in GUARANTEES.items():
        mixed = reduce(instance, arrival)
        assert guarantee <= lowest(mixed.value) <= solve(instance, arrival).value
        assert check(mixed)


@paper.checks("Section 2.2, ellipsoid", over=SMALL_MATROIDS)
def test_the_ellipsoid_method_meets_enough_algorithms(instance):
    mixed = reduce(instance, method="ellipsoid", epsilon="1/1000")
    assert mixed.value >= GUARANTEES["fixed"] - Fraction(1, 1000)
    assert len(mixed.mixture) <= len(instance.elements) + 1


@paper.checks_each("Section 2.2, ellipsoid", cases=["hat:2", "uniform:1,6", "uniform:2,5", "complete:4"])
def test_the_ellipsoid_method_in_random_order(name):
    mixed = reduce(name, "random", method="ellipsoid", epsilon="1/1000")
    assert lowest(mixed.value) >= GUARANTEES["random"] - Fraction(1, 1000)
    assert check(mixed)
