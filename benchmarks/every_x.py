"""The table for every x: our cover and its check, beside the argument by boxes."""

import json
import sys
from fractions import Fraction
from pathlib import Path

from benchmarks.comparing import ExactRun
from benchmarks.markdown import header, row
from benchmarks.measure import OURS, measure, median_of_runs

# A matroid, the gap to reach, and the time allowed in units of U.
_CASES = [("complete:4", "1e-6", 2), ("uniform:3,6", "1e-3", 4), ("fano", "1e-2", 20)]


def every_x(folder: Path, unit: ExactRun, baseline_limit: float) -> None:
    """The boxes get twice our time, for our two cores, or `baseline_limit` seconds if that is longer."""
    header("instance", "gap", "cells", "exact-ocrs", "in U", "target", "`check`", "boxes")
    certificate = folder / "every-x.json"
    for name, gap, target in _CASES:
        ours = median_of_runs(*OURS, "solve", name, "--every-x", "--gap", gap, "--json", "--certificate", certificate)
        checked = median_of_runs(*OURS, "check", certificate)
        result = json.loads(ours.output)
        in_units = ours.seconds / unit.run.seconds
        verdict = "met" if in_units <= target and checked.seconds <= ours.seconds else "MISSED"
        boxes = "not run"
        if baseline_limit:
            boxes = _boxes(name, Fraction(result["value"]["upper"]), gap, max(baseline_limit, 2 * ours.seconds))
        cells = int(result["cells"]["exact"])
        row(name, gap, f"{cells:,}", ours, f"{in_units:.3f}", f"{target}, {verdict}", checked, boxes)


def _boxes(name: str, upper: Fraction, gap: str, seconds: float) -> str:
    run = measure(sys.executable, "-m", "benchmarks.boxes", name, str(upper - Fraction(gap)), str(seconds))
    found = json.loads(run.output)
    if found["lower"] > upper + 1e-7:
        raise SystemExit(f"the boxes disagree with exact-ocrs on {name}")
    return f"gap {upper - found['lower']:.2g} after {run.seconds:.0f} s, with {found['boxes']:,} boxes"
