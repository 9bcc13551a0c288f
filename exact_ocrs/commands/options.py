"""Readers of the options that several commands share.

`Question.read` reads the model, the algorithm and the quantity, `Claim.read` a claim, and `Budget` the limits.
"""

from collections.abc import Callable

from exact_ocrs.arithmetic.rationals import read_integer
from exact_ocrs.errors import InputError
from exact_ocrs.limits import MAX_RESULT_DIGITS, Progress

OnProgress = Callable[[Progress], None]


def read_digits(digits: object) -> int:
    """How many digits of an irrational result are wanted.

    >>> read_digits("50")
    50
    """
    wanted = read_integer(digits, "digits", 1)
    if wanted > MAX_RESULT_DIGITS:
        raise InputError(f"digits: at most {MAX_RESULT_DIGITS:,}")
    return wanted


def require_every_x(every_x: bool, at: object = None, **options: object) -> None:
    """Refuse the options that mean something only for every x, where that is not asked, and `at` where it is."""
    if every_x and at is not None:
        raise InputError("at: --every-x ignores x, and so the parameter")
    for name, value in options.items():
        if value is not None and not every_x:
            raise InputError(f"{name}: it belongs to --every-x")
