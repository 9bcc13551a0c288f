"""The checker's sentence names all that a value depends on, so two valid certificates never seem to disagree."""

import hashlib
import json
import re
from fractions import Fraction

import pytest

from exact_ocrs import Instance, checker, evaluate, solve
from exact_ocrs.checker.statement.wording import of_amount
from tests.invalid_certificates import TIE, erratum, invalid, valid
from tests.support import ROOT

MISLEADING = ROOT / "tests/data/misleading"
sentence = checker.check_certificate


def of_file(name):
    return checker.check_file(str(MISLEADING / f"{name}.json"))


def pointer(key, value):
    """As the specification defines it."""
    text = json.dumps(value, sort_keys=True, separators=(",", ":"))
    return f"at `{key}` (digest {hashlib.sha256(text.encode()).hexdigest()[:32]})"


def without_own_decomposition(certificate):
    instance = {key: entry for key, entry in certificate["instance"].items() if key != "decomposition"}
    return certificate | {"instance": instance}


def test_a_vertex_with_a_space_is_rejected():
    with pytest.raises(checker.Rejected, match="'a ' begins or ends with a space"):
        of_file("label-with-space")


def test_substituted_values_are_named():
    assert "threshold (alpha = 1/2, run on substituted values y = (0, 0))" in of_file("threshold-other-values")


@pytest.mark.parametrize("name", ["threshold", "kleinberg-weinberg", "magician"])
def test_alpha_is_named(name):
    instance = Instance("uniform:1,2", y=1)
    assert f"{name} (alpha = 1)" in sentence(evaluate(instance, name, alpha=1).certificate)
    long_alpha = f"1/{3**200}"
    certificate = evaluate(instance, name, alpha=long_alpha).certificate
    assert f"the alpha {pointer('algorithms[0].alpha', long_alpha)}" in sentence(certificate)


def test_the_alpha_of_continuous_time_is_named():
    assert "threshold (alpha = 1 - exp(t - 1) at time t)" in sentence(valid("timed"))


def test_the_x_that_is_chosen_for_values_is_named():
    assert "with x = (1, 0), one optimum of" in of_file("same-values-a")
    assert "with x = (1/2, 1/2), one optimum of" in of_file("same-values-b")
    large = solve(Instance(kind="uniform", rank=1, values=[[[1, "1/40"], [0, "39/40"]]] * 40)).certificate
    assert f"the x {pointer('ex_ante_proof.x', large['ex_ante_proof']['x'])}" in sentence(large)


@pytest.mark.parametrize("pairs", [("12", "34"), ("14", "23")])
def test_a_chosen_decomposition_is_named(pairs):
    sets = [{"weight": "1/2", "set": list(pair)} for pair in pairs]
    instance = Instance(kind="uniform", rank=2, x=["1/2"] * 4, y=[1, 2, 3, 9], decomposition=sets)
    certificate = evaluate(instance, "threshold").certificate
    spelled = " + ".join(f"1/2 {{{a}, {b}}}" for a, b in pairs)
    assert "prices from the instance's decomposition" in sentence(certificate)
    assert f"prices from the decomposition {spelled} " in sentence(without_own_decomposition(certificate))


def test_a_long_decomposition_is_named_by_its_digest():
    certificate = without_own_decomposition(evaluate(Instance("uniform:1,30", y=1), "threshold").certificate)
    assert pointer("decompositions", certificate["decompositions"]) in sentence(certificate)


@pytest.mark.parametrize("source", ["worst", "greedy-worst", "threshold-worst"])
def test_the_worst_order_is_named_as_one_of_several(source):
    order = ", ".join(valid(source)["order"])
    assert re.search(rf"the order \({order}\)(, one of those of least| is one of the worst)", sentence(valid(source)))


def test_a_label_cannot_pass_for_a_part_of_the_sentence():
    instance = Instance(kind="uniform", rank=1, elements=["a), c = 1\x1b"], x=[1])
    assert 'the order ("a), c = 1\\u001b")' in sentence(solve(instance, "worst").certificate)


