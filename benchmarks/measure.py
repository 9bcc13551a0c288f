"""The time and peak memory of a whole process."""

import os
import subprocess
import sys
import tempfile
import threading
import time
from dataclasses import dataclass
from pathlib import Path

OURS = (sys.executable, "-m", "exact_ocrs")


@dataclass(frozen=True)
class Measurement:
    """One run of a command. As text, it is a cell of a table."""

    seconds: float
    mebibytes: float
    status: int
    output: str
    timed_out: bool

    def __str__(self) -> str:
        if self.status:
            return f"over {self.seconds:.0f} s" if self.timed_out else "failed"
        return f"{self.seconds:.2f} s, {self.mebibytes:,.0f} MiB"


def measure(*command: str | Path, limit: float | None = None) -> Measurement:
    """Run the command once, and kill it after `limit` seconds."""
    with tempfile.TemporaryFile("w+") as output:
        started = time.perf_counter()
        process = subprocess.Popen(command, stdout=output, stderr=subprocess.DEVNULL)
        timer = threading.Timer(limit or threading.TIMEOUT_MAX, process.kill)
        timer.start()
        try:
            _, status, usage = os.wait4(process.pid, 0)
        finally:
            timer.cancel()
        seconds = time.perf_counter() - started
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        timed_out = limit is not None and seconds >= limit
        return Measurement(seconds, usage.ru_maxrss / 1024, process.returncode, output.read(), timed_out)


def median_of_runs(*command: str | Path) -> Measurement:
    """Of five runs if they are short, since those are the noisy ones. The command must succeed."""
    runs = [measure(*command)]
    if runs[0].seconds < 3:
        runs += [measure(*command) for _ in range(4)]
    if any(run.status for run in runs):
        raise SystemExit(f"failed: {' '.join(map(str, command))}")
    return sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]
