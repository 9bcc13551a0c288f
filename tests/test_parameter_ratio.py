"""The ratios of best-online as formulas in a parameter."""

import copy
import random
from fractions import Fraction

import pytest

from exact_ocrs import InputError, Instance, checker, evaluate, verify

pytestmark = pytest.mark.filterwarnings("ignore::exact_ocrs.InputNote")


def family(values, parameter="eps=0..1", **keys):
    return Instance(parameter=parameter, values=values, **(keys or {"kind": "uniform", "rank": 1}))


TIGHT = family([{1: 1}, {"1/eps": "eps", 0: "1-eps"}])
RARE_FIRST = family([{"1/eps": "eps", 0: "1-eps"}, {1: 1}])
CROSSING = [{"2*eps": "1/2", "1/4": "1/2"}, {"1-eps^2": "1-eps", 0: "eps"}, {"1/eps": "eps/3", "eps": "1-eps/3"}]
PATH = [[1, 2], [2, 3], [3, 4]]


def vanishing_at(zero):
    return family([{f"({zero})^2": 1}, {f"2*({zero})^2": "1/2", 0: "1/2"}])


VANISHING = vanishing_at("2*eps-1")
FAMILIES = {
    "tight": TIGHT,
    "crossing": family(CROSSING),
    "two units": family(CROSSING, kind="uniform", rank=2),
    "matching": family(CROSSING, kind="matching", edges=PATH),
    "relaxed knapsack": family(CROSSING, kind="knapsack", sizes=[1, 2, 2], capacity=3, relaxation=True),
    "loop": family(CROSSING, kind="graphic", edges=[[1, 2], [1, 2], [3, 3]]),
    "unbounded": family([{"eps": 1}, {"eps^2": "1/eps", 2: "1-1/eps"}], "eps=1..inf"),
    "x and y": Instance("uniform:1,2", parameter="eps=0..1", x=["(1-2*eps)^2/2", "eps/2"], y=["2", "1/eps"]),
    "nothing at 1/2": VANISHING,
    "nothing at a root": vanishing_at("2*eps^2-1"),
    "nothing at all": family([{0: 1}, {"eps": 0, 0: 1}]),
}


def points_to_try(result):
    """Random values, each rational breakpoint, and values just beside each breakpoint."""
    rng = random.Random(1)
    start = result.parameter["from"]
    points = {start + Fraction(rng.randrange(1, 1000), 1000) for _ in range(2)}
    for piece in result.pieces[1:]:
        end = piece["from"]
        near = end if isinstance(end, Fraction) else end.lower
        points |= {near - Fraction(1, 10**6), near + Fraction(1, 10**6)}
        if isinstance(end, Fraction):
            points.add(end)
    return points


@pytest.mark.parametrize("name", FAMILIES)
@pytest.mark.parametrize(("arrival", "quantity"), [("fixed", "prophet-ratio"), ("random", "ratio")])
def test_the_formula_is_certified_and_equals_the_ordinary_evaluation(name, arrival, quantity):
    assert_certified_and_ordinary(name, arrival, quantity)


@pytest.mark.parametrize("name", ["tight", "crossing", "x and y", "nothing at all"])
@pytest.mark.parametrize("arrival", ["forward-backward", "worst"])
def test_the_same_in_a_told_order_and_in_the_worst(name, arrival):
    assert_certified_and_ordinary(name, arrival, "prophet-ratio")


def assert_certified_and_ordinary(name, arrival, quantity):
    result = evaluate(FAMILIES[name], "best-online", arrival, quantity=quantity)
    assert "the ratio of the best online algorithm" in checker.check_certificate(result.certificate)
    for point in points_to_try(result):
        ordinary = evaluate(FAMILIES[name], "best-online", arrival, at={"eps": point})
        assert result(point) == getattr(ordinary, quantity.replace("-", "_"))


def test_the_tight_example_tends_to_a_half():
    result = evaluate(TIGHT, "best-online", quantity="prophet-ratio")
    document = result.to_json()
    assert [piece["formula"] for piece in document["pieces"]] == ["1/(2 - eps)"]
    assert result.limits == {"from": Fraction(1, 2), "to": 1}
    assert document["quantity"] == "prophet-ratio"
    assert document["figures"]["expected_value"]["pieces"][0]["formula"] == "1"


def test_the_ratio_jumps_to_1_where_there_is_nothing_to_earn():
    result = evaluate(VANISHING, "best-online")
    assert result.exceptions == [{"at": Fraction(1, 2), "value": 1}]
    assert verify(VANISHING, quantity="ratio", equals="2/3").at == {"eps": Fraction(1, 2)}
    at_a_root = verify(FAMILIES["nothing at a root"], quantity="ratio", equals="2/3")
    assert at_a_root.verdict == "refuted"
    assert at_a_root.certificate["subject"] == "parameter-ratio"


def test_claims_are_about_the_whole_range():
    assert verify(TIGHT, quantity="prophet-ratio", equals="1/(2-eps)").verdict == "holds"
    assert verify(TIGHT, quantity="prophet-ratio", at_least="1/2").verdict == "holds"
    refuted = verify(TIGHT, quantity="prophet-ratio", at_least="0.501")
    assert refuted.verdict == "refuted"
    assert refuted.certificate["subject"] == "algorithm"
    assert refuted.result.prophet_ratio == 1 / (2 - refuted.at["eps"]) < Fraction(501, 1000)


