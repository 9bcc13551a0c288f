"""Section 3.4: 1 - 1/e of the ex-ante relaxation, in random order. Erratum 2 is repaired here."""

from fractions import Fraction
from itertools import product

import sympy
from flint import arb

from exact_ocrs import evaluate
from exact_ocrs.symbolic import thresholds
from exact_ocrs.testing import assert_at_least
from exact_ocrs.testing.domains import MATROIDS, SMALL_MATROIDS, TINY_MATROIDS
from proofs import timed
from proofs.model import setting_of, subsets
from proofs.statements import paper
from proofs.timed import TIMES, at_least, ball, equal, in_time, precisely


@paper.proves("Section 3.4, alpha(t)", step="its algebra")
def test_alpha_solves_the_equation_and_nothing_else_does():
    alpha = timed.SCHEDULE.formula
    assert thresholds.equation_gap(alpha) == 0
    assert alpha.subs(thresholds.t, 1) == 0
    assert thresholds.first_integral_gap() == 0
    assert sympy.simplify(thresholds.forced_alpha() - alpha) == 0


@paper.proves("Section 3.4, alpha(t)", step="its algebra")
def test_integration_by_parts_leaves_one_minus_one_over_e():
    assert thresholds.by_parts_gap() == 0
    assert sympy.simplify(thresholds.boundary_share(timed.SCHEDULE.formula) - (1 - 1 / sympy.E)) == 0


@paper.checks_each("Section 3.4, alpha(t)", cases=TIMES)
@precisely
def test_the_engine_opens_an_element_when_it_meets_the_formula(share):
    value = share / 2
    formula = sympy.N(timed.SCHEDULE.formula.subs(thresholds.t, share), 60)
    assert equal(timed.SCHEDULE.at(share), arb(str(formula)))
    (time,) = sympy.solve(timed.SCHEDULE.formula - sympy.Rational(value), thresholds.t)
    assert equal(timed.SCHEDULE.opening_time(value, Fraction(1)), arb(str(sympy.N(time, 60))))


@paper.checks("Theorem 3.8", over=MATROIDS)
def test_the_algorithm_earns_one_minus_one_over_e(instance):
    assert_at_least(instance, "1-1/e", algorithm="threshold", arrival="random")


def revenue_formula(algorithm):
    """-(the integral of alpha r')."""
    return -sum((timed.SCHEDULE.integral(r.derivative(), *ends) for r, *ends in algorithm.residual()), arb(0))


def utility_bound(algorithm):
    """The integral of (1 - alpha) r."""
    return sum((timed.integral(*term) - timed.SCHEDULE.integral(*term) for term in algorithm.residual()), arb(0))


@paper.checks("Theorem 3.8", over=SMALL_MATROIDS)
@precisely
def test_the_two_bounds_add_up_to_one_minus_one_over_e(instance):
    algorithm = in_time(instance)
    bound = revenue_formula(algorithm) + utility_bound(algorithm)
    assert equal(bound, (1 - arb(-1).exp()) * ball(algorithm.setting.ex_ante))
    assert at_least(algorithm.Alg, bound)
    reported = evaluate(instance, "threshold", "random", digits=45).expected_value
    assert equal(algorithm.Alg, ball(getattr(reported, "lower", reported)))


@paper.checks("Claim 3.9", over=SMALL_MATROIDS)
@precisely
def test_the_revenue_is_alpha_times_the_fall_of_the_residual(instance):
    algorithm = in_time(instance)
    assert equal(algorithm.revenue(), revenue_formula(algorithm))


@paper.checks("Lemma 3.10", over=SMALL_MATROIDS)
@precisely
def test_the_utility_covers_the_integral_of_the_residual(instance):
    algorithm = in_time(instance)
    assert at_least(algorithm.Alg - algorithm.revenue(), utility_bound(algorithm))


def term(algorithm, t, i, v_hat, positive_part):
    """(v-hat_i - alpha(t) b_i(A)) times the indicator that i is in Opt(v-hat | A), as a function of A."""

    def of(A):
        margin = algorithm.margin(t, A, v_hat, i) if i in algorithm.setting.Opt(v_hat, A) else arb(0)
        return margin.max(0) if positive_part else margin

    return of


def mean_term(algorithm, t, i, positive_part, without):
    return algorithm.E_hat(lambda v_hat: algorithm.E(t, term(algorithm, t, i, v_hat, positive_part), without))


def utility_with_v_hat(algorithm, t, i):
    """The right side of (6)."""

    def given(A):
        if algorithm.setting.spans(A, i):
            return arb(0)
        return algorithm.E_hat(lambda v_hat: algorithm.margin(t, A, v_hat, i).max(0))

    return algorithm.E(t, given, without=i)


@paper.checks("Lemma 3.10", "Equation (6)", "Equation (7)", over=SMALL_MATROIDS)
@precisely
def test_each_step_of_the_utility_at_three_times(instance):
    algorithm = in_time(instance)
    s = algorithm.setting
    for t in TIMES:
        total = arb(0)
        for i in s.N:
            utility, in_opt = algorithm.utility_rate(t, i), mean_term(algorithm, t, i, True, i)
            unconditioned, signed = (mean_term(algorithm, t, i, positive, None) for positive in (True, False))
            assert equal(utility, utility_with_v_hat(algorithm, t, i))
            assert at_least(utility, in_opt)
            assert at_least(in_opt, unconditioned)
            assert at_least(unconditioned, signed)
            total += signed
        residual = algorithm.E(t, lambda A: ball(s.mean_R(A)))
        prices = algorithm.E(t, lambda A: ball(s.E_hat(lambda v_hat: sum(s.b(A, i) for i in s.Opt(v_hat, A)))))
        assert equal(total, residual - timed.SCHEDULE.at(t) * prices)
        assert at_least(total, (1 - timed.SCHEDULE.at(t)) * residual)


@paper.checks("Lemma 3.11", over=TINY_MATROIDS)
@precisely
def test_with_the_positive_part_the_conditioning_can_be_dropped(instance):
    algorithm = in_time(instance)
    s = algorithm.setting
    for t, (_, v), (_, v_hat) in product(TIMES, s.D, s.D_hat):
        for i in v_hat:
            kept = term(algorithm, t, i, v_hat, positive_part=True)
            assert at_least(algorithm.E(t, kept, without=i, v=v), algorithm.E(t, kept, v=v))


@paper.checks("Claim 3.12", over=MATROIDS)
def test_base_prices_are_balanced(instance):
    """For every A that could be accepted. A larger S only adds nonnegative terms."""
    s = setting_of(instance)
    for basis in instance.constraint.maximal_sets():
        for A in subsets(basis):
            for _, v_hat in s.D_hat:
                prices = [s.price(A, i, v_hat) for i in basis - A]
                assert min(prices, default=0) >= 0
                assert sum(prices) <= s.R(A, v_hat)
            assert sum(s.b(A, i) for i in basis - A) <= s.mean_R(A)
