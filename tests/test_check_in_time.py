"""A check ends: within its time limit, and at low precision where that settles it."""

import decimal
import json
import signal
import sys
from collections import OrderedDict
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import pytest

from exact_ocrs import InputError, Instance, check, evaluate, verify
from exact_ocrs.checker.algorithms.threshold import Threshold
from exact_ocrs.checker.core import reals
from exact_ocrs.commands.check import check_each
from tests.invalid_certificates import TIE, endless, invalid, valid
from tests.support import ROOT


def test_a_check_past_its_time_limit_is_undecided_in_any_thread():
    with ThreadPoolExecutor(1) as pool:
        outcome = pool.submit(check, endless(), time_limit=0.5).result()
    assert outcome.findings == [("certificate", "undecided", "the time limit of 0.5 s has passed")]


def test_a_time_limit_leaves_the_signals_and_timers_alone(monkeypatch):
    for name in ("signal", "setitimer", "alarm"):
        monkeypatch.setattr(signal, name, lambda *_: pytest.fail("the checker touched a signal"))
    assert check(endless(), time_limit=0.2).verdict == "undecided"
    monkeypatch.undo()


@pytest.mark.parametrize("limit", [100, Fraction(201, 2), 10**400, float("inf")], ids=lambda limit: str(limit)[:5])
def test_a_generous_time_limit_changes_no_finding(tmp_path, limit):
    (tmp_path / "good.json").write_text(json.dumps(valid("claim")).replace('"1/2"', "0.5"))
    (tmp_path / "broken.json").write_text("{")
    files = [tmp_path / name for name in ("good.json", "broken.json", "missing.json")]
    given = [*files, OrderedDict(valid("timed")), invalid("fixed", {"value": "1"})]
    findings = check_each(*given, time_limit=limit).findings
    assert findings == check_each(*given).findings
    assert [each.outcome for each in findings] == ["valid", "unreadable", "unreadable", "valid", "rejected"]


@pytest.mark.parametrize("limit", [0, -1, True, "5", float("nan")])
def test_a_bad_time_limit_is_refused(limit):
    with pytest.raises(InputError, match="the time limit must be a positive number"):
        check(valid("fixed"), time_limit=limit)


def test_a_time_limit_without_a_second_process_gives_no_verdict(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "missing"))
    assert check(valid("fixed"), time_limit=100).verdict == "undecided"


@pytest.fixture
def few_digits(monkeypatch):
    """Fails the test once the checker asks `decimal` for many digits."""

    def context(digits, *settings):
        assert digits <= 200
        return decimal.Context(digits, *settings)

    monkeypatch.setattr(reals, "Context", context)


def test_a_narrow_false_figure_is_rejected_at_low_precision(few_digits):
    (finding,) = check(ROOT / "tests/data/misleading/narrow-figure.json").findings
    assert finding.outcome == "rejected"
    assert "the selection of '1' is stated as" in finding.message


@pytest.mark.parametrize("figure", ["expected_value", "ex_ante", "ratio", "prophet", "best_online"])
def test_any_false_figure_is_rejected_before_the_true_ones_are_confirmed(few_digits, figure):
    certificate = evaluate(TIE, "threshold", "random", digits=400).certificate
    assert check(certificate | {"figures": certificate["figures"] | {figure: ["90", "91"]}}).verdict == "refuted"


def test_a_figure_that_is_false_only_far_out_is_rejected_by_a_later_pass():
    certificate = evaluate(TIE, "threshold", "random", digits=400).certificate
    shifted = {key: str(Fraction(certificate[key]) + Fraction(1, 10**390)) for key in ("value", "upper")}
    assert check(certificate)
    assert check(certificate | shifted).verdict == "refuted"


def test_a_false_verdict_is_rejected_before_any_algorithm_runs(monkeypatch):
    monkeypatch.setattr(Threshold, "run", lambda *_: pytest.fail("an algorithm ran"))
    claim = {"quantity": "ratio", "relation": "at-least", "constant": "sqrt(2)", "verdict": "holds"}
    assert "does not follow" in check(valid("timed") | {"claim": claim}).findings[0].message


def test_a_claim_too_close_for_the_first_try_is_still_judged():
    close = "3/5+sqrt(2)*sqrt(2)-2+1e-100"
    assert check(invalid("claim", {"claim/constant": close})).verdict == "refuted"
    assert check(invalid("claim", {"claim/constant": close, "claim/verdict": "refuted"}))


@pytest.mark.parametrize("other", ["1e-4000", "1/2"])
def test_exponential_at_a_tiny_x_needs_few_digits(few_digits, other):
    tiny = Instance(kind="uniform", rank=1, x=["1e-4000", other])
    assert check(evaluate(tiny, "exponential", "random"))
    assert verify(tiny, "random", algorithm="exponential", at_least="1-1/e")


@pytest.mark.parametrize("r", ["1e-7", "-1e-7", "-3e-30", "1e-60", "-1e-400"])
def test_the_series_near_zero_encloses_exp_to_the_digits_asked(r):
    low, high = reals.enclose(("exp", Fraction(r)), 48)
    assert low < Fraction(decimal.Context(2000).exp(decimal.Decimal(r))) < high
    assert high - low <= 2 * abs(Fraction(r)) / 10**48
