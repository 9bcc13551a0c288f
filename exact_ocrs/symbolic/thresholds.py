"""The choice of alpha in Sections 3.3 and 3.4."""

import sympy as sp

from exact_ocrs.algorithms.threshold import alpha_at
from exact_ocrs.evaluation.functions_of_time import TIME, FunctionOfTime

t = sp.Symbol("t", nonnegative=True)


def formula_of(function: FunctionOfTime) -> sp.Expr:
    """A function of time as an expression in `t`.

    >>> formula_of(alpha_at(TIME))
    1 - exp(t - 1)
    """
    terms = []
    for (power, rate, shift), coefficient in function.terms.items():
        exponent = sp.Rational(rate) * t + sp.Rational(shift)
        terms.append(sp.Rational(coefficient) * t**power * sp.exp(exponent))
    return sp.Add(*terms)


# The alpha(t) of the rule that runs.
PAPER_ALPHA = formula_of(alpha_at(TIME))


def equation_gap(alpha: sp.Expr) -> sp.Expr:
    """1 - alpha + alpha'."""
    return sp.simplify(1 - alpha + sp.diff(alpha, t))


def first_integral_gap() -> sp.Expr:
    """For any alpha, the derivative of (1 - alpha) e^-t is -e^-t (1 - alpha + alpha').

    So every solution of the equation keeps (1 - alpha) e^-t constant.
    """
    alpha = sp.Function("alpha")(t)
    return sp.simplify(sp.diff((1 - alpha) * sp.exp(-t), t) + sp.exp(-t) * (1 - alpha + sp.diff(alpha, t)))


def forced_alpha() -> sp.Expr:
    """The alpha with (1 - alpha) e^-t constant and alpha(1) = 0."""
    alpha = sp.Symbol("alpha")
    conserved = (1 - alpha) * sp.exp(-t)
    (solution,) = sp.solve(conserved - conserved.subs({alpha: 0, t: 1}), alpha)
    return solution


def by_parts_gap() -> sp.Expr:
    """For any alpha and r: -alpha r' + (1 - alpha) r = r (1 - alpha + alpha') - (r alpha)'."""
    alpha = sp.Function("alpha")(t)
    r = sp.Function("r")(t)
    integrand = -alpha * sp.diff(r, t) + (1 - alpha) * r
    return sp.expand(integrand - r * (1 - alpha + sp.diff(alpha, t)) + sp.diff(r * alpha, t))


def boundary_share(alpha: sp.Expr) -> sp.Expr:
    """-[r alpha] from 0 to 1, over r(0)."""
    start, end = sp.symbols("r_0 r_1", positive=True)
    return sp.simplify((start * alpha.subs(t, 0) - end * alpha.subs(t, 1)) / start)


def constant_guarantee(alpha: sp.Expr, left: sp.Expr) -> sp.Expr:
    """Lemmas 3.5 and 3.6 together, over r(0), where `left` is r(n) / r(0)."""
    return sp.expand(alpha * (1 - left) + (1 - alpha) * left)


def two_element_ratios(alpha: sp.Expr, epsilon: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """The threshold algorithm's ratio in rank 1 with x = (1 - epsilon, epsilon) and ex-ante value 1.

    Every threshold is then alpha. First with y_1 = alpha + epsilon, which is accepted; then with y_1 = alpha,
    which is refused. They tend to alpha and 1 - alpha, so no constant guarantees more than the smaller.
    """
    first_worth = (1 - epsilon) * (alpha + epsilon)
    if_accepted = first_worth + epsilon * (1 - first_worth)
    if_refused = 1 - (1 - epsilon) * alpha
    return if_accepted, if_refused
