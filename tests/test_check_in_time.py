"""A check ends: within its time limit, and at low precision where that settles it."""

import json
import signal
import sys
from collections import OrderedDict
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import pytest

from exact_ocrs import InputError, check
from exact_ocrs.commands.verifying import check_each
from tests.invalid_certificates import endless, invalid, valid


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
