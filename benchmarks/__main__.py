"""Times exact-ocrs beside QSopt_ex, HiGHS and Storm, checks that the answers agree, and prints Markdown tables."""

import argparse
import importlib.util
import shutil
import tempfile
from pathlib import Path

from benchmarks.census import census
from benchmarks.comparing import measure_unit
from benchmarks.every_x import every_x
from benchmarks.growth import growth
from benchmarks.instances import instances
from benchmarks.start_up import start_up

PARTS = ("table", "start-up", "growth", "census", "every-x")


def main() -> None:
    """Print the tables that the command line asks for."""
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--only", default="", help="only the table's instances whose names hold this text")
    parser.add_argument("--peer-limit", type=float, default=10, help="seconds for each peer; 0 leaves them out")
    options = parser.parse_args()
    lacks_storm = options.peer_limit and not importlib.util.find_spec("stormpy")
    if lacks_storm or not shutil.which("esolver"):
        raise SystemExit("the peers are missing: apt-get install qsopt-ex; python -m pip install stormpy")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if {"table", "census", "every-x"} & set(options.parts):
            unit = measure_unit(folder)
            print(f"U = {unit.run.seconds:.1f} s")
        for part in options.parts:
            match part:
                case "table":
                    instances(folder, unit, options.peer_limit, options.only)
                case "start-up":
                    start_up(folder)
                case "growth":
                    growth(folder)
                case "census":
                    census(folder, unit)
                case "every-x":
                    every_x(folder, unit, options.peer_limit)


if __name__ == "__main__":
    main()
