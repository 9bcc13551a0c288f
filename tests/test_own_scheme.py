"""A scheme of one's own must be a function of its arguments."""

import itertools
import random
import warnings
from fractions import Fraction
from functools import cache
from itertools import count

import numpy as np
import pytest

from exact_ocrs import InputError, InputNote, evaluate, reduce, search, verify
from tests.support import certified

REFUSAL = r"not a function of its arguments: at arrived = .* return its probability, such as Fraction\(1, 2\)"
COMMANDS = {
    "evaluate": lambda scheme: evaluate("uniform:1,2", scheme),
    "worst": lambda scheme: evaluate("uniform:1,2", scheme, "worst"),
    "verify": lambda scheme: verify("uniform:1,2", algorithm=scheme, at_least="1/2"),
    "search": lambda scheme: search("uniform:1,2", algorithm=scheme, restarts=1, steps=3),
    "reduce": lambda scheme: reduce("uniform:1,2", oracle=lambda bernoulli: scheme),
}


def halving(arrived, selected, element):
    return 0 if selected else Fraction(1, 2)


def flipping(draw, bias=0.5):
    return lambda arrived, selected, element: not selected and draw() < bias


@pytest.fixture(autouse=True)
def seeded():
    random.seed(0)
    np.random.seed(0)


@pytest.mark.parametrize("command", COMMANDS)
def test_a_coin_is_refused_under_every_seed(command):
    for seed in range(50):
        random.seed(seed)
        with pytest.raises(InputError, match=REFUSAL):
            COMMANDS[command](flipping(random.random))


@pytest.mark.parametrize(
    ("draw", "bias"),
    [(random.random, 0.001), (np.random.random, 0.999), (random.Random(0).random, 0.03)],
    ids=["random", "numpy", "private"],
)
def test_a_biased_coin_is_refused(draw, bias):
    for _ in range(20):
        with pytest.raises(InputError, match=REFUSAL):
            evaluate("uniform:1,2", flipping(draw, bias))


@pytest.mark.parametrize("period", [2, 3, 6, 100])
def test_a_counter_is_refused(period):
    calls = count()
    with pytest.raises(InputError, match=REFUSAL):
        evaluate("uniform:1,2", lambda arrived, selected, element: next(calls) % period == 0 and not selected)


def test_a_memory_is_refused_in_a_large_table():
    offered = set()

    def remembering(arrived, selected, element):
        offered.add(element)
        return 0 if selected else Fraction(1, len(offered))

    with pytest.raises(InputError, match=REFUSAL):
        evaluate("uniform:1,8", remembering, "random")


def test_answers_that_run_out_are_refused():
    answers = iter([0, 1])
    with pytest.raises(InputError, match="answered 1, and later raised StopIteration"):
        evaluate("uniform:1,2", lambda arrived, selected, element: next(answers))


@pytest.mark.parametrize("command", COMMANDS)
def test_a_log_a_cache_and_another_spelling_do_no_harm(command):
    log = []

    def logging(*history):
        log.append(history)
        return halving(*history) if len(log) % 2 else str(halving(*history))

    with warnings.catch_warnings(action="error"):
        assert COMMANDS[command](logging).value == COMMANDS[command](cache(halving)).value


def test_the_scheme_that_the_coin_meant():
    before = random.getstate()
    assert certified(evaluate("uniform:1,2", halving)).value == Fraction(3, 8)
    assert random.getstate() == before


def test_a_cached_coin_gets_a_note():
    with pytest.warns(InputNote, match="random numbers were drawn"):
        evaluate("uniform:1,2", cache(flipping(random.random)))


def test_a_search_does_not_pass_over_the_instances_on_which_answers_change():
    flips = itertools.cycle([True, False])

    def fickle_if_two_comes_first(arrived, selected, element):
        return next(flips) if (element, arrived) == ("2", set()) else not selected

    with pytest.raises(InputError, match="not a function of its arguments"):
        search("uniform:1,2", algorithm=fickle_if_two_comes_first, restarts=2, steps=30, below="1/1000")
