"""Section 3.3: half of the ex-ante relaxation, in any order.

Two repairs are made: r(k) is defined from A_k, and the threshold of a spanned element is infinite.
"""

from collections import defaultdict
from fractions import Fraction
from itertools import permutations

from exact_ocrs import evaluate
from exact_ocrs.testing import at_least, at_most, false_twin
from exact_ocrs.testing.definitions import subsets
from proofs import model
from proofs.model import in_order, setting_of
from proofs.running import selected_sets
from proofs.section_3_cases import EVERY_ORDER, LONG_SHOT, MATROIDS, TIE
from proofs.statements import paper
from proofs.tight import with_examples

ORDERS = with_examples(EVERY_ORDER, LONG_SHOT, TIE)


@paper.checks("Theorem 3.4", over=ORDERS)
def test_the_accepted_set_is_independent(instance):
    """The algorithm accepts an independent set of active elements."""
    algorithm = in_order(instance)
    for run in algorithm.runs:
        assert algorithm.setting.independent(run.A)
        assert run.A.issubset(run.v)


@paper.checks("Theorem 3.4", over=ORDERS)
def test_the_algorithm_earns_half(instance):
    """The expected value is revenue plus utility, and is at least half of the relaxation."""
    algorithm = in_order(instance)
    ex_ante = algorithm.setting.ex_ante
    assert algorithm.Alg == algorithm.Revenue + algorithm.Utility
    at_least(algorithm.Alg, ex_ante / 2)
    false_twin("with 0.55 for 1/2", algorithm.Alg >= Fraction("0.55") * ex_ante)


@paper.checks("Theorem 3.4", over=with_examples(MATROIDS, LONG_SHOT, TIE))
def test_the_engine_runs_this_algorithm(instance):
    """The running scheme accepts the paper's set on every v, and the engine reports the paper's figures."""
    algorithm = in_order(instance)
    result = evaluate(instance, "threshold")
    for run in algorithm.runs:
        assert selected_sets(result.scheme, run.v) == {run.A: 1}
    assert result.expected_value == algorithm.Alg
    assert result.revenue == algorithm.Revenue
    assert result.utility == algorithm.Utility
    assert result.residual == [algorithm.r(k) for k in range(len(instance.order) + 1)]
    for i in instance.elements:
        assert result.selection[i] == sum(run.chance for run in algorithm.runs if i in run.A)


@paper.checks("Lemma 3.5", over=ORDERS)
def test_the_revenue_telescopes(instance):
    """In each run, and so on average, the revenue is alpha times the fall of the remaining value."""
    algorithm = in_order(instance)
    s = algorithm.setting
    for run in algorithm.runs:
        assert sum(run.T[i] for i in run.A) == model.ALPHA * (s.ex_ante - s.mean_R(run.A))
    assert algorithm.Revenue == model.ALPHA * (algorithm.r(0) - algorithm.r(len(s.N)))


@paper.checks("Lemma 3.6", over=ORDERS)
def test_the_utility_covers_the_residual(instance):
    """The expected utility is at least (1 - alpha) r(n)."""
    algorithm = in_order(instance)
    at_least(algorithm.Utility, (1 - model.ALPHA) * algorithm.r(len(instance.order)))


@paper.checks("Lemma 3.6", "Equation (3)", over=ORDERS)
def test_the_utility_is_the_surplus_of_all_elements(instance):
    """The utility is the sum of (v_i - T_i)+ over all i, once T_i is infinite for a spanned element."""
    algorithm = in_order(instance)
    assert algorithm.Utility == algorithm.E(lambda run: sum(algorithm.surplus(run, i) for i in run.v))
    false_twin("as printed, with a finite threshold", algorithm.Utility == algorithm.surplus_as_printed())


@paper.checks("Equation (3)", over=ORDERS)
def test_v_hat_may_stand_for_v(instance):
    """Given the earlier values, the surplus of i has the same mean with v-hat_i as with v_i."""
    algorithm = in_order(instance)
    D_hat = algorithm.setting.D_hat
    for k, i in enumerate(algorithm.order):
        in_v_hat = sum(chance for chance, v_hat in D_hat if i in v_hat)
        differences = defaultdict(Fraction)
        for run in algorithm.runs:
            past = run.v.intersection(algorithm.order[:k])
            surplus = algorithm.surplus(run, i)
            if surplus:
                differences[past] += run.chance * surplus * (int(i in run.v) - in_v_hat)
        assert not any(differences.values())


@paper.checks("Equation (3)", over=ORDERS)
def test_the_utility_covers_the_surplus_of_opt(instance):
    """(3) holds as printed: the utility is at least the surplus of Opt(v-hat | A) over its thresholds."""
    algorithm = in_order(instance)
    at_least(algorithm.Utility, algorithm.surplus_of_opt)


@paper.checks("Equation (4)", over=ORDERS)
def test_the_surplus_of_opt_covers_the_residual(instance):
    """The thresholds of Opt(v-hat | A) take at most alpha r(n), so its surplus is at least (1 - alpha) r(n)."""
    algorithm = in_order(instance)
    residual = algorithm.r(len(instance.order))
    thresholds_of_opt = algorithm.over_opt(lambda run, i: run.T[i])
    at_most(thresholds_of_opt, model.ALPHA * residual)
    at_least(algorithm.surplus_of_opt, (1 - model.ALPHA) * residual)


@paper.checks("Claim 3.7, Equation (5)", over=ORDERS)
def test_thresholds_are_balanced(instance):
    """The thresholds of a set that extends A add up to at most alpha E[R(A, v-hat)], for every independent A.

    Prices are not negative, so it is enough to extend A to a basis.
    """
    s = setting_of(instance)
    earlier = {i: frozenset(instance.order[:k]) for k, i in enumerate(instance.order)}
    for basis in instance.constraint.maximal_sets():
        for A in subsets(basis):
            prices = sum(s.b(A & earlier[i], i) for i in basis - A)
            at_most(model.ALPHA * prices, model.ALPHA * s.mean_R(A))


@paper.checks("Claim 3.7, Equation (5)", over=MATROIDS)
def test_prices_rise_as_elements_are_accepted(instance):
    """For each v-hat, accepting j does not lower the price of an i that stays feasible. Claim 3.12 then gives (5)."""
    s = setting_of(instance)
    for B in filter(s.independent, subsets(s.N)):
        for i, j in permutations(B, 2):
            A = B - {i, j}
            for _, v_hat in s.D_hat:
                at_most(s.price(A, i, v_hat), s.price(A | {j}, i, v_hat))
