"""We share the process: its HiGHS, its FLINT precision, its collector and its settings."""

import csv
import gc
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import flint
import highspy
import numpy as np
import pytest

from exact_ocrs import Instance, LimitError, evaluate, export, reduce, report, search, solve, verify
from exact_ocrs.arithmetic import highs
from exact_ocrs.arithmetic.highs import quiet_highs
from exact_ocrs.arithmetic.simplex import LinearProgram
from exact_ocrs.explore.census.file import open_census
from exact_ocrs.limits import collector_paused
from tests.support import ROOT

PROPHET = Instance("uniform:1,3", y=[1, 2, 9])
TINY = Instance("uniform:2,4", x=["1e-320", "1e-200", "1/2", "1e-160"], y=[4, 3, 2, 1])
BESIDE_HIGHS = """
import sys
import highspy
from exact_ocrs import solve

def users_model():
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 3)
    highs.addVar(0, 1)
    highs.run()

def recorded(highs, run=highspy.Highs.run):
    status = run(highs)
    print(status.name, highs.getModelStatus().name)
    return status

highspy.Highs.run = recorded
for step in sys.argv[1:]:
    users_model() if step == "theirs" else solve("complete:5")
"""


def highs_runs(*steps):
    command = [sys.executable, "-c", BESIDE_HIGHS, *steps]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stdout.splitlines()


@pytest.mark.parametrize("steps", [("theirs", "ours", "theirs"), ("ours", "theirs", "ours")], ids="-".join)
def test_highs_serves_us_and_the_user_in_any_order(steps):
    ours_alone = len(highs_runs("ours"))
    assert ours_alone > 0
    assert highs_runs(*steps) == ["kOk kOptimal"] * (ours_alone * steps.count("ours") + steps.count("theirs"))


def test_an_option_that_highs_refuses_is_an_error():
    with pytest.raises(RuntimeError, match="refused the option no_such_option"):
        quiet_highs(no_such_option=1)


def test_a_failed_run_of_highs_is_not_read(monkeypatch):
    monkeypatch.setattr(highspy.Highs, "run", lambda highs: highspy.HighsStatus.kError)
    monkeypatch.setattr(highspy.Highs, "getBasis", lambda highs: pytest.fail("its basis was read"))
    program = LinearProgram([1])
    program.add_column(1, {0: 3})
    assert program.solve().value == Fraction(1, 3)


def test_flints_precision_survives_calls_that_overlap():
    """Without turns, the first call ends while the second computes, and each restores the wrong precision."""
    precision = flint.ctx.prec
    first_inside = threading.Event()
    second_inside = threading.Event()
    first_done = threading.Event()

    def hold_first(progress):
        if flint.ctx.prec != precision and not first_inside.is_set():
            first_inside.set()
            second_inside.wait(0.5)

    def hold_second(progress):
        if flint.ctx.prec > 1000:
            second_inside.set()
            first_done.wait(30)

    with ThreadPoolExecutor(2) as pool:
        first = pool.submit(evaluate, PROPHET, "threshold", "random", progress=hold_first)
        first.add_done_callback(lambda _: first_done.set())
        assert first_inside.wait(30)
        second = pool.submit(evaluate, PROPHET, "threshold", "random", digits=300, progress=hold_second)
    assert flint.ctx.prec == precision
    assert first.result().value == evaluate(PROPHET, "threshold", "random").value
    assert second.result().value == evaluate(PROPHET, "threshold", "random", digits=300).value


def test_the_collector_resumes_though_another_thread_ends_its_pause_as_ours_begins(monkeypatch):
    def paused_until_just_now():
        gc.enable()
        return False

    with monkeypatch.context() as patch:
        patch.setattr(gc, "isenabled", paused_until_just_now)
        with collector_paused():
            pass
    assert gc.isenabled()


def test_a_census_file_leaves_the_csv_limit_alone(tmp_path, monkeypatch):
    monkeypatch.delattr(csv, "field_size_limit")
    cells = {"value": "7" * 200_000, "case": 'a "b", c', "message": '",'}
    with open_census(tmp_path / "census.csv") as file:
        file.append(cells)
    with open_census(tmp_path / "census.csv") as file:
        assert cells.items() <= file.rows[0].items()


