"""The errata: one false lemma, one gap in a proof, three slips of the pen, and two points of reading.

The checker and the paper's definitions each work out every number on their own. Only the first two errata enter the
ledger. The repaired statements are checked with their sections.
"""

from fractions import Fraction

from exact_ocrs import evaluate, verify
from proofs.counterexamples import checked
from proofs.model import ALPHA, in_order
from proofs.statements import paper
from proofs.timed import ball, in_time, precisely


@paper.refutes("Lemma 3.11")
@precisely
def test_conditioning_can_lower_a_negative_term():
    """Fixing i's arrival at t can lower its term: the term can be negative, and is 0 once i is selected."""
    instance, certificate = checked("2-negative-term")
    algorithm = in_time(instance)
    witness = certificate["witness"]
    t = Fraction(witness["time"])
    i = witness["element"]
    v = frozenset(witness["active"])
    v_hat = frozenset(witness["drawn"])

    left = algorithm.term(t, v_hat, i, algorithm.law(v, i), positive_part=False)
    right = algorithm.term(t, v_hat, i, algorithm.law(v, None), positive_part=False)
    assert ball(Fraction(certificate["value"])) < left - right < ball(Fraction(certificate["upper"])) < 0


@paper.refutes("Lemma 3.6", step="an element that is not selected has v_i <= T_i")
def test_an_unselected_element_can_be_over_its_threshold():
    """A spanned element has the threshold 0, so the surplus of all elements can exceed the utility."""
    instance, certificate = checked("1-spanned-element")
    algorithm = in_order(instance)
    assert algorithm.Utility == Fraction(3, 8)
    assert algorithm.surplus_as_printed() == Fraction(5, 8)
    assert Fraction(certificate["value"]) == algorithm.Utility - algorithm.surplus_as_printed()


def test_slip_the_residual_is_indexed_one_too_early():
    """With A_(n-1) in r(n), the formula of Lemma 3.5 misses the last element's payment."""
    instance, certificate = checked("3-residual-index")
    algorithm = in_order(instance)
    printed_r_n = algorithm.r(len(algorithm.order) - 1)
    difference = algorithm.Revenue - ALPHA * (algorithm.setting.ex_ante - printed_r_n)
    assert difference == Fraction(certificate["value"]) == Fraction(1, 2)


def test_slip_the_sum_for_r_n_has_one_term_too_many():
    """In Appendix A.1, the probability of reaching the last element does not depend on that element's x."""
    instance, certificate = checked("4-sum-too-long")
    r_n = 1 - evaluate(instance, "magician").selection["1"]
    printed_r_n = 1 - ALPHA * sum(instance.x.values())
    assert r_n - printed_r_n == Fraction(certificate["value"]) == Fraction(1, 4)


def test_slip_the_value_is_at_least_alpha_times_the_relaxation():
    """The proof of Lemma 3.3 says "is" for "is at least"."""
    instance, certificate = checked("6-more-than-alpha")
    algorithm = in_order(instance)
    excess = algorithm.Alg - ALPHA * algorithm.setting.ex_ante
    assert excess == Fraction(certificate["value"]) == Fraction(1, 2)


def test_reading_one_minus_one_over_e_is_a_limit():
    """Two elements allow 3/4, which is the paper's own more precise 1 - (1 - 1/n)^n."""
    instance, certificate = checked("5-only-in-the-limit")
    n = len(instance.elements)
    assert Fraction(certificate["value"]) == 1 - (1 - Fraction(1, n)) ** n
    assert certificate == verify("uniform:1,2", "random", at_most="1-1/e").certificate


def test_reading_a_top_quantile_may_have_to_split_an_atom():
    """An element with one value and x = 1/2 has no cut-off that it reaches with probability x."""
    instance, certificate = checked("7-straddling-atom")
    i = certificate["witness"]["element"]
    [(_, probability)] = instance.to_dict()["values"][instance.elements.index(i)]
    assert Fraction(probability) - instance.x[i] == Fraction(certificate["value"]) == Fraction(1, 2)
