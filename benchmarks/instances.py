"""The benchmark's main table, for one x, and the targets that are ratios of its times."""

import json
import sys
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks.comparing import PEERS, UNIT, ExactRun, agreeing, exact_peer, peer_cells
from benchmarks.markdown import header, ratio_row, row
from benchmarks.measure import OURS, Measurement, measure, median_of_runs

Case = dict[str, Any]

_MOST_MEBIBYTES_TO_CHECK = 4096
# In a longer run the imports hardly count, so it need not be repeated without them.
_IMPORTS_COUNT_UP_TO = 3
# The cases that race QSopt_ex without their imports, and the greatest ratio allowed.
_RACES = {"uniform:10,200": 1, "hat:100": 3}
# The cases whose check is held to a multiple of their solve.
_CHECKS = {"matchings on 20 edges": 3}


class _Timed(NamedTuple):
    """Our runs of one case. `inside` is the seconds without the imports."""

    case: Case
    ours: Measurement
    checked: Measurement
    inside: float


def instances(folder: Path, unit: ExactRun, peer_limit: float, only: str) -> None:
    """Each case: our time, its target, the checker's time, and the peers'."""
    # Written by another process, since a child's peak memory starts from its parent's.
    cases = json.loads(measure(sys.executable, "-m", "benchmarks.cases", "table", folder).output)
    header("instance", "arrival", "states", "exact-ocrs", "in U", "target", "passes", "`check`", *PEERS)
    timed = [_instance_row(case, folder, unit, peer_limit) for case in cases if only in case["title"]]
    header("work", "time", "against", "time", "ratio", "target")
    for each in timed:
        _ratio_rows(each, folder)


def _instance_row(case: Case, folder: Path, unit: ExactRun, peer_limit: float) -> _Timed:
    certificate = folder / "result.json"
    algorithm = ("--algorithm", case["algorithm"]) if case["algorithm"] else ()
    options = (*algorithm, "--arrival", case["arrival"], "--json", "--certificate", certificate)
    ours = median_of_runs(*OURS, case["command"], case["source"], *options)
    checked = median_of_runs(*OURS, "check", certificate)
    inside = ours.seconds
    if inside < _IMPORTS_COUNT_UP_TO:
        inside = _seconds_inside("answer", case, certificate)
    # Evaluating a given algorithm is itself one exact pass.
    passes = 1.0 if case["algorithm"] else inside / _seconds_inside("pass", case, certificate)

    result = json.loads(ours.output)
    states = f"{int(result['states']['exact']):,}" if "states" in result else ""
    in_units = f"{ours.seconds / unit.run.seconds:.3f}"
    target = _target_cell(case, ours, checked, unit.run)
    peers = _peers(case, result, folder, unit, peer_limit)
    row(case["title"], case["arrival"], states, ours, in_units, target, f"{passes:,.1f}", checked, *peers)
    return _Timed(case, ours, checked, inside)


def _seconds_inside(part: str, case: Case, certificate: Path) -> float:
    run = measure(sys.executable, "-m", "benchmarks.inside", part, json.dumps(case), certificate)
    if run.status:
        raise SystemExit(f"failed: the {part} of {case['title']}, inside one process")
    return float(run.output)


def _target_cell(case: Case, ours: Measurement, checked: Measurement, unit: Measurement) -> str:
    target = case["target"]
    if target is None:
        return "none"
    allowed = Fraction(target) * unit.seconds
    if ours.seconds > allowed or ours.mebibytes > case["most_mebibytes"]:
        return f"{target}, MISSED"
    if checked.seconds > 3 * allowed or checked.mebibytes > _MOST_MEBIBYTES_TO_CHECK:
        return f"{target}, met; `check` MISSED"
    return f"{target}, met"


def _peers(case: Case, result: dict[str, Any], folder: Path, unit: ExactRun, limit: float) -> list[str]:
    if not case["can_be_exported"]:
        return ["no formulation" for _ in PEERS]
    value = Fraction(result["value"]["exact"])
    known = unit if case["source"] == UNIT else None
    if known is not None:
        agreeing(known.run, known.value == value)
    if not limit:
        return ["not run" for _ in PEERS]
    return peer_cells(case["source"], case["arrival"], value, folder, limit, known)


def _ratio_rows(timed: _Timed, folder: Path) -> None:
    name = timed.case["name"]
    if name in _RACES:
        peer = exact_peer(timed.case["source"], folder)
        ratio_row(f"{name}, without imports", timed.inside, "QSopt_ex, as a whole process", peer.seconds, _RACES[name])
    if name in _CHECKS:
        ratio_row(f"`check` of {name}", timed.checked.seconds, "its solve", timed.ours.seconds, _CHECKS[name])
