"""The table for the census."""

from pathlib import Path

from benchmarks.comparing import ExactRun
from benchmarks.markdown import header, row
from benchmarks.measure import OURS, median_of_runs


def census(folder: Path, unit: ExactRun) -> None:
    """Every matroid on up to 8 elements, with one worker and with two."""
    command = (*OURS, "census", "--size", "8", "--arrival", "fixed,random")
    one = median_of_runs(*command, "--workers", "1", "-o", folder / "census-1.csv").seconds
    two = median_of_runs(*command, "--workers", "2", "-o", folder / "census-2.csv").seconds
    header("census, one worker", "two workers", "in U", "target", "speed-up", "target")
    row(f"{one:.0f} s", f"{two:.0f} s", f"{two / unit.run.seconds:.1f}", 30, f"{one / two:.2f}", 1.7)
