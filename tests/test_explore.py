import os
import shutil
import signal
import socket
import subprocess
import sys
import time
from fractions import Fraction

import pandas
import pytest

from exact_ocrs import Constraint, InputError, Instance, census, check, search, solve
from exact_ocrs.explore.census.file import open_census
from exact_ocrs.explore.workers import Crash, run_tasks
from tests.support import CASES, COMMAND, ROOT, certified

RANK_ONE = {"kind": "uniform", "rank": 1, "elements": 5}
K4 = {"kind": "matching", "edges": [[1, 2], [1, 3], [1, 4], [2, 3], [2, 4], [3, 4]]}


def test_search_finds_and_simplifies_a_rank_one_instance():
    found = certified(search(RANK_ONE, below="0.501"))
    assert found
    assert found.value == solve(found.instance).value < Fraction(501, 1000)
    assert len(found.instance.elements) == 2
    assert max(x.denominator for x in found.instance.x.values()) <= 1000
    assert found.certificate["claim"]["verdict"] == "refuted"
    assert search(RANK_ONE, below="0.501", workers=0).certificate == found.certificate


@pytest.mark.parametrize(
    ("arguments", "options", "below"),
    [
        ([K4], {}, "0.41"),
        ([], {"size": 4, "algorithm": "greedy"}, "1/10"),
        ([K4 | {"relaxation": True}], {}, "0.42"),
        ([CASES["knapsack-relaxed"]["instance"]], {}, "0.45"),
        (["hat:1"], {"algorithm": "threshold"}, "0.55"),
        (["uniform:1,3", "unknown"], {}, "0.55"),
        (["uniform:1,3"], {"algorithm": lambda arrived, selected, element: not selected}, "1/100"),
    ],
)
def test_search_finds_a_counterexample(arguments, options, below):
    found = certified(search(*arguments, below=below, **options))
    assert found.found
    assert found.lowest < Fraction(below)


def test_finding_nothing_is_reported_as_that(run):
    arguments = ("search", "uniform:1,2", "--below", "1/2", "--restarts", "2", "--steps", "20", "--workers", "0")
    assert run(*arguments).out.startswith("NOTHING FOUND")
    assert "sampled" in run(*arguments).out
    assert (run(*arguments, "--json").json["found"], "verdict" in run(*arguments, "--json").json) == (False, False)
    assert run("search", "matchings:4", "--algorithm", "chain", "--steps", "2", "--workers", "0").status == 2


def test_a_task_that_fails_or_kills_its_worker_stops_nothing_else():
    tasks = ["1", "1/0", "__import__('os')._exit(9)", "2", "print('noise') or 3"]
    answers = dict(run_tasks(eval, tasks, workers=2))
    assert [answers[task] for task in tasks] == [
        1,
        Crash("ZeroDivisionError: division by zero"),
        Crash("its worker died with status 9"),
        2,
        3,
    ]


def read(path):
    return pandas.read_csv(path, dtype=str, keep_default_na=False)


def test_a_census_has_a_row_and_a_certificate_for_each_case(tmp_path):
    options = {
        "size": 4,
        "point": "average,generic:1",
        "output": tmp_path / "c.csv",
        "certificates": tmp_path / "proofs",
    }
    result, table = census(arrival=["fixed", "random"], **options), read(tmp_path / "c.csv")
    assert len(result.rows) == len(table) == len(table.drop_duplicates(["case", "point", "arrival"])) == 31 * 4
    assert check(*(tmp_path / "proofs" / name for name in table["certificate"]))
    assert result.to_json()["extremes"][0]["value"]["exact"] == "4/7" == str(solve("uniform:1,4").value)
    assert pandas.read_csv(tmp_path / "c.csv")["decimal"].min() > 0.5
    before = (tmp_path / "c.csv").read_bytes()
    assert census(arrival=["fixed", "random"], **options).resumed == len(table)
    assert (tmp_path / "c.csv").read_bytes() == before


