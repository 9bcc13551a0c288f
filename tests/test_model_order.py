"""A model that asks more of the scheme, or tells it less, never has the greater value."""

import random
from fractions import Fraction
from itertools import pairwise

import pytest

from exact_ocrs import Instance, solve
from tests.support import certified
from tests.test_adaptive import random_instance

CHAIN = ["stationary", "adaptive", "unknown", "worst", "fixed", "free", "offline"]


def random_matroid(size, seed):
    """A binary matroid of rank at most 3, at a mixture of few bases. Loops, twins, x = 0 and x = 1 all occur."""
    rng = random.Random(seed)
    vectors = [rng.randrange(8) for _ in range(size)]
    draws = rng.randint(3, 9)
    x = [Fraction(0)] * size
    for _ in range(draws):
        span = {0}
        for i in rng.sample(range(size), size):
            if vectors[i] not in span:
                span |= {spanned ^ vectors[i] for spanned in span}
                x[i] += Fraction(1, draws)
    matrix = [[vector >> row & 1 for vector in vectors] for row in range(3)]
    return Instance(kind="linear", field=2, matrix=matrix, x=x)


@pytest.mark.parametrize("make", [random_instance, random_matroid])
@pytest.mark.parametrize("seed", range(8))
def test_the_models_are_in_order(make, seed):
    instance = make(4 + seed % 2, seed)
    value = {arrival: certified(solve(instance, arrival)).value for arrival in [*CHAIN, "random"]}
    for harder, easier in pairwise(CHAIN):
        assert value[harder] <= value[easier], (harder, easier)
    assert value["random"] <= value["free"]


def test_adapting_gains_the_adversary_something():
    assert solve("uniform:2,4", "adaptive").value == Fraction(8, 11)
    assert solve("uniform:2,4", "unknown").value == Fraction(14, 19)


def test_a_stationary_law_can_cost_the_scheme_something():
    instance = Instance(kind="uniform", rank=2, x=["9/17", "9/17", "9/17", "7/17"])
    assert solve(instance, "stationary").value < solve(instance, "adaptive").value
