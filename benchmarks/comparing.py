"""Each peer on our own formulation, whose export is not timed. A peer that disagrees ends the benchmark."""

import re
import sys
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

from benchmarks.measure import OURS, Measurement, measure, median_of_runs

PEERS = ("QSopt_ex", "HiGHS", "Storm")
# The unit of time U is what QSopt_ex takes on this instance.
UNIT = "complete:9"
_PEER = (sys.executable, "-m", "benchmarks.peers")
_NOT_WRITTEN = "not written in time"


class ExactRun(NamedTuple):
    """A run of QSopt_ex, and the optimum if it found one."""

    run: Measurement
    value: Fraction | None


def measure_unit(folder: Path) -> ExactRun:
    """The run that defines U."""
    program = folder / "unit.lp"
    measure(*OURS, "export", UNIT, "-o", program)
    return _qsopt(program, None)


def exact_peer(source: str, folder: Path) -> Measurement:
    """QSopt_ex on an instance in its fixed order, where it is quick enough to be run several times."""
    program = folder / "race.lp"
    measure(*OURS, "export", source, "-o", program)
    return median_of_runs("esolver", "-L", "-O", program.with_suffix(".answer"), program)


def peer_cells(
    source: str, arrival: str, value: Fraction, folder: Path, limit: float, known: ExactRun | None
) -> list[str]:
    """A cell for each of `PEERS`. `known` is QSopt_ex's run, if it has been made already."""

    def exported(format: str) -> Path | None:
        file = folder / f"problem.{format}"
        run = measure(*OURS, "export", source, "--arrival", arrival, "--format", format, "-o", file, limit=limit)
        return None if run.status else file

    program = exported("lp")
    if program is None:
        cells = [_NOT_WRITTEN, _NOT_WRITTEN]
    else:
        exact = known or _qsopt(program, limit)
        cells = [agreeing(exact.run, exact.value == value), _highs_cell(program, value, limit)]
    process = exported("prism")
    cells.append(_NOT_WRITTEN if process is None else _storm_cell(process, value, limit))
    return cells


def agreeing(run: Measurement, agrees: bool) -> str:
    """The run's cell, unless it finished with another answer than ours."""
    if not run.status and not agrees:
        raise SystemExit(f"a peer disagrees with exact-ocrs: {run.output[-200:]}")
    return str(run)


def _qsopt(program: Path, limit: float | None) -> ExactRun:
    answer = program.with_suffix(".answer")
    run = measure("esolver", "-L", "-O", answer, program, limit=limit)
    if run.status or not answer.exists():
        return ExactRun(run, None)
    found = re.search(r"Value = (\S+)", answer.read_text())
    return ExactRun(run, Fraction(found[1]) if found else None)


def _highs_cell(program: Path, value: Fraction, limit: float) -> str:
    """HiGHS gets the better of two methods."""
    best = measure(*_PEER, "highs", program, "ipm", limit=limit)
    if not best.timed_out:
        time_to_beat = limit if best.status else best.seconds
        simplex = measure(*_PEER, "highs", program, "simplex", limit=time_to_beat)
        if not simplex.status:
            best = simplex
    agrees = not best.status and abs(float(best.output) - value) < 1e-5
    return agreeing(best, agrees)


def _storm_cell(process: Path, value: Fraction, limit: float) -> str:
    """Storm decides one c, and is asked about an easy one: the optimum rounded down to six places."""
    easy = f"{int(value * 10**6)}/1000000"
    run = measure(*_PEER, "storm", process, easy, limit=limit)
    return agreeing(run, run.output.strip().endswith("True"))
