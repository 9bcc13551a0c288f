import math
from decimal import Decimal
from fractions import Fraction
from itertools import combinations

import numpy
import pytest
import sympy
from flint import fmpq, fmpq_mat
from hypothesis import given, settings
from hypothesis import strategies as st

from exact_ocrs import InputError, checker
from exact_ocrs.arithmetic import simplex
from exact_ocrs.arithmetic.constants import read_constant
from exact_ocrs.arithmetic.elimination import Factors
from exact_ocrs.arithmetic.rationals import abridged, decimal_text, read_number, to_fraction
from exact_ocrs.checker.core import reals
from exact_ocrs.checker.reading import formulas

THIRD, HALF, TENTH = Fraction(1, 3), Fraction(1, 2), Fraction(1, 10)
SPELLINGS = {
    THIRD: ["1/3", " 1 / 3 ", "⅓", r"\frac{1}{3}", r"$\tfrac13$", "1⁄3", "+1/3", fmpq(1, 3), sympy.Rational(1, 3)],
    HALF: ["50%", "50 %", "½", ".5", "0,5", "5E-1", "1.5/3", Decimal("0.5")],
    TENTH: [0.1, numpy.float64(0.1), numpy.float32(0.1), "1e−1"],
    Fraction(-2): ["−2", numpy.int64(-2), sympy.Integer(-2)],
    Fraction(1, 10**400): ["1e-400"],
}


@pytest.mark.parametrize(("value", "spelling"), [(v, s) for v, own in SPELLINGS.items() for s in own], ids=lambda _: "")
def test_numbers_mean_what_they_spell(value, spelling):
    number = read_number(spelling)
    assert (number, type(number), type(number.numerator)) == (value, Fraction, int)


@pytest.mark.parametrize(
    ("spelling", "cause"),
    [
        *((text, "mixed number") for text in ("1 2/3", "1½", r"1\frac{2}{3}")),
        *((text, "thousands") for text in ("1,000", "12,345,678", "1/1,000")),
        *(
            (value, "not a number")
            for value in (math.nan, "inf", Decimal("NaN"), "", "10²", "1/2/3", "len('abc')/6", "٣")
        ),
        *((value, "expected a number") for value in (True, numpy.True_, None, [1], 1j, sympy.sqrt(2))),
        ("1/0", "divides by zero"),
        ("1e999999999", "limit"),
        pytest.param("1" * 100_001, "digits", id="long"),
    ],
)
def test_bad_numbers_name_the_place_and_the_cause(spelling, cause):
    with pytest.raises(InputError, match=f"^x: .*{cause}"):
        read_number(spelling, "x")


@given(st.fractions(), st.integers(-30, 30))
def test_decimals_are_correctly_rounded(number, exponent):
    number *= Fraction(10) ** exponent
    assert abs(Fraction(decimal_text(number, 6)) - number) <= abs(number) * Fraction(5, 10**6)


def test_long_fractions_are_abridged():
    assert abridged(Fraction(1, 10**6000)) == "1/10000000...000000(6001 digits)"
    assert [decimal_text(Fraction(text), 3) for text in ("0.9999", "1234", "0.00125001")] == ["1", "1.23e3", "0.00125"]


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1-1/e", 1 - 1 / sympy.E),
        ("1 − e^{-1}", 1 - 1 / sympy.E),
        (r"1-\frac{1}{e}", 1 - 1 / sympy.E),
        ("1/(3+exp(-2))", 1 / (3 + sympy.exp(-2))),
        ("-2^2", sympy.Integer(-4)),
        ("2**3**2", sympy.Integer(512)),
        ("1/2/4", sympy.Rational(1, 8)),
        ("1/½", sympy.Integer(2)),
        ("1-1/sqrt(5)", 1 - 1 / sympy.sqrt(5)),
        ("(1-1/e)^-2 + ln(2)*pi", (1 - 1 / sympy.E) ** -2 + sympy.log(2) * sympy.pi),
        ("2^(1/3)", sympy.cbrt(2)),
        ("1e-2*e", sympy.E / 100),
        ("(pi-4)^3", (sympy.pi - 4) ** 3),
    ],
)
def test_the_solver_and_the_checker_both_enclose_a_constant(text, value):
    constant = read_constant(text)
    for low, high in (constant.enclosure(200), reals.enclose(formulas.read_constant(constant.text), 60)):
        assert low <= value <= high
        assert high - low < Fraction(1, 10**50)
    assert sympy.simplify(constant.to_sympy() - value) == 0


@pytest.mark.parametrize("text", ["e/e/2", "sqrt(1/4)", "exp(0)/2", "log(e)/2", "(1/4)^(1/2)", "e*exp(-1)-1/2"])
def test_a_rational_in_disguise_is_compared_exactly(text):
    assert read_constant(text).compare(HALF) == 0
    assert reals.sign(("-", formulas.read_constant(text), HALF)) == 0


