"""Appendix A, and the two examples that show 1/2 and 1 - 1/e to be the best constants."""

import sympy as sp

alpha, x, s, epsilon = sp.symbols("alpha x s epsilon", positive=True)
t, earlier, spare = sp.symbols("t S spare", nonnegative=True)
n = sp.Symbol("n", positive=True, integer=True)

# The probability r_i of reaching an element, where the earlier x sum to S.
REACH = 1 - alpha * earlier
# The chance of an active element under the exponential scheme, where all x sum to s.
EXPONENTIAL_CHANCE = (1 - sp.exp(-s)) / s
TWO_ELEMENT_OPTIMUM = 1 / (2 - epsilon)
SOME_ELEMENT_ACTIVE = 1 - (1 - 1 / n) ** n


def reach_base_gap() -> sp.Expr:
    """The first element is always reached."""
    return REACH.subs(earlier, 0) - 1


def reach_step_gap() -> sp.Expr:
    """With q_i = alpha / r_i by (8), r_i (1 - q_i x_i) is the same formula with x_i added to S."""
    return sp.simplify(REACH * (1 - alpha / REACH * x) - REACH.subs(earlier, earlier + x))


def reach_slack(share: sp.Expr) -> sp.Expr:
    """r_i - alpha, where S = 1 - spare. If it is never negative, every q_i is a probability."""
    return sp.expand((REACH - alpha).subs({alpha: share, earlier: 1 - spare}))


def survival_gap() -> sp.Expr:
    """An element fails to be selected before t, if it is reached, with probability exp(-t x)."""
    a = sp.Symbol("a", nonnegative=True)
    return sp.simplify(1 - x * sp.integrate(sp.exp(-a * x), (a, 0, t)) - sp.exp(-t * x))


def survival_step_gap() -> sp.Expr:
    """The induction step for the product over the elements."""
    return sp.simplify(sp.exp(-t * earlier) * sp.exp(-t * x) - sp.exp(-t * (earlier + x)))


def chance_gap() -> sp.Expr:
    """The integral (9)."""
    return sp.simplify(sp.integrate(sp.exp(-t * s), (t, 0, 1)) - EXPONENTIAL_CHANCE)


def chance_slack() -> sp.Expr:
    """The derivative of the integrand of (9) in spare = 1 - s. If it is never negative, s = 1 is the worst case."""
    return sp.diff(sp.exp(-t * (1 - spare)), spare)


def two_element_gaps() -> tuple[sp.Expr, sp.Expr]:
    """For x = (1 - epsilon, epsilon), the chances c and 1 - (1 - epsilon) c meet at the optimum.

    And at y = (1, 1/epsilon), accepting the first element and waiting both earn 1, which gives the same bound.
    """
    c = TWO_ELEMENT_OPTIMUM
    best_online = sp.Max(1, epsilon * (1 / epsilon))
    second_chance = 1 - (1 - epsilon) * c
    ex_ante = (1 - epsilon) + epsilon / epsilon
    return sp.simplify(second_chance - c), sp.simplify(best_online / ex_ante - c)
