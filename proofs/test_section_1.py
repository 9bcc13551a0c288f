"""Section 1: the model, the main results, their optimality, and the Hat."""

from fractions import Fraction
from math import prod

import sympy

from exact_ocrs import Instance, Matroid, evaluate, solve, verify
from exact_ocrs.symbolic import rank_one
from exact_ocrs.testing import assert_at_least
from exact_ocrs.testing.domains import ANY_DISTRIBUTIONS, DISTRIBUTIONS, FAMILIES, MATROIDS, RANK_ONE, SMALL_MATROIDS
from proofs.model import subsets
from proofs.statements import paper

HALF = Fraction(1, 2)


@paper.checks("Definition 1.2", over=FAMILIES)
def test_a_solved_scheme_has_the_three_properties(instance):
    for arrival in ("fixed", "random", "offline"):
        solution = solve(instance, arrival)
        for seed, active in enumerate(subsets(instance.elements)):
            selected = solution.scheme.run(active, seed=seed)
            assert selected <= active
            assert instance.constraint.is_feasible(selected)
        assert all(solution.selection[i] >= solution.value * x for i, x in instance.x.items())
        assert verify(instance, arrival, equals=solution.value)


@paper.checks("Equation (1)", "Section 1.1, OCRS to prophet", over=ANY_DISTRIBUTIONS)
def test_a_scheme_earns_c_times_the_relaxation_which_bounds_the_prophet(instance):
    for arrival in ("fixed", "random"):
        result = evaluate(instance, "optimal", arrival)
        assert solve(instance, arrival).value * result.ex_ante <= result.expected_value
        assert result.expected_value <= result.best_online <= result.prophet <= result.ex_ante


@paper.checks("Equation (1)", "Correlation gap", over=DISTRIBUTIONS)
def test_on_a_matroid_the_relaxation_is_within_the_correlation_gap(instance):
    result = evaluate(instance, "greedy")
    assert 1 <= result.correlation_gap < sympy.E / (sympy.E - 1)


@paper.checks("Section 1.1, halving", over=RANK_ONE)
def test_halving_reaches_each_element_half_the_time(instance):
    x, selection = instance.x, evaluate(instance, "halving").selection
    assert all(selection[i] <= x[i] / 2 for i in x)
    assert 1 - sum(selection.values()) >= 1 - sum(x.values()) / 2 >= HALF
    for k, i in enumerate(instance.order):
        assert selection[i] == prod(1 - x[j] / 2 for j in instance.order[:k]) * x[i] / 2 >= x[i] / 4


@paper.checks("Theorem 1.5", over=DISTRIBUTIONS)
def test_thresholds_earn_both_constants_on_any_distributions(instance):
    assert_at_least(instance, "1/2", algorithm="threshold", arrival="worst")
    assert_at_least(instance, "1-1/e", algorithm="threshold", arrival="random")


@paper.checks("Corollary 1.6", over=SMALL_MATROIDS)
def test_a_half_ocrs_exists_in_every_order(instance):
    assert_at_least(instance, "1/2", arrival="worst")


@paper.checks("Corollary 1.6", over=MATROIDS)
def test_a_rcrs_with_one_minus_one_over_e_exists(instance):
    assert_at_least(instance, "1-1/e", arrival="random")


@paper.proves("Optimality of 1/2", step="its algebra")
def test_two_elements_allow_exactly_one_over_two_minus_epsilon():
    assert rank_one.two_element_gaps() == (0, 0)
    assert sympy.limit(rank_one.TWO_ELEMENT_OPTIMUM, rank_one.epsilon, 0) == HALF
    # The paper's own step: what is left for the second element, once the first has 1/2.
    assert sympy.expand(1 - (1 - rank_one.epsilon) / 2 - (HALF + rank_one.epsilon / 2)) == 0


@paper.checks_each("Optimality of 1/2", cases=[Fraction(1, 2), Fraction(3, 7), Fraction(1, 1000), Fraction(1, 10**30)])
def test_the_formula_for_two_elements_is_the_engines(epsilon):
    formula = rank_one.TWO_ELEMENT_OPTIMUM.subs(rank_one.epsilon, epsilon)
    assert verify(Instance(kind="uniform", rank=1, x=[1 - epsilon, epsilon]), equals=formula)


@paper.proves("Optimality of 1 - 1/e", step="its algebra")
def test_the_chance_that_some_element_is_active_tends_to_one_minus_one_over_e():
    assert sympy.limit(rank_one.SOME_ELEMENT_ACTIVE, rank_one.n, sympy.oo) == 1 - 1 / sympy.E


@paper.checks_each("Optimality of 1 - 1/e", cases=[*range(1, 9), 30, 200])
def test_no_scheme_selects_more_often_than_some_element_is_active(n):
    """The repaired statement: the bound is 1 - (1 - 1/n)^n, which is met, and is over 1 - 1/e at every n."""
    formula = rank_one.SOME_ELEMENT_ACTIVE.subs(rank_one.n, n)
    assert verify(f"uniform:1,{n}", "random", equals=formula)
    assert verify(f"uniform:1,{n}", "offline", equals=formula)
    assert 0 < formula - (1 - 1 / sympy.E) < Fraction(1, 2 * n)


@paper.checks_each("Hat example", cases=range(1, 13))
def test_on_the_hat_greedy_starves_the_base_edge_and_the_best_scheme_does_not(n):
    hat = Instance(f"hat:{n}")
    assert Matroid(hat).membership(hat.x)
    assert evaluate(hat, "greedy").selection[hat.order[-1]] == Fraction(3, 4) ** n
    assert_at_least(hat, "1/2")
