"""The seconds of each stage inside one process, as JSON: `python -m benchmarks.stages INSTANCE`."""

import json
import sys
import tempfile
from pathlib import Path

from benchmarks.inside import seconds_of
from exact_ocrs import Constraint, Instance, check, solve
from exact_ocrs.instances.instance import problem_of
from exact_ocrs.limits import Budget
from exact_ocrs.reading.admission import admit


def seconds_by_stage(source: str, certificate: Path) -> dict[str, float]:
    """Solving includes writing the certificate, and checking includes reading it."""
    instance = Instance(source)
    problem = problem_of(instance)
    return {
        "reading": seconds_of(lambda: Constraint(source)),
        "admitting": seconds_of(lambda: admit(problem.ground, problem.family, False, problem.x, Budget())),
        "solving": seconds_of(lambda: solve(instance, certificate=certificate)),
        "checking": seconds_of(lambda: check(certificate)),
    }


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        print(json.dumps(seconds_by_stage(sys.argv[1], Path(folder) / "result.json")))
