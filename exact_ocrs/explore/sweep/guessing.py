"""Looking for a simple rational function through a sweep's exact rows.

A quotient P/Q of degrees p and q has p + q + 1 free coefficients, so about that many rows can be fitted whatever
they hold. Only the rows to spare are evidence. The equations P(t) = c Q(t) are linear in the coefficients, and any two
solutions on p + q + 1 rows are the same function, since P Q' - P' Q then has more roots than its degree. So one
solution for each split of the degree finds every candidate. P and Q may both vanish at a row and so say nothing there,
which is why a candidate is put in lowest terms and then compared with every row.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from flint import fmpq_poly, fmpz_mat

from exact_ocrs.arithmetic.enclosures import ends
from exact_ocrs.arithmetic.rational_functions import RationalFunction
from exact_ocrs.arithmetic.rationals import over_one_denominator
from exact_ocrs.results.guess import Ends, Guess
from exact_ocrs.results.sweep_row import Row

_LEAST_SPARE_ROWS = 2
_MOST_EXCEPTIONS = 2
# What "simple" means: a bound on p + q, and on the whole coefficients.
_MOST_DEGREE = 10
_LARGEST_COEFFICIENT = 10**9

_Point = tuple[Fraction, Fraction]


def guess_from(rows: Sequence[Row], name: str, range_ends: Ends) -> Guess | None:
    """The simplest function that fits all the rows, or failing that all but the lowest one or two.

    >>> rows = [Row(Fraction(n), "done", value=Fraction(n, n + 1)) for n in range(1, 6)]
    >>> guess_from(rows, "N", {}).formula, guess_from(rows[:4], "N", {})
    ('N/(1 + N)', None)
    """
    ascending = sorted(rows, key=lambda row: row.at)
    for exceptions in range(_MOST_EXCEPTIONS + 1):
        covered = ascending[exceptions:]
        points = [(row.at, row.value) for row in covered if isinstance(row.value, Fraction)]
        fitting = [each for each in _candidates(points) if _is_simple(each) and _fits(each, covered)]
        if fitting:
            function = min(fitting, key=_free_coefficients)
            start = covered[0].at if exceptions else None
            spare = len(points) - _free_coefficients(function)
            return Guess(start, len(points), spare, function, name, range_ends)
    return None


def _candidates(points: list[_Point]) -> Iterator[RationalFunction]:
    degree = min(_MOST_DEGREE, len(points) - _LEAST_SPARE_ROWS - 1)
    for numerator_degree in range(degree + 1):
        yield _through(points[: degree + 1], numerator_degree)


def _through(points: list[_Point], numerator_degree: int) -> RationalFunction:
    """There is one more unknown than there are points, so a solution exists. Its Q is not 0, or P would be too."""
    terms_above = numerator_degree + 1
    terms_below = len(points) - numerator_degree
    equations = []
    for at, value in points:
        above = [at**power for power in range(terms_above)]
        below = [-value * at**power for power in range(terms_below)]
        equation, _ = over_one_denominator(above + below)
        equations.append(equation)
    solutions, _ = fmpz_mat(equations).nullspace()
    coefficients = [solutions[k, 0] for k in range(terms_above + terms_below)]
    return RationalFunction(fmpq_poly(coefficients[:terms_above]), fmpq_poly(coefficients[terms_above:]))


def _free_coefficients(function: RationalFunction) -> int:
    return max(function.numerator.degree(), 0) + function.denominator.degree() + 1


def _is_simple(function: RationalFunction) -> bool:
    above, below = function.whole_coefficients()
    return max(map(abs, above + below)) <= _LARGEST_COEFFICIENT


def _fits(function: RationalFunction, rows: Sequence[Row]) -> bool:
    """A row with only bounds is no evidence for a function, but it can speak against one."""
    for row in rows:
        try:
            guessed = function(row.at)
        except ZeroDivisionError:
            return False
        lower, upper = ends(guessed if row.value is None else row.value)
        if not lower <= guessed <= upper:
            return False
    return True
