"""The table of start-up times, which are all that a tiny instance costs."""

import sys
from pathlib import Path

from benchmarks.markdown import header, ratio_row
from benchmarks.measure import OURS, median_of_runs

_MOST_RATIO = 3
_LIBRARIES = "import numpy, flint, highspy"


def start_up(folder: Path) -> None:
    """A solve beside the loading of its libraries, and a check beside a Python that does nothing."""
    certificate = folder / "small.json"
    solved = median_of_runs(*OURS, "solve", "hat:2", "--certificate", certificate)
    loaded = median_of_runs(sys.executable, "-c", _LIBRARIES)
    checked = median_of_runs(*OURS, "check", certificate)
    bare = median_of_runs(sys.executable, "-c", "pass")
    header("work", "time", "against", "time", "ratio", "target")
    ratio_row("`solve hat:2`", solved.seconds, f"`{_LIBRARIES}`", loaded.seconds, _MOST_RATIO)
    ratio_row("`check` of its certificate", checked.seconds, "a bare Python start", bare.seconds, _MOST_RATIO)
