"""Three lemmas of a made-up note. The third is false, so its test fails."""

from fractions import Fraction

from exact_ocrs.testing import Paper, at_least, at_most
from exact_ocrs.testing.definitions import Setting, prophet_value, selection_probabilities
from exact_ocrs.testing.domains import RANK_ONE, SMALL_MATROIDS

NOTE = Paper(
    "A note on greedy selection",
    {
        "Lemma 1": "the prophet earns at most the ex-ante value",
        "Lemma 2": "in rank 1, greedy with a fair coin selects each i with probability at least x_i / 4",
        "Lemma 3": "in rank 1, greedy selects each i with probability at least x_i / 2",
    },
)


@NOTE.checks("Lemma 1", over=SMALL_MATROIDS)
def test_the_relaxation_bounds_the_prophet(instance):
    at_most(prophet_value(instance), Setting(instance).ex_ante)


@NOTE.checks("Lemma 2", over=RANK_ONE)
def test_a_fair_coin_selects_a_quarter(instance):
    selected = selection_probabilities(instance, lambda accepted, i: Fraction(1, 2))
    for i, x in instance.x.items():
        at_least(selected[i], x / 4)


@NOTE.checks("Lemma 3", over=RANK_ONE)
def test_greedy_selects_a_half(instance):
    selected = selection_probabilities(instance, lambda accepted, i: 1)
    for i, x in instance.x.items():
        at_least(selected[i], x / 2)
