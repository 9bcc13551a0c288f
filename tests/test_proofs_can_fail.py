"""Each fault in the model of the paper makes a named proof fail."""

from fractions import Fraction

import pytest

from exact_ocrs import Instance
from exact_ocrs.evaluation.functions_of_time import TIME
from exact_ocrs.symbolic.thresholds import t
from proofs import model, timed
from proofs import test_section_3_1_and_3_2 as prices
from proofs import test_section_3_3 as in_order
from proofs import test_section_3_4 as in_time
from proofs.statements import STATEMENTS
from tests.support import ROOT

LINEAR = (timed, "SCHEDULE", timed.Schedule(1 - t, (1, -1), 0, 1 - TIME))
FAULTS = {
    "alpha = 1/4": ((model, "ALPHA", Fraction(1, 4)), in_order.test_the_algorithm_earns_half),
    "alpha = 3/4": ((model, "ALPHA", Fraction(3, 4)), in_order.test_the_algorithm_earns_half),
    "alpha(t) = 1 - t": (LINEAR, in_time.test_the_two_bounds_add_up_to_one_minus_one_over_e),
    "base prices of zero": ((model, "base_price", lambda *_: 0), in_order.test_the_algorithm_earns_half),
    "wrong marginals": (
        (model, "correlated_distribution", lambda instance: [(1, instance.decomposition[0][1])]),
        prices.test_the_correlated_distribution_has_marginals_x,
    ),
    "no feasibility test": ((model, "may_select", lambda *_: True), in_order.test_the_accepted_set_is_independent),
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
    with pytest.raises(AssertionError):
        proof()


def test_a_linear_alpha_fails_the_symbolic_proof_too(monkeypatch):
    monkeypatch.setattr(*LINEAR)
    with pytest.raises(AssertionError):
        in_time.test_alpha_solves_the_equation_and_nothing_else_does.check()


def test_claim_3_12_fails_on_a_family_that_is_no_matroid():
    path = {"edges": [[1, 2], [2, 3], [3, 4]], "x": [0, 1, 0], "y": 1}
    in_time.test_base_prices_are_balanced.check(Instance(path, kind="graphic"))
    with pytest.raises(AssertionError):
        in_time.test_base_prices_are_balanced.check(Instance(path, kind="matching"))


def test_the_documented_ledger_names_every_statement():
    page = (ROOT / "docs/ledger.md").read_text()
    assert all(f"| {name} | {meaning} |" in page for name, meaning in STATEMENTS.items())
    assert "NO CHECK" not in page