@pytest.mark.parametrize(("source", "name"), [("table", "table"), ("optimal", "scheme")])
def test_a_listed_algorithm_is_named_by_its_digest(source, name):
    (entry,) = valid(source)["algorithms"]
    assert f"the {name} listed {pointer('algorithms[0]', entry)}" in sentence(valid(source))


def test_a_mixture_names_each_member_and_weight():
    greedy = evaluate("uniform:1,1", "greedy").certificate
    members = [{"weight": "1/3", "name": "greedy"}, {"weight": "2/3", "name": "magician", "alpha": "1"}]
    named = "the mixture [1/3 of greedy + 2/3 of magician (alpha = 1)]"
    assert named in sentence(greedy | {"algorithms": members})
    many = [{"weight": "1/50", "name": "greedy"}] * 50
    assert f"the mixture of 50 algorithms {pointer('algorithms', many)}" in sentence(greedy | {"algorithms": many})


def test_a_modulus_is_named_even_if_it_is_the_default():
    assert "elements over GF(4) modulo t^2 + t + 1, with" in sentence(valid("linear"))
    nine = {"kind": "linear", "field": 9, "vectors": [[1], [1]]}
    certificate = solve(Instance(kind="intersection", of=[nine, nine | {"field": 3}, nine], x="1/2")).certificate
    certificate["instance"]["of"][2]["modulus"] = "t^2 + 2t + 2"
    assert "over GF(9) modulo t^2 + 1 and GF(9) modulo t^2 + 2t + 2, with" in sentence(certificate)


def test_the_modulus_decides_what_is_independent():
    """(t, t + 1) is t times (1, t) exactly when t^2 = t + 1."""
    rank_one = solve("uniform:1,2").certificate
    keys = {"kind": "linear", "field": 9, "vectors": [[1, 3], [3, 4]], "x": ["1/2", "1/2"]}
    assert "exactly 2/3" in sentence(rank_one | {"instance": keys | {"modulus": "t^2 + 2t + 2"}})
    with pytest.raises(checker.Rejected):
        sentence(rank_one | {"instance": keys})


def test_a_long_constant_is_not_cut():
    text = json.loads((MISLEADING / "long-constant.json").read_text())["claim"]["constant"]
    named = f"at least the constant {pointer('claim.constant', text)}, which is exactly 2/5, holds."
    assert of_file("long-constant").endswith(named)
    irrational = "0." + "0" * 200 + "+1/e"
    assert "which lies between 0.36787944117" in sentence(invalid("claim", {"claim/constant": irrational}))


def test_an_erratum_names_its_choices_and_only_digits_that_it_has():
    certificate = erratum(2)
    said = sentence(certificate)
    assert "alpha = 1 - exp(t - 1)" in said
    assert "the witness (active = {1, 2}, drawn = {1}, element = 1, time = 1/2)" in said
    assert said.endswith(f"lies between {certificate['value']} and {certificate['upper']}.")
    assert "for alpha = 1/2, prices from the decomposition 1/2 {1} + 1/2 {2}, the step" in sentence(erratum(1))
    assert "the witness (element = 1)" in sentence(erratum(7))


@pytest.mark.parametrize("middle", ["2/3", "-2/3", "1", "1e-3000", "-7e200"])
def test_printed_bounds_are_rounded_outward(middle):
    low, high = sorted(Fraction(middle) * (1 + Fraction(sign, 7**200)) for sign in (-1, 1))
    printed = re.fullmatch(r"lies between (.*) and (.*)", of_amount(low, high))
    printed_low, printed_high = map(Fraction, printed.groups())
    assert printed_low <= low < high <= printed_high
    assert printed_high - printed_low < abs(low) / 10**42


def test_the_bounds_in_a_sentence_hold_the_value():
    result = evaluate(TIE, "threshold", "random", digits=100)
    printed = re.findall(r"lies between (\S+) and (\S+)[.,](?: |$)", sentence(result.certificate))
    figures = [result.value, result.expected_value, result.ratio, result.prophet_ratio]
    for (low, high), figure in zip(printed, figures, strict=True):
        assert Fraction(low) <= figure.lower < figure.upper <= Fraction(high)
