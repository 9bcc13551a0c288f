"""Steps that are false as printed. The model and the checker each work out the counterexample on their own.

The repaired statements are checked with their sections.
"""

import json
from fractions import Fraction

from exact_ocrs import Instance, check
from proofs.counterexamples import COUNTEREXAMPLES, FOLDER
from proofs.model import in_order
from proofs.statements import paper


def confirmed(name):
    """The stored certificate, once it is shown to be valid and to be what the model gives."""
    path = FOLDER / f"{name}.ocrs.json"
    certificate = json.loads(path.read_text())
    assert check(path)
    assert certificate == COUNTEREXAMPLES[name]()
    return certificate


@paper.checks_each("Lemma 3.6", cases=["1-spanned-element"], evidence="counterexamples")
def test_an_unselected_element_can_be_over_its_threshold(name):
    certificate = confirmed(name)
    assert in_order(Instance(certificate["instance"])).Utility == Fraction(3, 8)
    assert Fraction(certificate["value"]) == Fraction(3, 8) - Fraction(5, 8)


@paper.checks_each("Lemma 3.11", cases=["2-negative-term"], evidence="counterexamples")
def test_the_conditioned_term_can_be_negative(name):
    certificate = confirmed(name)
    assert Fraction("-0.9285") < Fraction(certificate["value"]) < Fraction(certificate["upper"]) < Fraction("-0.9275")


@paper.checks_each("Lemma 3.5", cases=["3-residual-index"], evidence="counterexamples")
def test_the_printed_residual_misses_the_last_element(name):
    assert confirmed(name)["value"] == "1/2"


@paper.checks_each("Equation (8)", cases=["4-sum-too-long"], evidence="counterexamples")
def test_the_sum_for_r_n_must_stop_before_n(name):
    assert confirmed(name)["value"] == "1/4"


@paper.checks_each("Optimality of 1 - 1/e", cases=["5-only-in-the-limit"], evidence="counterexamples")
def test_two_elements_have_more_than_one_minus_one_over_e(name):
    certificate = confirmed(name)
    assert (certificate["value"], certificate["claim"]["verdict"]) == ("3/4", "refuted")


@paper.checks_each("Lemma 3.3", cases=["6-more-than-alpha", "7-straddling-atom"], evidence="counterexamples")
def test_the_proof_of_the_bernoulli_reduction_has_two_false_equalities(name):
    assert confirmed(name)["value"] == "1/2"
