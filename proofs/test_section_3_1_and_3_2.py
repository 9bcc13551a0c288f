"""Sections 3.1 and 3.2: the correlated distribution, base prices, and the reduction to Bernoulli values."""

from fractions import Fraction
from itertools import product
from math import prod

from exact_ocrs import Instance, evaluate
from exact_ocrs.evaluation.prices import CorrelatedPrices
from exact_ocrs.instances.instance import problem_of
from exact_ocrs.testing.domains import DISTRIBUTIONS, MATROIDS
from proofs import model
from proofs.model import setting_of, subsets
from proofs.statements import paper


def split_atoms(instance, i):
    """(probability, value, whether it is in the top x_i quantile), with a coin for the atom that straddles it."""
    above, outcomes = 0, []
    atoms = instance.to_dict()["values"][instance.elements.index(i)]
    for value, probability in sorted((tuple(map(Fraction, atom)) for atom in atoms), reverse=True):
        inside = min(max(instance.x[i] - above, 0), probability)
        outcomes += [(inside, value, True), (probability - inside, value, False)]
        above += probability
    return [outcome for outcome in outcomes if outcome[0]]


@paper.checks("Equation (2)", over=DISTRIBUTIONS)
def test_y_is_the_mean_of_the_top_quantile(instance):
    for i, x in instance.x.items():
        top = [(p, value) for p, value, inside in split_atoms(instance, i) if inside]
        assert sum(p for p, _ in top) == x
        assert sum(p * value for p, value in top) == x * instance.y[i]
    assert evaluate(instance, "threshold").ex_ante == sum(x * instance.y[i] for i, x in instance.x.items())


@paper.checks("Section 3.1, distribution", over=MATROIDS)
def test_the_correlated_distribution_has_marginals_x(instance):
    for variant in (instance, Instance(instance, decomposition=None)):
        s = setting_of(variant)
        assert sum(chance for chance, _ in s.D_hat) == 1
        assert all(chance > 0 and s.independent(chosen) for chance, chosen in s.D_hat)
        assert all(s.E_hat(lambda v_hat, i=i, s=s: s.value(v_hat, i)) == s.x[i] * s.y[i] for i in s.N)
        assert all(sum(chance for chance, chosen in s.D_hat if i in chosen) == s.x[i] for i in s.N)
        assert s.mean_R(frozenset()) == s.ex_ante


@paper.checks("Definitions 3.1 and 3.2", over=MATROIDS)
def test_the_engines_prices_are_those_of_the_definitions(instance):
    s, problem = setting_of(instance), problem_of(instance)
    prices = CorrelatedPrices(problem.family, problem.decompositions[0], problem.y)
    for A in filter(s.independent, subsets(s.N)):
        accepted = problem.ground.read_set(A, "A")
        assert prices.remaining_value(accepted) == s.mean_R(A)
        for position, i in enumerate(s.N):
            assert prices.base_price(accepted, position) == s.b(A, i) >= 0
            assert s.b(A, i) == 0 or not s.spans(A, i)


@paper.checks("Lemma 3.3", over=DISTRIBUTIONS)
def test_on_the_original_values_the_algorithm_earns_what_it_does_on_bernoulli_ones(instance):
    """Repaired: a coin splits an atom, and the value is at least alpha times the relaxation."""
    bernoulli = model.in_order(instance)
    accepted = {run.v: run.A for run in bernoulli.runs}
    earned = 0
    for draw in product(*(split_atoms(instance, i) for i in instance.elements)):
        outcome = dict(zip(instance.elements, draw))
        active = frozenset(i for i in outcome if outcome[i][2])
        earned += prod(p for p, _, _ in draw) * sum(outcome[i][1] for i in accepted[active])
    assert earned == bernoulli.Alg == evaluate(instance, "threshold").expected_value
    assert earned >= bernoulli.setting.ex_ante / 2
