"""The examples of Section 1.2: why neither constant can be improved, the Hat, and the correlation gap."""

from fractions import Fraction

import sympy

from exact_ocrs import Instance, Matroid, check, evaluate, solve, verify
from exact_ocrs.testing import at_least, at_most, false_twin
from exact_ocrs.testing.domains import DISTRIBUTIONS
from proofs.statements import paper
from proofs.tight import equal_elements, with_examples

N = sympy.Symbol("n", positive=True, integer=True)
# Among n elements with x = 1/n.
SOME_ELEMENT_ACTIVE = 1 - (1 - 1 / N) ** N


@paper.checks_each("Optimality of 1/2", cases=[["1 - eps", "eps"]], evidence="certified for every 0 < epsilon < 1")
def test_two_elements_allow_exactly_one_over_two_minus_epsilon(x):
    """In rank 1 with x = (1 - epsilon, epsilon), the best selectability is 1/(2 - epsilon), which tends to 1/2."""
    family = Instance("uniform:1,2", parameter="eps=0..1", x=x)
    assert verify(family, equals="1/(2 - eps)")
    best = solve(family)
    assert check(best)
    assert best.limits["from"] == Fraction(1, 2)
    false_twin("0.501 for every epsilon", verify(family, at_least="0.501").verdict != "refuted")


@paper.proves("Optimality of 1 - 1/e", "Correlation gap", step="1 - (1 - 1/n)^n tends to 1 - 1/e")
def test_the_chance_that_some_element_is_active_tends_to_one_minus_one_over_e():
    """So the bound on selectability tends to 1 - 1/e, and its inverse, a correlation gap, to e/(e - 1)."""
    assert sympy.limit(SOME_ELEMENT_ACTIVE, N, sympy.oo) == 1 - 1 / sympy.E


@paper.checks_each("Optimality of 1 - 1/e", cases=[*range(2, 9), 30, 200])
def test_no_scheme_selects_more_often_than_some_element_is_active(n):
    """With x = 1/n, the best selectability is 1 - (1 - 1/n)^n, even offline. That is within 1/(4n) of 1 - 1/e."""
    bound = SOME_ELEMENT_ACTIVE.subs(N, n)
    assert verify(equal_elements(n), "random", equals=bound)
    assert verify(equal_elements(n), "offline", equals=bound)
    at_least(bound, "1-1/e")
    at_most(bound, 1 - 1 / sympy.E + Fraction(1, 4 * n))


@paper.checks_each("Hat example", cases=range(1, 13))
def test_on_the_hat_greedy_starves_the_base_edge_and_the_best_scheme_does_not(n):
    """The Hat's x is in the polytope. Greedy gives the base edge (3/4)^n, and the best scheme (2n + 4)/(3n + 4)."""
    hat = Instance(f"hat:{n}")
    base_edge = hat.order[-1]
    assert Matroid(hat).membership(hat.x)
    assert evaluate(hat, "greedy").selection[base_edge] == Fraction(3, 4) ** n
    assert verify(hat, equals=Fraction(2 * n + 4, 3 * n + 4))


@paper.checks("Correlation gap", over=with_examples(DISTRIBUTIONS, equal_elements(200)))
def test_on_a_matroid_the_correlation_gap_is_at_most_e_over_e_minus_one(instance):
    """On a matroid, the value of (1) is at most e/(e - 1) times what the prophet earns."""
    at_most(evaluate(instance, "greedy").correlation_gap, "e/(e-1)")


@paper.checks_each("Correlation gap", cases=[2, 3, 5, 10, 50, 200])
def test_the_correlation_gap_approaches_e_over_e_minus_one(n):
    """On n equal elements in rank 1 the gap is 1/(1 - (1 - 1/n)^n), which is within 1/(2n) of e/(e - 1)."""
    gap = evaluate(equal_elements(n), "greedy").correlation_gap
    assert gap == 1 / SOME_ELEMENT_ACTIVE.subs(N, n)
    at_least(gap, sympy.E / (sympy.E - 1) - Fraction(1, 2 * n))