@pytest.mark.parametrize("arrival", ["fixed", "random", "worst", "unknown", "offline", "almighty-greedy"])
def test_solving_works_where_numpy_raises(arrival):
    expected = solve(TINY, arrival).value
    with np.errstate(all="raise"):
        solution = solve(TINY, arrival)
        assert solution.value == expected
        assert verify(TINY, arrival, equals=expected)
        assert solution.scheme.run(["3"], seed=0) <= {"3"}
        assert set(np.geterr().values()) == {"raise"}


def test_the_other_commands_work_where_numpy_raises():
    with np.errstate(all="raise"):
        for algorithm in ("optimal", "greedy", "threshold", "chain"):
            assert evaluate(TINY, algorithm, "random").best_online > 0
        assert reduce(TINY).value >= Fraction(1, 2)
        assert search("hat:1", restarts=1, steps=5, workers=0)
        assert export(TINY).endswith("End\n")


def test_a_report_works_where_numpy_raises():
    pytest.importorskip("matplotlib")
    with np.errstate(all="raise"):
        assert "<img" in report(Instance("hat:1", x=["1e-320", "1/2", "1e-200"])).html()


def test_sages_numbers_are_limits():
    sage = pytest.importorskip("passagemath_modules")
    for number in (sage.ZZ(1000), sage.QQ(2001) / 2, sage.RR(1000)):
        assert solve("hat:1", time_limit=number, max_states=number).value == Fraction(6, 7)
    with pytest.raises(LimitError, match="more than 2 states"):
        solve("complete:5", max_states=sage.ZZ(2))
    with pytest.raises(LimitError, match="time limit of 1e-09 s"):
        solve("complete:5", time_limit=sage.QQ(1) / 10**9)


class Model:
    """Stands in for HiGHS, and records the thread that ran it."""

    def __init__(self, status=highspy.HighsStatus.kOk, action=lambda: None):
        self.status = status
        self.action = action
        self.thread = None

    def run(self):
        self.action()
        self.thread = threading.current_thread()
        return self.status


def thread_of_a_run():
    model = Model()
    assert highs.run(model)
    return model.thread


def test_each_caller_keeps_one_thread_for_highs_which_ends_with_it():
    ours = thread_of_a_run()
    assert thread_of_a_run() is ours is not threading.current_thread()
    with ThreadPoolExecutor(1) as pool:
        theirs = pool.submit(thread_of_a_run).result()
    theirs.join(30)
    assert ours.is_alive()
    assert not theirs.is_alive()


def test_an_error_in_highs_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        highs.run(Model(action=lambda: 1 / 0))
    assert highs.run(Model())


@pytest.mark.skipif(not hasattr(signal, "pthread_kill"), reason="needs POSIX signals")
def test_an_interrupted_run_comes_to_rest_and_does_not_answer_the_next():
    interrupted = threading.Event()

    def handler(*_):
        if not interrupted.is_set():
            interrupted.set()
            raise KeyboardInterrupt

    def interrupt_the_caller():
        while not interrupted.wait(0.05):
            signal.pthread_kill(threading.main_thread().ident, signal.SIGUSR1)
        time.sleep(0.05)

    thread_of_a_run()
    failing = Model(highspy.HighsStatus.kError, interrupt_the_caller)
    previous = signal.signal(signal.SIGUSR1, handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            highs.run(failing)
    finally:
        signal.signal(signal.SIGUSR1, previous)
    assert failing.thread is not None
    assert highs.run(Model())


ACROSS_A_FORK = """
import os, signal
from exact_ocrs import solve

solve("hat:1")
child = os.fork()
signal.alarm(60)
value = solve("hat:1").value
if child:
    os.wait()
print(value)
"""


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_highs_runs_on_both_sides_of_a_fork():
    done = subprocess.run([sys.executable, "-c", ACROSS_A_FORK], cwd=ROOT, capture_output=True, text=True, check=True)
    assert done.stdout.split() == ["6/7", "6/7"]
