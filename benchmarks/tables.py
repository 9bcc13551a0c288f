"""The benchmark's tables for one x."""

import json
import math
import sys
from fractions import Fraction
from pathlib import Path
from typing import Any

from benchmarks.comparing import PEERS, UNIT, ExactRun, agreeing, peer_cells
from benchmarks.markdown import header, row
from benchmarks.measure import OURS, Measurement, measure, median_of_runs

_GROWTH = {"hat:{}": (20, 50, 100, 200), "uniform:2,{}": (50, 125, 250, 500)}
_GROWTH_COLUMNS = {"seconds": ".3f", "MiB": ",.4g", "states": ",.4g", "certificate KiB": ",.4g"}
_MOST_MEBIBYTES = 4096


def instances(folder: Path, unit: ExactRun, peer_limit: float, only: str) -> None:
    """Each case: our time, its target, the checker's time, and the peers'."""
    # Written by another process, since a child's peak memory starts from its parent's.
    cases = json.loads(measure(sys.executable, "-m", "benchmarks.cases", folder).output)
    header("instance", "arrival", "states", "exact-ocrs", "in U", "target", "`check`", *PEERS)
    for case in cases:
        if only in case["title"]:
            _instance_row(case, folder, unit, peer_limit)


def _instance_row(case: dict[str, Any], folder: Path, unit: ExactRun, peer_limit: float) -> None:
    command = ("evaluate", "--algorithm", case["algorithm"]) if case["algorithm"] else ("solve",)
    certificate = folder / "result.json"
    options = ("--arrival", case["arrival"], "--json", "--certificate", certificate)
    ours = median_of_runs(*OURS, *command, case["source"], *options)
    checked = median_of_runs(*OURS, "check", certificate)
    result = json.loads(ours.output)
    states = f"{int(result['states']['exact']):,}" if "states" in result else ""
    in_units = f"{ours.seconds / unit.run.seconds:.3f}"
    target = _target_cell(case["target"], ours, checked, unit.run)
    peers = _peers(case, result, folder, unit, peer_limit)
    row(case["title"], case["arrival"], states, ours, in_units, target, checked, *peers)


def _target_cell(target: str | None, ours: Measurement, checked: Measurement, unit: Measurement) -> str:
    if target is None:
        return "none"
    allowed = Fraction(target) * unit.seconds
    in_time = ours.seconds <= allowed and checked.seconds <= 3 * allowed
    in_memory = max(ours.mebibytes, checked.mebibytes) < _MOST_MEBIBYTES
    return f"{target}, met" if in_time and in_memory else f"{target}, MISSED"


def _peers(case: dict[str, Any], result: dict[str, Any], folder: Path, unit: ExactRun, limit: float) -> list[str]:
    if not case["can_be_exported"]:
        return ["no formulation" for _ in PEERS]
    value = Fraction(result["value"]["exact"])
    known = unit if case["source"] == UNIT else None
    if known is not None:
        agreeing(known.run, known.value == value)
    if not limit:
        return ["not run" for _ in PEERS]
    return peer_cells(case["source"], case["arrival"], value, folder, limit, known)


def start_up() -> None:
    """A tiny instance, beside the time that the libraries take to load."""
    ours = median_of_runs(*OURS, "solve", "hat:2")
    floor = median_of_runs(sys.executable, "-c", "import numpy, flint, highspy")
    header("`solve hat:2`", "`import numpy, flint, highspy`", "ratio", "target")
    row(ours, floor, f"{ours.seconds / floor.seconds:.2f}", 3)


def growth() -> None:
    """Two families at growing sizes, with the exponent between the smallest and the largest."""
    header("instance", *_GROWTH_COLUMNS)
    for pattern, sizes in _GROWTH.items():
        runs = []
        for size in sizes:
            name = pattern.format(size)
            run = json.loads(measure(sys.executable, "-m", "benchmarks.growth", name).output)
            row(name, *(format(run[column], style) for column, style in _GROWTH_COLUMNS.items()))
            runs.append(run)
        factor = sizes[-1] / sizes[0]
        exponents = [math.log(runs[-1][column] / runs[0][column], factor) for column in _GROWTH_COLUMNS]
        row("exponent", *(f"{exponent:.2f}" for exponent in exponents))


def census(folder: Path, unit: ExactRun) -> None:
    """Every matroid on up to 8 elements, with one worker and with two."""
    command = (*OURS, "census", "--size", "8", "--arrival", "fixed,random")
    one = median_of_runs(*command, "--workers", "1", "-o", folder / "census-1.csv").seconds
    two = median_of_runs(*command, "--workers", "2", "-o", folder / "census-2.csv").seconds
    header("census, one worker", "two workers", "in U", "target", "speed-up", "target")
    row(f"{one:.0f} s", f"{two:.0f} s", f"{two / unit.run.seconds:.1f}", 30, f"{one / two:.2f}", 1.7)
