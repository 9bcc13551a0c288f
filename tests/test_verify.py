import signal
import time
from fractions import Fraction

import pytest

from exact_ocrs import Enclosure, InputError, Instance, UndecidedError, solve, verify
from exact_ocrs.questions import solving
from tests.support import CASES, certified

STEP = Fraction(1, 10**40)


@pytest.mark.parametrize("arrival", ["fixed", "random", "offline", "worst", "unknown", "almighty-greedy"])
@pytest.mark.parametrize(
    ("offset", "holding"), [(-STEP, {"at_least"}), (0, {"at_least", "at_most", "equals"}), (STEP, {"at_most"})]
)
def test_a_constant_just_beside_the_optimum(arrival, offset, holding):
    constant = solve("hat:1", arrival).value + offset
    for relation in ("at_least", "at_most", "equals"):
        result = certified(verify("hat:1", arrival, **{relation: constant}))
        assert (bool(result), result.verdict) == ((True, "holds") if relation in holding else (False, "refuted"))


def test_an_irrational_constant_just_beside_the_optimum():
    assert verify("hat:1", at_least="6/7-exp(-200)")
    assert not verify("hat:1", at_least="6/7+exp(-200)")


def test_undecided_is_its_own_answer():
    result = verify("hat:1", at_least="6/7*sqrt(2)*sqrt(1/2)")
    assert (result.verdict, "claim" in result.certificate) == ("undecided", False)
    with pytest.raises(UndecidedError):
        bool(result)
    assert verify("complete:8", at_least="1/2", max_states=10).verdict == "undecided"


@pytest.mark.parametrize(("name", "arrival"), [("complete:8", "fixed"), ("hat:3", "worst")])
def test_verify_stops_once_the_claim_is_decided(name, arrival):
    for constant, verdict in (("1/2", "holds"), ("0.9", "refuted")):
        result = certified(verify(name, arrival, at_least=constant))
        assert result.verdict == verdict
        assert isinstance(result.value, Enclosure)


def test_a_close_claim_on_a_large_graph_gets_the_exact_optimum():
    value = solve("complete:8").value
    assert verify("complete:8", equals=value).value == value
    assert not verify("complete:8", at_least=value + STEP)


def test_a_claim_about_a_prophet_algorithm_is_about_its_ratio():
    instance = CASES["threshold-tie"]["instance"]
    assert certified(verify(instance, algorithm="threshold", equals="3/4")).quantity == "ratio"
    assert certified(verify(instance, algorithm="threshold", quantity="value", equals=0))
    assert certified(verify(instance, algorithm="threshold", quantity="prophet-ratio", equals="6/7"))
    assert certified(verify(instance, "worst", algorithm="greedy", quantity="ratio", equals="5/8"))


def test_enclosures_are_tightened_until_the_claim_is_decided():
    instance = CASES["threshold-tie"]["instance"]
    ratio = verify(instance, "random", algorithm="threshold", at_least=0, digits=80).result.ratio
    assert certified(verify(instance, "random", algorithm="threshold", at_least=ratio.lower))
    assert not certified(verify(instance, "random", algorithm="threshold", at_least=ratio.upper))


def test_the_exponential_scheme_meets_its_constant_exactly():
    instance = Instance(kind="uniform", rank=1, x=["1/6", "1/3", "1/2"])
    assert certified(verify(instance, "random", algorithm="exponential", equals="1-1/e"))
    assert not certified(verify(instance, "random", algorithm="exponential", at_least="1-1/e+1e-100"))


@pytest.mark.parametrize(
    "options", [{}, {"at_least": 0, "at_most": 1}, {"at_least": 0, "alpha": "1/2"}, {"at_least": True}]
)
def test_a_claim_must_be_one_and_make_sense(options):
    with pytest.raises(InputError):
        verify("hat:1", **options)


def test_a_wrong_solver_cannot_give_a_verdict(monkeypatch, run):
    honest = solving.of_optimum
    monkeypatch.setattr(solving, "of_optimum", lambda *arguments: honest(*arguments) | {"y": ["1", "1", "1"]})
    outcome = run("verify", "hat:1", "--at-least", "1/2")
    assert (outcome.status, outcome.out) == (70, "")


def test_an_enclosure_compares_rigorously_or_not_at_all():
    number = Enclosure(Fraction(1, 3), Fraction(1, 2))
    assert (number >= Fraction(1, 4), number <= Fraction(1, 4), 1 > number) == (True, False, True)
    with pytest.raises(UndecidedError):
        _ = number >= Fraction(2, 5)


def test_work_that_never_looks_at_the_clock_is_interrupted():
    def endless(arrived, selected, element):
        time.sleep(100)

    result = verify("hat:1", algorithm=endless, at_least=0, time_limit=0.5)
    assert (result.verdict, result.reason) == ("undecided", "the time limit of 0.5 s has passed")
    assert signal.getitimer(signal.ITIMER_REAL) == (0, 0)


@pytest.mark.parametrize("zeros", [200, 900])
def test_the_headline_never_shows_part_of_a_constant(zeros):
    constant = f"0.9{'0' * zeros}-1/2"
    headline = str(verify("uniform:1,2", at_least=constant)).splitlines()[0]
    assert headline.endswith(constant) or "0.9" not in headline
