"""The checker derives what a rule achieves in continuous time from the rule itself."""

from fractions import Fraction
from math import prod

import mpmath
import pytest

from exact_ocrs import Instance, check, evaluate, verify
from exact_ocrs.checker.algorithms import exponential
from exact_ocrs.checker.algorithms.threshold import BasePrices, in_continuous_time
from exact_ocrs.checker.evaluation.exponential_sums import ExponentialSum
from exact_ocrs.checker.evaluation.rank_one import RankOneRun
from exact_ocrs.checker.subjects._at_a_point import admitted_problem

X = [Fraction(1, 2), Fraction(0), Fraction(1, 3), Fraction(1, 7)]
term = ExponentialSum.term
# Each rule for the checker, and again for quadrature.
RULES = {
    "exp(-t x)": (exponential.acceptance, lambda x, t: mpmath.exp(-t * x)),
    "exp(-t)": (lambda x: term(rate=Fraction(-1)), lambda x, t: mpmath.exp(-t)),
    "1 - t": (lambda x: term() - term(power=1), lambda x, t: 1 - t),
    "t^2 exp(-t x)": (lambda x: term(power=2, rate=-x), lambda x, t: t**2 * mpmath.exp(-t * x)),
}


def by_quadrature(rule, i):
    x = [float(each) for each in X]

    def quiet(j, t):
        return 1 - x[j] * mpmath.fp.quad(lambda s: float(rule(x[j], s)), [0, t])

    def density(t):
        return float(rule(x[i], t)) * prod(quiet(j, t) for j in range(len(x)) if j != i)

    return x[i] * mpmath.fp.quad(density, [0, 1])


@pytest.mark.parametrize("name", RULES)
def test_a_rule_in_rank_one_agrees_with_quadrature(name):
    exact_rule, numerical_rule = RULES[name]
    for i, (low, high) in enumerate(RankOneRun(X, exact_rule).selection(digits=20)):
        assert 0 <= high - low < 1e-20
        assert float(low) == pytest.approx(by_quadrature(numerical_rule, i), abs=1e-12)


def test_another_rule_does_not_earn_the_figures_of_exponential(monkeypatch):
    result = evaluate(Instance(kind="uniform", rank=1, x=X), "exponential", "random")
    assert check(result)
    monkeypatch.setattr(exponential, "acceptance", RULES["exp(-t)"][0])
    assert "value is stated as" in check(result).findings[0].message


def test_only_equal_chances_have_a_common_formula():
    assert RankOneRun(X, exponential.acceptance).common_chance() is not None
    assert RankOneRun(X, RULES["exp(-t)"][0]).common_chance() is None


def test_equality_is_decided_on_a_thousand_elements():
    x = [Fraction(i, 500_500) for i in range(1, 1001)]
    assert verify(Instance(kind="uniform", rank=1, x=x), "random", algorithm="exponential", equals="1-1/e")


@pytest.mark.parametrize("digits", [0, 1, 2, 5])
def test_the_bounds_hold_on_a_coarse_grid_and_only_a_true_zero_is_exact(digits):
    """Element 1 opens within the last step of the grid, and 4 and 5 are never selected."""
    x = ["1/2", "1/4", "1/8", "1/8", "0"]
    result = evaluate(Instance(kind="uniform", rank=1, x=x, y=["1e-9", 1, 9, 0, 5]), "threshold", "random")
    problem = admitted_problem(result.certificate)
    run = in_continuous_time(BasePrices(problem, problem.y), problem.x, digits, Fraction(1))
    bounds = run.selection()
    for (low, high), true in zip(bounds, list(result.selection.values())[:3]):
        assert low <= true.lower < true.upper <= high
    assert bounds[3:] == [(0, 0), (0, 0)]
