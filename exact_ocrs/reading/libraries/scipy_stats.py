"""SciPy's finite distributions. Its `pmf` rounds, so the probabilities are computed here from the parameters."""

from collections.abc import Callable
from fractions import Fraction
from math import comb, prod
from typing import Any

from exact_ocrs.arithmetic.rationals import read_integer, read_nonnegative, read_number, read_probability
from exact_ocrs.errors import InputError

_Pairs = list[tuple[Fraction | int, Fraction]]
_Parameters = dict[str, Any]
_MOST_VALUES = 1_000


def is_from_scipy(given: object) -> bool:
    """Whether it is an object of `scipy.stats`, which is told without importing SciPy."""
    return any(kind.__module__.startswith("scipy.stats.") for kind in type(given).__mro__)


def scipy_pairs(given: Any, place: str) -> _Pairs:
    """The exact pairs of a value and its probability."""
    law = getattr(given, "dist", given)
    # A user's subclass may have another pmf under the same name.
    name = type(law).__name__ if type(law).__module__.startswith("scipy.stats.") else ""
    if name != "rv_sample" and name not in _LAWS:
        raise InputError(
            f"{place}: exact probabilities are known only for SciPy's bernoulli, betabinom, binom, hypergeom, randint "
            "and rv_discrete(values=...); round this one to finitely many values, "
            "as in [[round(float(d.ppf((k + 0.5) / 10)), 3), '1/10'] for k in range(10)]"
        )
    shapes = [] if name == "rv_sample" else law.shapes.replace(",", " ").split()
    parameters = dict(zip([*shapes, "loc"], getattr(given, "args", ()))) | getattr(given, "kwds", {})
    if not set(shapes) <= set(parameters):
        raise InputError(f"{place}: give the distribution its parameters, as in {law.name}({law.shapes})")
    if name == "rv_sample":
        pairs: _Pairs = [(read_number(value, place), read_number(p, place)) for value, p in zip(law.xk, law.pk)]
    else:
        pairs = _LAWS[name](parameters, place)
    shift = read_number(parameters.get("loc", 0), f"{place}, loc")
    return [(value + shift, probability) for value, probability in pairs]


def _span(least: int, greatest: int, place: str) -> range:
    if greatest - least >= _MOST_VALUES:
        raise InputError(f"{place}: the distribution has more than {_MOST_VALUES:,} values; round it to fewer")
    return range(least, greatest + 1)


def _bernoulli(parameters: _Parameters, place: str) -> _Pairs:
    return _binomial(parameters | {"n": 1}, place)


def _binomial(parameters: _Parameters, place: str) -> _Pairs:
    n = read_integer(parameters["n"], f"{place}, n")
    p = read_probability(parameters["p"], f"{place}, p")
    return [(k, comb(n, k) * p**k * (1 - p) ** (n - k)) for k in _span(0, n, place)]


def _uniform(parameters: _Parameters, place: str) -> _Pairs:
    low = read_number(parameters["low"], f"{place}, low")
    high = read_number(parameters["high"], f"{place}, high")
    if low.denominator != 1 or high.denominator != 1 or low >= high:
        raise InputError(f"{place}: low and high must be whole numbers, with low below high")
    return [(k, 1 / (high - low)) for k in _span(int(low), int(high) - 1, place)]


def _hypergeometric(parameters: _Parameters, place: str) -> _Pairs:
    total = read_integer(parameters["M"], f"{place}, M", 1)
    marked = read_integer(parameters["n"], f"{place}, n")
    drawn = read_integer(parameters["N"], f"{place}, N")
    if max(marked, drawn) > total:
        raise InputError(f"{place}: n and N must be at most M")
    # The law is symmetric in the two, and the smaller keeps the binomials short.
    fewer, more = sorted((marked, drawn))
    counts = _span(0, fewer, place)
    return [(k, Fraction(comb(more, k) * comb(total - more, fewer - k), comb(total, fewer))) for k in counts]


def _beta_binomial(parameters: _Parameters, place: str) -> _Pairs:
    n = read_integer(parameters["n"], f"{place}, n")
    a = read_nonnegative(parameters["a"], f"{place}, a")
    b = read_nonnegative(parameters["b"], f"{place}, b")
    if not a or not b:
        raise InputError(f"{place}: a and b must be positive")
    counts = _span(0, n, place)
    whole = _rising(a + b, n)
    return [(k, comb(n, k) * _rising(a, k) * _rising(b, n - k) / whole) for k in counts]


def _rising(start: Fraction, length: int) -> Fraction:
    return prod((start + step for step in range(length)), start=Fraction(1))


# By the name of SciPy's class.
_LAWS: dict[str, Callable[[_Parameters, str], _Pairs]] = {
    "bernoulli_gen": _bernoulli,
    "betabinom_gen": _beta_binomial,
    "binom_gen": _binomial,
    "hypergeom_gen": _hypergeometric,
    "randint_gen": _uniform,
}
