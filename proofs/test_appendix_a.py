"""Appendix A: the two schemes for rank 1. Erratum 4 is repaired here."""

from fractions import Fraction

import sympy
from flint import acb, arb

from exact_ocrs import Instance, evaluate
from exact_ocrs.symbolic import rank_one
from exact_ocrs.testing import assert_at_least
from exact_ocrs.testing.domains import RANK_ONE
from proofs import model
from proofs.statements import paper
from proofs.timed import ball, equal, precisely


@paper.proves("Theorem A.1", "Equation (8)", step="its algebra")
def test_the_recurrence_by_induction_and_every_q_is_a_probability():
    assert rank_one.reach_base_gap() == 0
    assert rank_one.reach_step_gap() == 0
    assert rank_one.reach_slack(sympy.Rational(model.ALPHA)).is_nonnegative


@paper.checks("Theorem A.1", "Equation (8)", over=RANK_ONE)
def test_the_magician_follows_the_recurrence(instance):
    x, alpha, r = instance.x, model.ALPHA, Fraction(1)
    selection = evaluate(instance, "magician").selection
    for k, i in enumerate(instance.order):
        earlier = sum(x[j] for j in instance.order[:k])
        assert r == rank_one.REACH.subs({rank_one.alpha: alpha, rank_one.earlier: earlier}) >= 1 - alpha
        q = alpha / r
        assert q <= 1
        assert selection[i] == r * q * x[i] == x[i] / 2
        r *= 1 - q * x[i]


@paper.proves("Theorem A.2", "Equation (9)", step="its algebra")
def test_the_integrals_and_their_least_value():
    assert rank_one.survival_gap() == 0
    assert rank_one.survival_step_gap() == 0
    assert rank_one.chance_gap() == 0
    assert rank_one.chance_slack().is_nonnegative
    assert rank_one.EXPONENTIAL_CHANCE.subs(rank_one.s, 1) == 1 - 1 / sympy.E


@paper.checks("Theorem A.2", over=RANK_ONE)
def test_the_exponential_scheme_gives_one_minus_one_over_e(instance):
    assert_at_least(instance, "1-1/e", algorithm="exponential", arrival="random")


@paper.checks_each("Equation (9)", cases=[["1"], ["1/2", "1/2"], ["1/6", "1/3", "1/4"], ["1/100", "9/10"]])
@precisely
def test_the_formula_agrees_with_the_engine_and_with_rigorous_quadrature(x):
    instance = Instance(kind="uniform", rank=1, x=x)
    first, *others = map(ball, instance.x.values())

    def considered_and_reached(t, _):
        chance = (-t * first).exp()
        for p in others:
            chance *= 1 - p * acb.integral(lambda a, _, p=p: (-a * p).exp(), 0, t, rel_tol=1e-50)
        return chance

    formula = rank_one.EXPONENTIAL_CHANCE.subs(rank_one.s, sum(instance.x.values()))
    value = evaluate(instance, "exponential", "random", digits=45).value
    assert equal(acb.integral(considered_and_reached, 0, 1, rel_tol=1e-45).real, ball(value.lower))
    assert equal(arb(str(sympy.N(formula, 60))), ball(value.lower))
    assert sympy.simplify(value.expression - formula) == 0
