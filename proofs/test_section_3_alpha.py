"""The choice of alpha in Sections 3.3 and 3.4. Each formula is also tied to the numbers that it stands for."""

from fractions import Fraction

import sympy
from flint import arb_poly

from exact_ocrs import Instance, evaluate
from exact_ocrs.testing import about_equal
from proofs import model, timed
from proofs.statements import paper
from proofs.timed import TIME as t
from proofs.timed import TOLERANCE, ball, precisely


def two_element_ratios(alpha, epsilon):
    """The threshold algorithm's ratio in rank 1 with x = (1 - epsilon, epsilon) and ex-ante value 1.

    Every threshold is then alpha. First with y_1 = alpha + epsilon, which is accepted; then with y_1 = alpha,
    which is refused.
    """
    first_worth = (1 - epsilon) * (alpha + epsilon)
    if_accepted = first_worth + epsilon * (1 - first_worth)
    if_refused = 1 - (1 - epsilon) * alpha
    return if_accepted, if_refused


@paper.proves("Theorem 3.4", step="at alpha = 1/2, the bounds of Lemmas 3.5 and 3.6 add up to r(0)/2")
def test_the_residual_cancels_at_one_half():
    """alpha (r(0) - r(n)) + (1 - alpha) r(n) is r(0)/2, whatever r(n) is."""
    first, last = sympy.symbols("r_0 r_n")
    alpha = sympy.Rational(model.ALPHA)
    assert sympy.expand(alpha * (first - last) + (1 - alpha) * last) == first / 2


@paper.proves("Section 3.3, alpha = 1/2", step="the ratios on two elements tend to alpha and to 1 - alpha")
def test_another_constant_loses_its_distance_from_one_half():
    """With alpha = 1/2 - d or 1/2 + d, one of two instances has a ratio that tends to 1/2 - d."""
    epsilon, d = sympy.symbols("epsilon d", positive=True)
    half = sympy.Rational(1, 2)
    if_too_low, _ = two_element_ratios(half - d, epsilon)
    _, if_too_high = two_element_ratios(half + d, epsilon)
    assert sympy.limit(if_too_low, epsilon, 0) == half - d
    assert sympy.limit(if_too_high, epsilon, 0) == half - d


@paper.checks_each("Section 3.3, alpha = 1/2", cases=[Fraction(k, 8) for k in range(1, 8)])
def test_the_two_element_ratios_are_the_engines(alpha):
    """The two formulas are the algorithm's ratios on those instances."""
    epsilon = Fraction(1, 1000)
    for y_1, ratio in zip((alpha + epsilon, alpha), two_element_ratios(alpha, epsilon)):
        y_2 = (1 - (1 - epsilon) * y_1) / epsilon
        instance = Instance(kind="uniform", rank=1, x=[1 - epsilon, epsilon], y=[y_1, y_2])
        assert evaluate(instance, "threshold", alpha=alpha).ratio == ratio


def left_side(alpha):
    """Of the equation 1 - alpha + alpha' = 0."""
    return 1 - alpha + sympy.diff(alpha, t)


@paper.proves("Section 3.4, alpha(t)", step="1 - e^(t - 1) alone has 1 - alpha + alpha' = 0 and alpha(1) = 0")
def test_alpha_solves_the_equation_and_nothing_else_does():
    """Every solution keeps (1 - alpha) e^-t constant, and alpha(1) = 0 makes that constant 1/e."""
    alpha = timed.ALPHA.formula
    assert sympy.simplify(left_side(alpha)) == 0
    assert alpha.subs(t, 1) == 0

    unknown = sympy.Function("alpha")(t)
    conserved = (1 - unknown) * sympy.exp(-t)
    assert sympy.simplify(sympy.diff(conserved, t) + sympy.exp(-t) * left_side(unknown)) == 0
    (forced,) = sympy.solve(conserved - 1 / sympy.E, unknown)
    assert sympy.simplify(forced - alpha) == 0


@paper.proves("Theorem 3.8", step="by parts, the bounds of Claim 3.9 and Lemma 3.10 add up to (1 - 1/e) r(0)")
def test_integration_by_parts_leaves_one_minus_one_over_e():
    """For any r, -alpha r' + (1 - alpha) r is the derivative of -alpha r, which rises by (1 - 1/e) r(0)."""
    alpha = timed.ALPHA.formula
    r = sympy.Function("r")
    integrand = -alpha * sympy.diff(r(t), t) + (1 - alpha) * r(t)
    antiderivative = -alpha * r(t)
    assert sympy.simplify(sympy.diff(antiderivative, t) - integrand) == 0
    rise = antiderivative.subs(t, 1) - antiderivative.subs(t, 0)
    assert sympy.simplify(rise - (1 - 1 / sympy.E) * r(0)) == 0


@paper.checks_each("Section 3.4, alpha(t)", cases=[Fraction(1, 7), Fraction(1, 2), Fraction(9, 10)])
@precisely
def test_the_formula_is_the_alpha_of_the_model(time):
    """The model's alpha, its inverse and its integrals are those of the formula."""
    alpha = timed.ALPHA
    share = alpha.at(ball(time))
    about_equal(share, alpha.formula.subs(t, time), tolerance=TOLERANCE)
    about_equal(alpha.time_of(share), time, tolerance=TOLERANCE)
    area = sympy.integrate(sympy.expand(alpha.formula * (1 + 3 * t**2)), (t, time, 1))
    about_equal(alpha.integral_with(arb_poly([1, 0, 3]), ball(time), ball(1)), area, tolerance=TOLERANCE)
