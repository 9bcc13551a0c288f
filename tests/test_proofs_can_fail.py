"""Each fault, in the model of the paper or in the rule that runs, makes a named proof fail."""

from fractions import Fraction

import pytest
from flint import arb_poly

from exact_ocrs import Instance
from exact_ocrs.algorithms import threshold
from exact_ocrs.evaluation.functions_of_time import exp
from exact_ocrs.results import run as running
from exact_ocrs.testing import definitions
from proofs import model, timed
from proofs import test_section_3_1_and_3_2 as prices
from proofs import test_section_3_3 as in_order
from proofs import test_section_3_4 as in_time
from proofs import test_section_3_alpha as choice_of_alpha
from proofs.statements import STATEMENTS
from tests.support import ROOT


class LinearAlpha(timed.Alpha):
    formula = 1 - timed.TIME

    def at(self, t):
        return 1 - t

    def time_of(self, share):
        return 1 - share

    def integral_with(self, f, start, stop):
        return timed.integral(arb_poly([1, -1]) * f, start, stop)


def whole_atoms(atoms, x, top_quantile=running.top_quantile):
    """A value that straddles the quantile always counts, so `offer_value` tosses no coin."""
    reached = {value for value, chance in top_quantile(atoms, x) if chance}
    return [(value, chance) for value, chance in atoms if value in reached]


LINEAR = (timed, "ALPHA", LinearAlpha())
RUNNING_IN_TIME = in_time.test_the_running_scheme_is_the_papers_and_earns_one_minus_one_over_e
FAULTS = {
    "alpha = 1/4": ((model, "ALPHA", Fraction(1, 4)), in_order.test_the_algorithm_earns_half),
    "alpha = 3/4": ((model, "ALPHA", Fraction(3, 4)), in_order.test_the_algorithm_earns_half),
    "alpha(t) = 1 - t": (LINEAR, in_time.test_the_two_bounds_add_up_to_one_minus_one_over_e),
    "alpha(t) = 1 - t, in the equation": (LINEAR, choice_of_alpha.test_alpha_solves_the_equation_and_nothing_else_does),
    "alpha(t) = 1 - t, by parts": (LINEAR, choice_of_alpha.test_integration_by_parts_leaves_one_minus_one_over_e),
    "base prices of zero": ((definitions, "base_price", lambda *_: 0), in_order.test_the_algorithm_earns_half),
    "wrong marginals": (
        (definitions, "correlated_distribution", lambda instance: [(1, instance.decomposition[0][1])]),
        prices.test_the_correlated_distribution_has_marginals_x,
    ),
    "no feasibility test": ((model, "may_select", lambda *_: True), in_order.test_the_accepted_set_is_independent),
    "A_t includes the arrival at t": (
        (timed, "accepted_before", lambda run, k: run.accepted[k + 1]),
        in_time.test_the_accepted_set_is_independent_of_the_value_that_arrives,
    ),
    "running: alpha(t) = 1 - exp(-t)": ((threshold, "alpha_at", lambda t: 1 - exp(-t)), RUNNING_IN_TIME),
    "running: no coin at an atom": (
        (running, "top_quantile", whole_atoms),
        prices.test_on_the_original_values_the_scheme_earns_what_it_does_on_bernoulli_ones,
    ),
}


def forget():
    model.forget()
    timed.in_time.cache_clear()


@pytest.fixture(autouse=True)
def fresh_model():
    forget()
    yield
    forget()


@pytest.mark.parametrize("name", FAULTS)
def test_a_fault_fails_its_proof(name, monkeypatch):
    fault, proof = FAULTS[name]
    monkeypatch.setattr(*fault)
    with pytest.raises(AssertionError) as failure:
        proof()
    assert "twin survived" not in str(failure.value)


def test_claim_3_12_fails_on_a_family_that_is_no_matroid():
    path = {"edges": [[1, 2], [2, 3], [3, 4]], "x": [0, 1, 0], "y": 1}
    in_time.test_base_prices_are_balanced.check(Instance(path, kind="graphic"))
    with pytest.raises(AssertionError):
        in_time.test_base_prices_are_balanced.check(Instance(path, kind="matching"))


def test_the_documented_ledger_names_every_statement():
    page = (ROOT / "docs/ledger.md").read_text().replace("\\", "")
    assert all(f"| {name} | {meaning} |" in page for name, meaning in STATEMENTS.items())
    assert "NO CHECK" not in page
