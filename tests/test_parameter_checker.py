"""The checker of certificates with a parameter, and the two separate ways of finding signs and roots."""

import json
import math
from fractions import Fraction

import pytest
import sympy
from flint import fmpq_poly
from hypothesis import given, settings
from hypothesis import strategies as st

from exact_ocrs import check, checker
from exact_ocrs.arithmetic.roots import crossings_between, roots_between, simplest_between
from exact_ocrs.checker.parametric.polynomials import Polynomial
from exact_ocrs.checker.parametric.signs import Root, Span
from tests.invalid_certificates import GONE
from tests.invalid_ranges import FAULTS, SOURCES, claim, invalid
from tests.test_checker import paths

X = sympy.Symbol("x")
FACTORS = [X, 2 * X - 1, 3 * X - 1, X + 1, 2 * X**2 - 1, X**2 - 2, X**2 + 1, X**3 - X - 1, 10**9 * (3 * X - 1) ** 2 + 1]
# In increasing order: each end for SymPy, and for the checker.
ENDS = [
    (-sympy.oo, lambda: -math.inf),
    (-sympy.sqrt(2), lambda: Root(Polynomial([-2, 0, 1]), Fraction(-9), Fraction(-1, 2))),
    (0, lambda: Fraction(0)),
    (sympy.Rational(1, 2), lambda: Fraction(1, 2)),
    (sympy.sqrt(2) / 2, lambda: Root(Polynomial([-1, 0, 2]), Fraction(3, 5), Fraction(9, 10))),
    (sympy.sqrt(2), lambda: Root(Polynomial([-2, 0, 1]), Fraction(1), Fraction(9))),
    (sympy.oo, lambda: math.inf),
]
PRODUCTS = st.builds(
    math.prod, st.lists(st.sampled_from(FACTORS), min_size=1, max_size=6), start=st.sampled_from([1, -3])
)


@pytest.mark.parametrize("source", SOURCES)
def test_the_unchanged_certificates_are_valid(source):
    assert "the best selectability is exactly" in checker.check_certificate(SOURCES[source])


@pytest.mark.parametrize(("source", "changes", "words"), [pytest.param(*fault, id=name) for name, *fault in FAULTS])
def test_each_fault_is_rejected_for_its_own_reason(source, changes, words):
    with pytest.raises(checker.Rejected, match=words):
        checker.check_certificate(invalid(source, changes))


def test_the_sentence_names_the_range_the_formulas_and_the_claim():
    root = "the root of -1 + 2*eps^2 between 7/10 and 71/100"
    assert checker.check_certificate(invalid("jump", claim("at-most", "2/3", "refuted"))).endswith(
        f"for 0 < eps < 1, the best selectability is exactly 2/3 up to {root}, and 2/3 from there on, but 1 at {root}; "
        "its limits at the ends are 2/3 and 2/3; the claim that it is at most 2/3 throughout is refuted."
    )


def test_a_constant_that_cannot_be_told_from_the_least_value_is_undecided():
    assert check(invalid("pair", claim("at-least", "sqrt(2)*sqrt(2)/4"))).verdict == "undecided"


def test_a_time_limit_ends_a_check_of_very_high_degree():
    endless = invalid("pair", {"instance/x/1": "((1+eps)/3)^19999"})
    assert check(json.loads(json.dumps(endless)), time_limit=0.5).verdict == "undecided"


@settings(max_examples=16 * settings().max_examples)
@given(st.sampled_from(list(SOURCES)), st.data())
def test_a_damaged_certificate_never_crashes_the_checker(source, data):
    path = data.draw(st.sampled_from(list(paths(SOURCES[source]))))
    junk = [GONE, None, True, -1, 0, 2, 0.5, "", "1", "1/2", "eps", "inf", "r1", "all", [], [[]], ["1"], [0], {}]
    assert check(invalid(source, {path: data.draw(st.sampled_from(junk))})).verdict in ("holds", "refuted")


@settings(max_examples=4 * settings().max_examples)
@given(PRODUCTS, st.lists(st.integers(0, len(ENDS) - 1), min_size=2, max_size=2, unique=True))
def test_signs_and_roots_agree_with_sympy(product, positions):
    (low, start), (high, end) = (ENDS[position] for position in sorted(positions))
    exact = sympy.Poly(product, X)
    coefficients = [int(each) for each in reversed(exact.all_coeffs())]
    roots = exact.real_roots(multiple=False)
    inside = [multiplicity for root, multiplicity in roots if low < root < high]
    span = Span(start(), end())
    assert span.has_zero(Polynomial(coefficients)) == bool(inside)
    if any(multiplicity % 2 for multiplicity in inside):
        assert span.sign(Polynomial(coefficients)) is None
    else:
        crossings_beyond = sum(multiplicity for root, multiplicity in roots if root >= high)
        assert span.sign(Polynomial(coefficients)) == sympy.sign(exact.LC()) * (-1) ** crossings_beyond

    found = roots_between(fmpq_poly(coefficients), -math.inf, math.inf)
    assert len(found) == len(roots)
    assert len(crossings_between(fmpq_poly(coefficients), -math.inf, math.inf)) == sum(count % 2 for _, count in roots)
    for k in range(1, len(roots)):
        assert roots[k - 1][0] < simplest_between(found[k - 1], found[k]) < roots[k][0]
