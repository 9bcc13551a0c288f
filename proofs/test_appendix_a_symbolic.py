"""The algebra of Appendix A, at every size.

SymPy sees the sign of an expression from its symbols' assumptions. A sign alone would be met by any square, so each
such expression is also tied, by an identity, to the quantity that it stands for.
"""

import sympy
from sympy import exp, integrate

from exact_ocrs.testing import false_twin
from proofs.statements import paper

alpha = sympy.Symbol("alpha", positive=True)
x = sympy.Symbol("x", positive=True)
t = sympy.Symbol("t", nonnegative=True)
a = sympy.Symbol("a", nonnegative=True)
# The sum of x over some of the elements, and what that leaves of 1.
S = sympy.Symbol("S", positive=True)
spare = sympy.Symbol("spare", nonnegative=True)

HALF = sympy.Rational(1, 2)
# r_i, where the earlier x sum to S.
REACH = 1 - alpha * S
# r_i - alpha at alpha = 1/2.
ROOM = spare / 2
# The probability of considering an element at time t.
COIN = exp(-t * x)
# The derivative of the integrand of (9) in `spare`.
SLOPE = t * exp(-t * (1 - spare))


def is_zero(expression):
    return sympy.simplify(expression) == 0


def solves_the_recurrence(reach):
    q = alpha / reach
    starts_at_one = is_zero(reach.subs(S, 0) - 1)
    takes_the_step = is_zero(reach * (1 - q * x) - reach.subs(S, S + x))
    return starts_at_one and takes_the_step


def shows_that_q_is_a_probability(room, share):
    """Whether `room` is r_i - alpha at alpha = share, and is never negative."""
    difference = (REACH - alpha).subs({alpha: share, S: 1 - spare})
    return is_zero(room - difference) and room.is_nonnegative


def no_claim_before_t(coin):
    """The probability that an element does not arrive before t, active and considered."""
    return 1 - x * integrate(coin.subs(t, a), (a, 0, t))


def shows_that_the_integrand_grows(slope):
    """Whether `slope` is the derivative of exp(-t S) in spare = 1 - S, and is never negative."""
    integrand = exp(-t * (1 - spare))
    return is_zero(slope - sympy.diff(integrand, spare)) and slope.is_nonnegative


@paper.proves("Theorem A.1", "Equation (8)", step="r_i = 1 - alpha (the sum of the earlier x), by induction")
def test_the_recurrence_has_its_closed_form():
    """If r_1 = 1 and q_i = alpha / r_i, then r_(i+1) = r_i (1 - q_i x_i) gives r_i = 1 - alpha S."""
    assert solves_the_recurrence(REACH)
    false_twin("r_i without its 1", solves_the_recurrence(-alpha * S))
    false_twin("r_i without alpha", solves_the_recurrence(1 - S))


@paper.proves("Theorem A.1", step="at alpha = 1/2, each q_i is at most 1")
def test_every_q_is_a_probability():
    """Since the earlier x sum to at most 1, r_i is at least alpha = 1/2."""
    assert shows_that_q_is_a_probability(ROOM, HALF)
    false_twin("r_i in place of r_i - alpha", shows_that_q_is_a_probability(HALF + spare / 2, HALF))
    greater = sympy.Rational(21, 40)
    false_twin("alpha = 21/40", shows_that_q_is_a_probability(1 - 2 * greater + greater * spare, greater))


@paper.proves("Theorem A.2", "Equation (9)", step="the integrand of (9) is exp(-t times the sum of x), by induction")
def test_the_integrand_has_its_closed_form():
    """Alone, an element gives the integrand exp(-t x). Each further one multiplies it by exp(-t x) for its own x."""

    def has_the_closed_form(coin):
        integrand = exp(-t * S)
        starts = is_zero(coin - integrand.subs(S, x))
        takes_the_step = is_zero(integrand * no_claim_before_t(coin) - integrand.subs(S, S + x))
        return starts and takes_the_step

    assert has_the_closed_form(COIN)
    false_twin("the coin exp(-t)", has_the_closed_form(exp(-t)))


@paper.proves("Theorem A.2", step="the integral of exp(-t S) is least at S = 1, where it is 1 - 1/e")
def test_the_integral_is_least_where_x_sums_to_one():
    """The integrand grows as the sum of x falls from 1, and at 1 its integral over [0, 1] is 1 - 1/e."""
    assert shows_that_the_integrand_grows(SLOPE)
    false_twin("the derivative dropped", shows_that_the_integrand_grows(exp(-t * (1 - spare))))
    false_twin("the exponent without its 1", shows_that_the_integrand_grows(t * exp(t * spare)))
    assert integrate(exp(-t * S).subs(S, 1), (t, 0, 1)) == 1 - 1 / sympy.E
