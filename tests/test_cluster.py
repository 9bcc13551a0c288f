"""The manual's Dask commands, and clusters with something amiss. Every process listens on loopback."""

import os
import re
import shutil
import signal
import socket
import subprocess
import sys
import warnings
from contextlib import suppress

import distributed
import psutil
import pytest

from exact_ocrs import InputError, InputNote, census, solve
from exact_ocrs.cover import spreading
from tests.support import ROOT

MANUAL = dict(re.findall(r"^dask (scheduler|worker) (.*) &$", (ROOT / "docs/exploring.md").read_text(), re.MULTILINE))


class Cluster:
    def __init__(self, folder):
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            self.port = probe.getsockname()[1]
        self.address = f"tcp://127.0.0.1:{self.port}"
        self.folder = folder
        self.processes = []

    def start(self, role, path=ROOT):
        """The manual's command, on free ports, with `path` first among the places to import from."""
        line = MANUAL[role]
        assert "--host 127.0.0.1" in line and "--dashboard-address 127.0.0.1:" in line
        arguments = line.replace("8787", "0").replace("8786", str(self.port)).split()
        command = [sys.executable, "-m", "dask", role, *arguments]
        environment = os.environ | {"DASK_TEMPORARY_DIRECTORY": str(self.folder), "PYTHONPATH": str(path)}
        self.processes.append(
            subprocess.Popen(
                command, cwd=self.folder, env=environment, stderr=subprocess.DEVNULL, start_new_session=True
            )
        )

    def wait_for(self, workers):
        with distributed.Client(self.address, timeout=60, set_as_default=False) as client:
            if workers:
                client.wait_for_workers(workers, timeout=60)

    def listening_hosts(self):
        parents = [psutil.Process(process.pid) for process in self.processes]
        family = parents + [child for parent in parents for child in parent.children(recursive=True)]
        return {c.laddr.ip for member in family for c in member.net_connections() if c.status == psutil.CONN_LISTEN}


@pytest.fixture
def cluster(tmp_path):
    started = Cluster(tmp_path)
    try:
        started.start("scheduler")
        started.wait_for(0)
        yield started
    finally:
        for process in started.processes:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()


def test_a_note_says_that_no_worker_is_there_and_the_work_goes_on_once_one_is(cluster):
    def start_workers(note, *place):
        if "no worker" in str(note):
            cluster.start("worker")

    with warnings.catch_warnings(action="error", category=InputNote), pytest.raises(InputNote, match="has no worker"):
        census(size=2, scheduler=cluster.address)
    with warnings.catch_warnings(action="always", category=InputNote):
        warnings.showwarning = start_workers
        assert census(size=2, scheduler=cluster.address).rows == census(size=2, workers=0).rows
    cluster.wait_for(2)
    assert cluster.listening_hosts() == {"127.0.0.1"}


@pytest.mark.parametrize(
    ("fault", "message"),
    [("other source", r"a worker has exact-ocrs \S+ \(source \w+\), and this"), ("missing", "a worker lacks")],
)
def test_a_worker_with_another_exact_ocrs_is_refused(cluster, tmp_path, fault, message):
    package = shutil.copytree(ROOT / "exact_ocrs", tmp_path / "other/exact_ocrs")
    with (package / "__init__.py").open("a") as file:
        file.write("raise ModuleNotFoundError('exact_ocrs')\n" if fault == "missing" else "# changed\n")
    cluster.start("worker", package.parent)
    cluster.wait_for(2)
    with pytest.raises(InputError, match=f"{message}.*install the same exact-ocrs"):
        census(size=2, scheduler=cluster.address)


@pytest.mark.filterwarnings("ignore::distributed.versions.VersionMismatchWarning")
def test_a_note_names_another_version_of_dask(cluster, monkeypatch):
    cluster.start("worker")
    cluster.wait_for(2)
    ours = distributed.versions.get_versions()
    ours["packages"]["dask"] = "1.0"
    monkeypatch.setattr(distributed.versions, "get_versions", lambda packages=None: ours)
    with pytest.warns(UserWarning) as notes:
        census(size=1, scheduler=cluster.address)
    said = "\n".join(str(note.message) for note in notes)
    for node in ("the scheduler", "a worker"):
        assert re.search(rf"{node} has dask \S+, and this process has 1\.0;", said)


def test_the_wait_ends_if_the_scheduler_dies(cluster):
    with warnings.catch_warnings(action="always", category=InputNote):
        warnings.showwarning = lambda *note: cluster.processes[0].kill()
        with pytest.raises(InputError, match="scheduler: "):
            census(size=2, scheduler=cluster.address)


def test_a_cover_is_the_same_on_a_cluster(cluster, monkeypatch):
    cluster.start("worker")
    cluster.wait_for(2)
    alone = solve("uniform:2,5", every_x=True, gap="1e-3", workers=0)
    monkeypatch.setattr(spreading, "WORTH_SPREADING", 0)
    assert solve("uniform:2,5", every_x=True, gap="1e-3", scheduler=cluster.address).certificate == alone.certificate
    with distributed.Client(cluster.address, set_as_default=False) as client:
        assert client.run_on_scheduler(lambda dask_scheduler: dask_scheduler.n_tasks) > 10