def test_a_census_of_a_folder_records_what_fails(run, tmp_path):
    (tmp_path / "mine").mkdir()
    for name in ("triangle.toml", "prophet.json", "network.csv", "hard_families.py"):
        shutil.copy(ROOT / "examples" / name, tmp_path / "mine")
    (tmp_path / "mine/=1+1.toml").write_text("kind = 7")
    (tmp_path / "mine/large.toml").write_text(run("builtins", "complete:8").out)
    assert run("census", "mine", "--max-states", "500", "-o", "mine/census.csv").status == 2
    assert "resumed:   5 rows" in run("census", "mine", "--max-states", "500", "-o", "mine/census.csv").out
    table = read(tmp_path / "mine/census.csv").set_index("case")
    assert table["status"].to_dict() == {"'=1+1.toml": "invalid", "large.toml": "limit"} | dict.fromkeys(
        ("triangle.toml", "prophet.json", "network.csv"), "done"
    )
    assert table["value"]["triangle.toml"] == "6/7"


def test_a_census_never_damages_another_file(tmp_path):
    (other := tmp_path / "data.csv").write_text("a,b\n1,2")
    with pytest.raises(InputError, match="not a census file"):
        census(size=1, output=other)
    assert other.read_text() == "a,b\n1,2"
    with open_census(tmp_path / "busy.csv"), pytest.raises(InputError, match="another census"):
        census(size=1, output=tmp_path / "busy.csv")


def wait_for_rows(path, count, running):
    while not path.exists() or path.read_text().count("\n") < count:
        assert running.poll() is None
        time.sleep(0.02)


ARGUMENTS = ["census", "--size", "6", "--arrival", "fixed,random"]


@pytest.fixture(scope="module")
def whole_census():
    return sorted(tuple(row.values()) for row in census(arrival="fixed,random", size=6).rows)


def test_a_killed_census_resumes_with_no_row_lost_or_repeated(tmp_path, whole_census):
    path = tmp_path / "census.csv"
    with subprocess.Popen([*COMMAND, *ARGUMENTS], cwd=tmp_path) as running:
        wait_for_rows(path, 40, running)
        running.send_signal(signal.SIGKILL)
    with path.open("a") as file:
        file.write("exact-ocrs-census/1,n6-r3")
    assert 39 <= census(arrival="fixed,random", size=6, output=path).resumed < len(whole_census)
    assert sorted(map(tuple, read(path).to_numpy())) == whole_census


@pytest.fixture
def cluster(tmp_path):
    """A real scheduler and two workers, all on loopback."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    address, module = f"tcp://127.0.0.1:{port}", [sys.executable, "-m"]
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    commands = [[*module, "distributed.cli.dask_scheduler", "--port", str(port), *local]]
    commands += [[*module, "distributed.cli.dask_worker", address, "--no-nanny", "--nthreads", "1", *local]] * 2
    options = {
        "cwd": tmp_path,
        "stderr": subprocess.DEVNULL,
        "env": os.environ | {"DASK_TEMPORARY_DIRECTORY": str(tmp_path)},
    }
    processes = [subprocess.Popen(command, **options) for command in commands]
    try:
        import distributed

        with distributed.Client(address, timeout=60, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=60)
        yield address, processes[1:]
    finally:
        for each in processes:
            each.kill()
            each.wait()


def test_a_cluster_gives_the_same_answers_though_a_worker_is_killed(tmp_path, cluster, whole_census):
    address, workers = cluster
    with subprocess.Popen([*COMMAND, *ARGUMENTS, "--scheduler", address], cwd=tmp_path) as running:
        wait_for_rows(tmp_path / "census.csv", 40, running)
        workers[0].kill()
        assert running.wait(timeout=200) == 0
    assert sorted(map(tuple, read(tmp_path / "census.csv").to_numpy())) == whole_census
    options = {"below": "0.501", "restarts": 3}
    assert (
        search(RANK_ONE, scheduler=address, **options).certificate == search(RANK_ONE, workers=0, **options).certificate
    )


def test_a_search_ignores_the_point_of_its_source():
    assert Constraint(Instance("hat:1")).to_dict() == Constraint("hat:1").to_dict()
    assert search("hat:1", restarts=2, steps=60, workers=0).value < solve("hat:1").value
