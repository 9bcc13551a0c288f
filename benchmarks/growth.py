"""The table of growth: long thin instances at one size, and at ten times that size."""

import json
import sys
from pathlib import Path

from benchmarks.markdown import header, row
from benchmarks.measure import OURS, measure, median_of_runs

_MOST_GROWTH = 15
_COLUMNS = {
    "reading": "{:.4f} s",
    "admitting": "{:.4f} s",
    "solving": "{:.3f} s",
    "checking": "{:.3f} s",
    "certificate": "{:,.0f} KiB",
    "whole solve": "{:.2f} s",
    "memory": "{:,.0f} MiB",
}


def growth(folder: Path) -> None:
    """The target is for the time and memory of the whole process."""
    pairs = json.loads(measure(sys.executable, "-m", "benchmarks.cases", "growth", folder).output)
    header("instance", *_COLUMNS, "target")
    for pair in pairs:
        small, large = (_instance_row(title, source, folder) for title, source in pair)
        ratios = {column: large[column] / small[column] for column in _COLUMNS}
        verdict = "met" if max(ratios["whole solve"], ratios["memory"]) <= _MOST_GROWTH else "MISSED"
        row("ratio", *(f"{ratio:.1f}" for ratio in ratios.values()), f"{_MOST_GROWTH}, {verdict}")


def _instance_row(title: str, source: str, folder: Path) -> dict[str, float]:
    certificate = folder / "growth.json"
    whole = median_of_runs(*OURS, "solve", source, "--certificate", certificate)
    median_of_runs(*OURS, "check", certificate)  # Ends the benchmark unless the certificate is valid.
    figures: dict[str, float] = json.loads(measure(sys.executable, "-m", "benchmarks.stages", source).output)
    figures["certificate"] = certificate.stat().st_size / 1024
    figures["whole solve"] = whole.seconds
    figures["memory"] = whole.mebibytes
    row(title, *(style.format(figures[column]) for column, style in _COLUMNS.items()), "")
    return figures
