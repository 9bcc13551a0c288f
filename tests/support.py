"""What several test modules share."""

import json
import random
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

from exact_ocrs import Constraint, Instance, check
from exact_ocrs.certificates.documents import to_text
from exact_ocrs.constraints.polytope import marginals
from exact_ocrs.explore.small_matroids import generic_point

ROOT = Path(__file__).parent.parent
CASES = {case["name"]: case for case in json.loads((ROOT / "tests/data/cases.json").read_text())}
COMMAND = [sys.executable, "-m", "exact_ocrs"]


def certified(result):
    """The result, once its certificate has been written out, read back and checked."""
    outcome = check(json.loads(to_text(result.certificate)))
    assert outcome, outcome
    return result


def generic(source, seed=0):
    """The constraint at the average of 20 random maximal sets, with random values."""
    constraint, rng = Constraint(source), random.Random(seed)
    x = marginals(len(constraint.elements), generic_point(constraint._family, seed))
    return Instance(constraint, x=x, y=[rng.randrange(1, 100) for _ in x])


def ends(number):
    return (number, number) if isinstance(number, Fraction) else (number.lower, number.upper)


def process(*arguments, **options):
    return subprocess.run([*COMMAND, *map(str, arguments)], capture_output=True, text=True, timeout=120, **options)
