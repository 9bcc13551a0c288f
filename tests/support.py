"""What several test modules share."""

import json
import random
import subprocess
import sys
import warnings
from fractions import Fraction
from pathlib import Path

from exact_ocrs import Constraint, InputNote, Instance, check
from exact_ocrs.certificates.documents import to_text
from exact_ocrs.constraints.points import generic_point
from exact_ocrs.constraints.polytope import marginals

ROOT = Path(__file__).parent.parent
CASES = {case["name"]: case for case in json.loads((ROOT / "tests/data/cases.json").read_text())}
WIDER_CASES = json.loads((ROOT / "tests/data/cases-wider.json").read_text())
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


def notes_of(call, *arguments, **keys):
    """What the call returns, and its notes as one text."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", InputNote)
        result = call(*arguments, **keys)
    return result, "\n".join(str(each.message) for each in caught if each.category is InputNote)