@pytest.mark.parametrize(
    ("instance", "options", "message"),
    [
        (TIGHT, {"quantity": "value"}, "--at gives its selectability"),
        (Instance("uniform:1,2", parameter="eps=0..1", x=["eps", "1-eps"]), {}, "needs 'y' or 'values'"),
        (family([{"1-2*eps": 1}, {1: 1}]), {}, "at eps = 2/3"),
    ],
)
def test_what_has_no_formula_is_refused(instance, options, message):
    with pytest.raises(InputError, match=message):
        evaluate(instance, "best-online", **options)


def cells(certificate):
    return certificate["stretches"][0]["cells"]


def a_false_formula(certificate):
    certificate["pieces"][0].update(numerator=[1, 1], denominator=[2])


def a_false_limit(certificate):
    certificate["limits"]["from"] = "1/3"


def a_false_expected_value(certificate):
    cells(certificate)[0]["expected_value"]["numerator"] = [2]


def a_false_prophet(certificate):
    cells(certificate)[0]["prophet"]["numerator"] = [2]


def a_false_relaxation(certificate):
    cells(certificate)[0]["ex_ante"]["numerator"] = [2]


def no_prophet(certificate):
    del cells(certificate)[0]["prophet"]


def an_x_that_is_not_optimal(certificate):
    certificate["stretches"][0]["x"][0]["denominator"] = [2]


def another_model(certificate):
    certificate["arrival"] = "random"


def a_model_that_is_not_online(certificate):
    certificate["arrival"] = "offline"


def a_kind_order_as_the_worst(certificate):
    certificate["arrival"] = "worst"


def a_gap(certificate):
    cells(certificate)[0]["to"] = "1/7"


def an_exception_inside_a_cell(certificate):
    certificate["exceptions"] = [{"at": "1/7", "numerator": [1], "denominator": [1]}]


def a_false_verdict(certificate):
    certificate["claim"] = {"quantity": "prophet-ratio", "relation": "at-least", "constant": "0.6", "verdict": "holds"}


def a_claim_about_the_other_ratio(certificate):
    certificate["claim"] = {"quantity": "ratio", "relation": "at-least", "constant": "1/2", "verdict": "holds"}


def values_that_cross_in_a_cell(certificate):
    certificate["instance"]["values"][1].append(["3*eps", "1/2 - eps/2"])
    certificate["instance"]["values"][1][1] = ["0", "1/2 - eps/2"]


def a_hidden_jump(certificate):
    del certificate["exceptions"]


def a_zero_inside_a_cell(certificate):
    del certificate["exceptions"]
    del certificate["pieces"][1:]
    del certificate["stretches"][1:]
    del cells(certificate)[1:]
    stretch = certificate["stretches"][0]
    del stretch["ex_ante_proof"][1:]
    for span in (*certificate["pieces"], stretch, *stretch["cells"], *stretch["ex_ante_proof"], *stretch["covers"][0]):
        span["to"] = 1


def a_jump_hidden_by_a_common_factor(certificate):
    del certificate["exceptions"]
    last = certificate["stretches"][-1]["cells"][-1]
    last["prophet"] = {"numerator": [-3, 18, -36, 24], "denominator": [-2, 4]}


def two_worst_orders_in_one_cell(certificate):
    """It is worse to see the lower value first, and the two cross at 1/2."""
    crossing = family([{2: "1/2", 0: "1/2"}, {"1+2*eps": "1/4", 0: "3/4"}])
    certificate.update(evaluate(crossing, "best-online", "worst", quantity="ratio").certificate)
    cells = certificate["stretches"][0]["cells"]
    cells[:] = [cells[0] | {"to": cells[-1]["to"]}]


def another_algorithm(certificate):
    certificate["algorithm"] = "greedy"


def no_values(certificate):
    del certificate["instance"]["values"]
    certificate["instance"]["x"] = ["1-eps", "eps"]


INVALID = [
    (TIGHT, two_worst_orders_in_one_cell, "the worst order changes"),
    (TIGHT, another_algorithm, "only the best online"),
    (TIGHT, no_values, "needs y or values"),
    (TIGHT, a_false_formula, "the ratio is not the formula"),
    (TIGHT, a_false_limit, "does not tend to"),
    (TIGHT, a_false_expected_value, "expected_value is not"),
    (TIGHT, a_false_prophet, "prophet is not"),
    (TIGHT, a_false_relaxation, "ex_ante is not"),
    (TIGHT, no_prophet, "prophet"),
    (TIGHT, an_x_that_is_not_optimal, "x is not charged"),
    (TIGHT, another_model, "expected_value is not"),
    (TIGHT, a_model_that_is_not_online, "has no certificates"),
    (RARE_FIRST, a_kind_order_as_the_worst, "expected_value is not"),
    (TIGHT, a_gap, "a gap"),
    (TIGHT, an_exception_inside_a_cell, "inside a cell"),
    (TIGHT, a_false_verdict, "does not follow"),
    (TIGHT, a_claim_about_the_other_ratio, "the claim's quantity"),
    (TIGHT, values_that_cross_in_a_cell, "changes its outcome"),
    (VANISHING, a_hidden_jump, "the ratio is 1"),
    (VANISHING, a_zero_inside_a_cell, "0 at a point inside"),
    (VANISHING, a_jump_hidden_by_a_common_factor, "divides by zero where"),
]


def spoiled(instance, spoil):
    certificate = copy.deepcopy(evaluate(instance, "best-online", quantity="prophet-ratio").certificate)
    spoil(certificate)
    return certificate


@pytest.mark.parametrize(("instance", "spoil", "message"), INVALID)
def test_an_invalid_certificate_is_rejected(instance, spoil, message):
    with pytest.raises(checker.Rejected, match=message):
        checker.check_certificate(spoiled(instance, spoil))
