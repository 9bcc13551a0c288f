"""Section 3.3: half of the ex-ante relaxation, in any order. Errata 1 and 3 are repaired here."""

from collections import defaultdict
from fractions import Fraction

import sympy

from exact_ocrs import Instance, evaluate
from exact_ocrs.symbolic import thresholds
from exact_ocrs.testing.domains import EVERY_ORDER, MATROIDS
from proofs import model
from proofs.model import in_order, subsets
from proofs.statements import paper


@paper.checks("Theorem 3.4", over=EVERY_ORDER)
def test_the_accepted_set_is_independent(instance):
    algorithm = in_order(instance)
    assert all(algorithm.setting.independent(run.A) and run.A <= run.v for run in algorithm.runs)


@paper.checks("Theorem 3.4", over=EVERY_ORDER)
def test_the_algorithm_earns_half(instance):
    algorithm = in_order(instance)
    assert algorithm.Alg == algorithm.Revenue + algorithm.Utility
    assert algorithm.Alg >= algorithm.setting.ex_ante / 2


@paper.checks("Theorem 3.4", over=MATROIDS)
def test_the_engine_runs_this_algorithm(instance):
    algorithm, result = in_order(instance), evaluate(instance, "threshold")
    assert (result.expected_value, result.revenue, result.utility) == (
        algorithm.Alg,
        algorithm.Revenue,
        algorithm.Utility,
    )
    assert result.residual == [algorithm.r(k) for k in range(len(instance.order) + 1)]
    assert result.selection == {i: algorithm.E(lambda run, i=i: i in run.A) for i in instance.elements}


@paper.checks("Lemma 3.5", over=EVERY_ORDER)
def test_the_revenue_telescopes(instance):
    algorithm = in_order(instance)
    s = algorithm.setting
    for run in algorithm.runs:
        for i in run.A:
            assert run.T[i] == model.ALPHA * (s.mean_R(run.before[i]) - s.mean_R(run.before[i] | {i}))
        assert sum(run.T[i] for i in run.A) == model.ALPHA * (s.mean_R(frozenset()) - s.mean_R(run.A))
    assert algorithm.r(0) == s.ex_ante
    assert algorithm.Revenue == model.ALPHA * (algorithm.r(0) - algorithm.r(len(s.N)))


def surplus_of_opt(algorithm):
    """The right side of (3), and the left side of (4)."""
    s = algorithm.setting
    return algorithm.E(lambda run: s.E_hat(lambda v_hat: sum(max(s.y[i] - run.T[i], 0) for i in s.Opt(v_hat, run.A))))


@paper.checks("Lemma 3.6", "Equation (3)", over=EVERY_ORDER)
def test_the_utility_covers_the_surplus_of_opt(instance):
    algorithm = in_order(instance)
    s, surplus = algorithm.setting, algorithm.surplus
    assert all(surplus(run, run.v, i) == 0 for run in algorithm.runs for i in s.N if i not in run.A)
    assert algorithm.Utility == algorithm.E(lambda run: sum(surplus(run, run.v, i) for i in s.N))

    # Given the earlier values, T_i is fixed, and v_i and v-hat_i have one distribution.
    with_v, with_v_hat = defaultdict(Fraction), defaultdict(Fraction)
    for run in algorithm.runs:
        for k, i in enumerate(algorithm.order):
            past = i, run.v & set(algorithm.order[:k])
            with_v[past] += run.chance * surplus(run, run.v, i)
            with_v_hat[past] += run.chance * sum(p for p, v_hat in s.D_hat if i in v_hat) * surplus(run, {i}, i)
    assert with_v == with_v_hat

    # No element of Opt is spanned, so the repair leaves (3) as it is printed.
    assert not any(s.spans(run.before[i], i) for run in algorithm.runs for _, v in s.D_hat for i in s.Opt(v, run.A))
    assert algorithm.Utility == sum(with_v_hat.values()) >= surplus_of_opt(algorithm)


@paper.checks("Lemma 3.6", "Equation (4)", over=EVERY_ORDER)
def test_the_surplus_of_opt_covers_the_residual(instance):
    algorithm = in_order(instance)
    s, surplus = algorithm.setting, surplus_of_opt(algorithm)
    residual = algorithm.r(len(s.N))
    thresholds_of_opt = algorithm.E(lambda run: s.E_hat(lambda v_hat: sum(run.T[i] for i in s.Opt(v_hat, run.A))))
    assert residual <= thresholds_of_opt + surplus
    assert thresholds_of_opt <= model.ALPHA * residual
    assert algorithm.Utility >= surplus >= (1 - model.ALPHA) * residual


@paper.checks("Claim 3.7, Equation (5)", over=EVERY_ORDER)
def test_thresholds_are_balanced(instance):
    """For every A, and not only those that the algorithm accepts. A larger S only adds nonnegative terms."""
    s, order = model.setting_of(instance), instance.order
    earlier = {i: frozenset(order[:k]) for k, i in enumerate(order)}
    for basis in instance.constraint.maximal_sets():
        for A in subsets(basis):
            S = basis - A
            for _, v_hat in s.D_hat:
                for i in S:
                    assert 0 <= s.price(A & earlier[i], i, v_hat) <= s.price(A, i, v_hat)
                assert sum(s.price(A, i, v_hat) for i in S) <= s.R(A, v_hat)
            assert sum(model.ALPHA * s.b(A & earlier[i], i) for i in S) <= model.ALPHA * s.mean_R(A)


@paper.proves("Section 3.3, alpha = 1/2", step="its algebra")
def test_one_half_is_the_best_constant():
    alpha, left, epsilon, d = sympy.symbols("alpha left epsilon d", positive=True)
    half = sympy.Rational(1, 2)
    assert thresholds.constant_guarantee(sympy.Rational(model.ALPHA), left) == half
    limits = [sympy.limit(ratio, epsilon, 0) for ratio in thresholds.two_element_ratios(alpha, epsilon)]
    assert limits == [thresholds.constant_guarantee(alpha, end) for end in (0, 1)] == [alpha, 1 - alpha]
    assert (half - limits[0].subs(alpha, half - d)).is_positive
    assert (half - limits[1].subs(alpha, half + d)).is_positive


@paper.checks_each("Section 3.3, alpha = 1/2", cases=[Fraction(k, 8) for k in range(1, 8)])
def test_the_two_element_ratios_are_the_engines(alpha):
    epsilon = Fraction(1, 1000)
    for y_1, ratio in zip((alpha + epsilon, alpha), thresholds.two_element_ratios(alpha, epsilon)):
        y = [y_1, (1 - (1 - epsilon) * y_1) / epsilon]
        instance = Instance(kind="uniform", rank=1, x=[1 - epsilon, epsilon], y=y)
        assert evaluate(instance, "threshold", alpha=alpha).ratio == ratio