@pytest.mark.parametrize(("text", "side"), [("ln(1+1e-60)", 1), ("ln(1-1e-60)", -1), ("pi^20000/pi^20000-2", -1)])
def test_extreme_constants_are_decided_by_both(text, side):
    assert read_constant(text).compare(Fraction(0)) == reals.sign(formulas.read_constant(text)) == side


def test_an_identity_that_algebra_misses_is_undecided():
    text = "sqrt(2)*sqrt(2)"
    assert read_constant(text).compare(Fraction(2)) is None
    with pytest.raises(checker.OverLimit):
        reals.sign(("-", formulas.read_constant(text), Fraction(2)))


BAD_CONSTANTS = [
    "len('abc')/6",
    "9^9^9",
    "(9^9999)^9999",
    "exp(exp(99))",
    "(e+1)^20000^1*9^9^9",
    "1/(e-e)",
    "1+",
    "(1",
    "2 e",
]


@pytest.mark.parametrize("text", [*BAD_CONSTANTS, "1e999999999", "(" * 100 + "1" + ")" * 100, "-" * 999 + "1"])
def test_bad_constants_are_refused_by_both(text):
    with pytest.raises(InputError):
        read_constant(text)
    with pytest.raises(checker.Rejected):
        reals.sign(formulas.read_constant(text))


@pytest.mark.parametrize("text", ["log(0)", "sqrt(-1)", "(-8)^(1/3)", "0*log(-1)"])
def test_a_constant_must_be_real(text):
    with pytest.raises(InputError, match="not a finite real"):
        read_constant(text)


@settings(max_examples=300)
@given(st.lists(st.sampled_from([*"0123()+-*/^e.,%½ ", "exp(", "log(", "sqrt(", "pi", "99"]), max_size=12).map("".join))
def test_any_text_is_a_constant_or_our_own_error_and_the_checker_agrees(text):
    try:
        constant = read_constant(text)
    except InputError:
        return
    if (side := constant.compare(THIRD)) is not None:
        assert reals.sign(("-", formulas.read_constant(constant.text), THIRD)) == side


ENTRIES = st.sampled_from([0, 0, 1, -1, 2, THIRD, Fraction(1, 10**30), 1 - Fraction(1, 10**30)])


@given(
    st.integers(1, 12).flatmap(
        lambda n: st.lists(st.lists(st.integers(-2, 2), min_size=n, max_size=n), min_size=n, max_size=n)
    )
)
def test_sparse_elimination_agrees_with_flint(rows):
    matrix, right = fmpq_mat(rows), [fmpq(k + 1) for k in range(len(rows))]
    columns = [{i: fmpq(entry) for i, entry in enumerate(column) if entry} for column in zip(*rows)]
    if not matrix.det():
        with pytest.raises(ZeroDivisionError):
            Factors(columns).solve(right)
        return
    factors, column = Factors(columns), fmpq_mat(len(rows), 1, right)
    assert factors.solve(right) == matrix.solve(column).entries()
    assert factors.solve_transposed(right) == matrix.transpose().solve(column).entries()


def best_vertex(bounds, columns):
    rows, best = len(bounds), 0
    every = [*columns, *((0, [int(i == j) for i in range(rows)]) for j in range(rows))]
    for basis in combinations(every, rows):
        matrix = fmpq_mat(
            [[fmpq(*Fraction(a).as_integer_ratio()) for a in entries] for _, entries in basis]
        ).transpose()
        if matrix.det():
            values = list(map(to_fraction, matrix.solve(fmpq_mat(rows, 1, bounds)).entries()))
            best = max(best, sum(v * cost for v, (cost, _) in zip(values, basis))) if min(values) >= 0 else best
    return best


@pytest.mark.parametrize("guide", ["highs", "none", "misleading"])
@given(
    st.lists(st.integers(0, 2), min_size=3, max_size=3),
    st.lists(st.tuples(ENTRIES, st.lists(ENTRIES, min_size=3, max_size=3)), max_size=5),
)
def test_the_simplex_method_finds_the_best_vertex_whatever_guides_it(guide, bounds, columns):
    bounds, columns = [*bounds, 1], [(cost, [*entries, 1]) for cost, entries in columns]
    program = simplex.LinearProgram(bounds)
    for cost, entries in columns:
        program.add_column(cost, dict(enumerate(entries)))

    def mislead(basis):
        try:
            return program._evaluate(list(range(len(columns), len(columns) + 4)))
        except ZeroDivisionError:
            return None

    if guide != "highs":
        program._refine = mislead if guide == "misleading" else lambda basis: None
    vertex = program.solve()
    assert vertex.value == best_vertex(bounds, columns) == sum(p * b for p, b in zip(vertex.prices, bounds))
    assert min(vertex.prices) >= 0
