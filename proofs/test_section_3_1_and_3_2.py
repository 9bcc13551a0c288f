"""Sections 3.1 and 3.2: the correlated distribution, base prices, and the reduction to Bernoulli values."""

from dataclasses import replace
from fractions import Fraction
from itertools import pairwise, product
from math import prod

from exact_ocrs import Instance, evaluate
from exact_ocrs.testing import at_least
from exact_ocrs.testing.definitions import subsets
from exact_ocrs.testing.domains import DISTRIBUTIONS
from proofs.model import in_order, setting_of
from proofs.running import selected_by_value
from proofs.section_3_cases import LONG_SHOT_WITH_AN_ATOM, MATROIDS
from proofs.statements import paper
from proofs.tight import with_examples

# Running the scheme on every list of values is costly.
FEW_DISTRIBUTIONS = replace(DISTRIBUTIONS, sizes=(4, 5), sample_sizes=(4, 4), draws=(25, 150))


def atoms_of(instance, i):
    """The pairs (value, probability), the greatest value first."""
    spelled = instance.to_dict()["values"][instance.elements.index(i)]
    return sorted(((Fraction(value), Fraction(probability)) for value, probability in spelled), reverse=True)


@paper.checks("Equation (2)", over=DISTRIBUTIONS)
def test_y_is_the_mean_of_the_top_quantile(instance):
    """x_i y_i is the mass of the best x_i of i's outcomes, and the relaxation is the sum of these."""
    for i, x in instance.x.items():
        room = x
        mass = 0
        for value, probability in atoms_of(instance, i):
            inside = min(room, probability)
            mass += inside * value
            room -= inside
        assert mass == x * instance.y[i]
    assert evaluate(instance, "threshold").ex_ante == sum(x * instance.y[i] for i, x in instance.x.items())


@paper.checks("Section 3.1, distribution", over=MATROIDS)
def test_the_correlated_distribution_has_marginals_x(instance):
    """v-hat is drawn on independent sets, with the marginals x, so its mean total is the relaxation."""
    for variant in (instance, Instance(instance, decomposition=None)):
        s = setting_of(variant)
        assert sum(chance for chance, _ in s.D_hat) == 1
        for chance, chosen in s.D_hat:
            assert s.independent(chosen)
            # No share is better than 0, so the twin is a floor under the shares.
            at_least(chance, 0, twin=Fraction(1, 20))
        for i in s.N:
            assert sum(chance for chance, chosen in s.D_hat if i in chosen) == s.x[i]
        assert s.mean_R(frozenset()) == s.ex_ante


def remaining_value_by_ranks(matroid, s, A, v_hat):
    """The integral over all levels of the rank that the values over the level add to A."""
    levels = sorted({0, *(s.y[i] for i in v_hat)})
    total = 0
    for low, high in pairwise(levels):
        over = {i for i in v_hat if s.y[i] > low}
        total += (high - low) * (matroid.rank(A | over) - len(A))
    return total


@paper.checks("Definitions 3.1 and 3.2", over=MATROIDS)
def test_remaining_values_and_base_prices(instance):
    """R(A, v-hat) is the optimum of the contracted matroid. A base price is never negative, and is 0 on the span."""
    s = setting_of(instance)
    matroid = instance.constraint
    for A in filter(s.independent, subsets(s.N)):
        for _, v_hat in s.D_hat:
            assert s.R(A, v_hat) == remaining_value_by_ranks(matroid, s, A, v_hat)
        for i in s.N:
            if s.spans(A, i):
                assert s.b(A, i) == 0
            else:
                # 5% more than 0 is 0, so the twin says that the price is positive.
                at_least(min(s.price(A, i, v_hat) for _, v_hat in s.D_hat), 0, twin=Fraction(1, 10**9))


@paper.checks("Lemma 3.3", over=with_examples(FEW_DISTRIBUTIONS, LONG_SHOT_WITH_AN_ATOM))
def test_on_the_original_values_the_scheme_earns_what_it_does_on_bernoulli_ones(instance):
    """Offered the real values, the running scheme selects as often, and earns as much, as on Bernoulli ones.

    That is at least half of the relaxation. A coin splits an atom that straddles the top quantile.
    """
    bernoulli = in_order(instance)
    scheme = evaluate(instance, "threshold").scheme
    selection = dict.fromkeys(instance.order, 0)
    earned = 0
    for draw in product(*(atoms_of(instance, i) for i in instance.order)):
        values = {i: value for i, (value, _) in zip(instance.order, draw)}
        chance = prod(probability for _, probability in draw)
        for selected, share in selected_by_value(scheme, values, instance.order).items():
            for i in selected:
                selection[i] += chance * share
                earned += chance * share * values[i]

    for i in instance.order:
        assert selection[i] == sum(run.chance for run in bernoulli.runs if i in run.A)
    assert earned == bernoulli.Alg
    at_least(earned, bernoulli.setting.ex_ante / 2)
