"""Times exact-ocrs beside QSopt_ex, HiGHS and Storm, checks that the answers agree, and prints Markdown tables."""

import argparse
import importlib.util
import json
import math
import re
import shutil
import sys
import tempfile
from fractions import Fraction
from pathlib import Path

from benchmarks.measure import OURS, Measurement, measure, median_of_runs

PARTS = ("table", "start-up", "growth", "census")
UNIT = "complete:9"
GROWTH = {"hat:{}": (20, 50, 100, 200), "uniform:2,{}": (50, 125, 250, 500)}
PEER = (sys.executable, "-m", "benchmarks.peers")


def row(*cells: object) -> None:
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def header(*cells: str) -> None:
    print()
    row(*cells)
    row(*["---"] * len(cells))


def agreeing(run: Measurement, agrees: bool) -> str:
    if not run.status and not agrees:
        raise SystemExit(f"a peer disagrees with exact-ocrs: {run.output[-200:]}")
    return str(run)


def qsopt(program: Path, limit: float | None) -> tuple[Measurement, Fraction | None]:
    answer = program.with_suffix(".answer")
    run = measure("esolver", "-L", "-O", answer, program, limit=limit)
    found = re.search(r"Value = (\S+)", answer.read_text()) if not run.status and answer.exists() else None
    return run, found and Fraction(found[1])


def peers(
    source: str, arrival: str, value: Fraction, folder: Path, limit: float, known: Measurement | None
) -> list[str]:
    """Each peer gets our own formulation, whose export is not timed. HiGHS gets the better of two methods."""
    cells = []
    for format, names in (("lp", 2), ("prism", 1)):
        file = folder / f"problem.{format}"
        if measure(*OURS, "export", source, "--arrival", arrival, "--format", format, "-o", file, limit=limit).status:
            cells += ["not written in time"] * names
        elif format == "lp":
            run, found = (known, value) if known else qsopt(file, limit)
            cells.append(agreeing(run, found == value))
            run = measure(*PEER, "highs", file, "ipm", limit=limit)
            other = (
                run
                if run.timed_out
                else measure(*PEER, "highs", file, "simplex", limit=run.seconds if not run.status else limit)
            )
            run = run if other.status else other
            cells.append(agreeing(run, not run.status and abs(float(run.output) - value) < 1e-5))
        else:  # Storm decides one c, and is asked about an easy one: the optimum rounded down to six places.
            run = measure(*PEER, "storm", file, f"{int(value * 10**6)}/1000000", limit=limit)
            cells.append(agreeing(run, run.output.strip().endswith("True")))
    return cells


def table(folder: Path, unit: Measurement, unit_value: Fraction | None, limit: float, only: str) -> None:
    # Written by another process, since a child's peak memory starts from its parent's.
    listing = json.loads(measure(sys.executable, "-m", "benchmarks.cases", folder).output)
    header("instance", "arrival", "states", "exact-ocrs", "in U", "target", "`check`", "QSopt_ex", "HiGHS", "Storm")
    for case in (case for case in listing if only in case["title"]):
        command = ("evaluate", "--algorithm", case["algorithm"]) if case["algorithm"] else ("solve",)
        certificate, source, arrival = folder / "result.json", case["source"], case["arrival"]
        ours = median_of_runs(*OURS, *command, source, "--arrival", arrival, "--json", "--certificate", certificate)
        checked, result = median_of_runs(*OURS, "check", certificate), json.loads(ours.output)
        others, is_unit = ["no formulation"] * 3, source == UNIT
        if arrival != "offline" and not case["algorithm"]:
            value = Fraction(result["value"]["exact"])
            agreeing(unit, not is_unit or value == unit_value)
            others = (
                peers(source, arrival, value, folder, limit, unit if is_unit else None) if limit else ["not run"] * 3
            )
        target, allowed = "none", Fraction(case["target"] or 0) * unit.seconds
        if allowed:
            met = (
                ours.seconds <= allowed
                and checked.seconds <= 3 * allowed
                and max(ours.mebibytes, checked.mebibytes) < 4096
            )
            target = f"{case['target']}, {'met' if met else 'MISSED'}"
        states = f"{int(result['states']['exact']):,}" if "states" in result else ""
        row(case["title"], arrival, states, ours, f"{ours.seconds / unit.seconds:.3f}", target, checked, *others)


def start_up() -> None:
    ours, floor = (
        median_of_runs(*OURS, "solve", "hat:2"),
        median_of_runs(sys.executable, "-c", "import numpy, flint, highspy"),
    )
    header("`solve hat:2`", "`import numpy, flint, highspy`", "ratio", "target")
    row(ours, floor, f"{ours.seconds / floor.seconds:.2f}", 3)


def growth() -> None:
    columns = ("seconds", "MiB", "states", "certificate KiB")
    header("instance", *columns)
    for pattern, sizes in GROWTH.items():
        runs = [json.loads(measure(sys.executable, "-m", "benchmarks.growth", pattern.format(n)).output) for n in sizes]
        for n, run in zip(sizes, runs):
            row(pattern.format(n), *(f"{run[key]:.3f}" if key == "seconds" else f"{run[key]:,.4g}" for key in columns))
        row("exponent", *(f"{math.log(runs[-1][key] / runs[0][key], sizes[-1] / sizes[0]):.2f}" for key in columns))


def census(folder: Path, unit: Measurement) -> None:
    command = (*OURS, "census", "--size", "8", "--arrival", "fixed,random", "--workers")
    one, two = (median_of_runs(*command, count, "-o", folder / f"census-{count}.csv") for count in "12")
    header("census, one worker", "two workers", "in U", "target", "speed-up", "target")
    row(
        f"{one.seconds:.0f} s",
        f"{two.seconds:.0f} s",
        f"{two.seconds / unit.seconds:.1f}",
        30,
        f"{one.seconds / two.seconds:.2f}",
        1.7,
    )


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--only", default="", help="only the table's instances whose names hold this text")
    parser.add_argument("--peer-limit", type=float, default=30, help="seconds for each peer; 0 leaves them out")
    options = parser.parse_args()
    if not shutil.which("esolver") or (options.peer_limit and not importlib.util.find_spec("stormpy")):
        raise SystemExit("the peers are missing: apt-get install qsopt-ex; python -m pip install stormpy")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if {"table", "census"} & set(options.parts):
            measure(*OURS, "export", UNIT, "-o", folder / "unit.lp")
            unit, value = qsopt(folder / "unit.lp", None)
            print(f"U = {unit.seconds:.1f} s")
        for part in options.parts:
            {
                "table": lambda: table(folder, unit, value, options.peer_limit, options.only),
                "start-up": start_up,
                "growth": growth,
                "census": lambda: census(folder, unit),
            }[part]()


if __name__ == "__main__":
    main()
