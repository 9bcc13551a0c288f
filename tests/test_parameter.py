"""c as a function of a parameter, and claims about every value of it."""

import json
import math
import pickle
from fractions import Fraction
from pathlib import Path

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from exact_ocrs import Enclosure, InputError, InputNote, Instance, LimitError, check, report, solve, verify
from exact_ocrs.testing import families, points
from tests.support import certified, ends, notes_of
from tests.test_parameter_input import FAMILIES, PAIR, pair

K4 = next(case["instance"] for case in FAMILIES if case["name"] == "k4-matchings")
MODELS = ["fixed", "random", "offline", "forward-backward"]
ORDERS = [{"weight": "1/3", "order": [1, 2, 3]}, {"weight": "2/3", "order": [3, 1, 2]}]
TINY = Fraction(1, 10**12)
EPS = sympy.Symbol("eps")
# Each runs from 0 to 1 as eps does, or touches 0 on the way.
SHAPES = ["eps", "1-eps", "eps^2", "2*eps/(1+eps)", "(2*eps-1)^2", "(2*eps^2-1)^2", "4*eps*(1-eps)"]


def family(source, x, parameter="eps=0..1", **keys):
    return Instance(source, x=x, parameter=parameter, **keys)


def telling_values(c):
    """Each rational breakpoint, each side of every breakpoint, and the middle of each piece."""
    values = []
    for piece in c.pieces:
        _, start = ends(piece["from"])
        end, _ = ends(piece["to"])
        step = (end - start) * TINY
        values += [start + step, (start + end) / 2, end - step]
    return values + [piece["to"] for piece in c.pieces[:-1] if isinstance(piece["to"], Fraction)]


def assert_agrees_with_single_values(instance, arrival, more_values=(), **options):
    c = certified(solve(instance, arrival, **options))
    for value in (*telling_values(c), *more_values):
        assert c(value) == solve(instance, arrival, at=value).value, value
    return c


@pytest.mark.parametrize("case", FAMILIES, ids=lambda case: case["name"])
def test_the_json_gives_the_known_values(run, case):
    def value_of(coefficients, point):
        return sum(Fraction(each["exact"]) * point**power for power, each in enumerate(coefficients))

    Path("family.json").write_text(json.dumps(case["instance"]))
    for arrival, values in case["at"].items():
        pieces = run("solve", "family.json", "--arrival", arrival, "--json", "--certificate", "c.json").json["pieces"]
        assert run("check", "c.json").status == 0
        for value, c in values.items():
            point = Fraction(value)
            piece = next(each for each in pieces if point <= Fraction(each["to"]["decimal"]))
            assert value_of(piece["numerator"], point) / value_of(piece["denominator"], point) == Fraction(c)
            assert Instance("uniform:1,1", parameter="eps=0..1", x=piece["formula"]).at(value).x[1] == Fraction(c)


def test_the_k4_family_tends_to_two_fifths():
    c = solve(K4)
    assert [piece["formula"] for piece in c.pieces] == ["2/(5 - 2*eps - eps^2)"]
    assert c.limits == {"from": Fraction(2, 5), "to": 1}
    assert sympy.sympify(c) == c.to_sympy() == 2 / (5 - 2 * EPS - EPS**2)
    assert c.latex() == r"\frac{2}{5 - 2 \varepsilon - \varepsilon^{2}}"
    assert "for 0 < eps < 1, the best selectability is exactly 2/(5 - 2*eps - eps^2);" in check(c).findings[0].message


@st.composite
def curves(draw):
    """A curve in the polytope: between two of its points, and then with one element made rarer."""
    constraint = draw(families(min_size=2, max_size=4))
    first = draw(points(constraint))
    second = draw(points(constraint))
    share = draw(st.sampled_from(SHAPES))
    x = [f"({first[label]})*(1-({share}))+({second[label]})*({share})" for label in constraint.elements]
    rarer = draw(st.integers(0, len(x) - 1))
    x[rarer] = f"({x[rarer]})*({draw(st.sampled_from(['1', *SHAPES]))})"
    return family(constraint, x)


@settings(max_examples=2 * settings().max_examples)
@given(curves(), st.sampled_from(MODELS), st.booleans(), st.integers(1, 999))
def test_each_formula_equals_solve_at_random_points_and_around_each_breakpoint(instance, arrival, symmetry, point):
    assert_agrees_with_single_values(instance, arrival, [Fraction(point, 1000)], symmetry=symmetry)


@st.composite
def prophets(draw):
    constraint = draw(families(min_size=2, max_size=4))
    values = []
    for prime in (101, 103, 107, 109)[: len(constraint.elements)]:
        value = draw(st.sampled_from(["1", "2*eps", "1/eps", "2-eps", "3*eps^2"]))
        chance = draw(st.sampled_from(["1", "1/2", "2/3", *SHAPES]))
        low = draw(st.sampled_from(["0", "1/2"]))
        values.append([[f"({value})*{prime}", chance], [f"{low}*{prime}", f"1-({chance})"]])
    return family(constraint, None, values=values, relaxation=draw(st.booleans()))


@given(prophets(), st.sampled_from(MODELS))
def test_values_give_the_x_and_the_c_of_single_values(instance, arrival):
    c, notes = notes_of(solve, instance, arrival)
    certified(c)
    if "several optima" in notes:
        return
    for cell in c.ex_ante:
        value = (ends(cell["from"])[1] * 618 + ends(cell["to"])[0] * 379) / 997
        ordinary = instance.at(value)
        around = {"name": "eps", "from": ends(cell["from"])[1], "to": ends(cell["to"])[0]}
        from_formulas = Instance(instance, parameter=around, values=None, x=cell["x"], y=cell["y"]).at(value)
        assert (from_formulas.x, from_formulas.y) == (ordinary.x, ordinary.y)
        assert c(value) == solve(ordinary, arrival).value
    for jump in c.exceptions:
        assert isinstance(jump["at"], Enclosure) or jump["value"] == solve(instance, arrival, at=jump["at"]).value


@pytest.mark.parametrize(
    ("instance", "arrival"),
    [
        (family("uniform:1,12", ["eps/11"] * 11 + ["1-eps"], "eps=0..1/2"), "random"),
        (family("complete:4", ["eps"] * 3 + ["1-eps"] * 3, "eps=9/10..1"), "random"),
        (family("uniform:3,10", ["3*eps/5"] * 5 + ["3*(1-eps)/5"] * 5), "offline"),
        (family("matchings:3", ["eps/2", "1/2", "1/2"]), "offline"),
        (family("hat:1", ["eps", "1-eps", 1], orders=ORDERS), "distribution"),
    ],
    ids=["twins", "minors", "orbits", "relaxation", "orders"],
)
def test_each_way_of_saving_work_keeps_the_formula(instance, arrival):
    assert_agrees_with_single_values(instance, arrival)


def test_an_irrational_breakpoint_is_exact():
    c = solve(family("uniform:2,4", ["eps", "eps", "1-eps", "1-eps"]), "random")
    cubic, quadratic = (piece["to"] for piece in c.pieces[:2])
    assert isinstance(cubic, Enclosure) and cubic.polynomial == (-1, 9, -11, 9)
    assert quadratic.expression == 2 - sympy.sqrt(3)
    assert abs(cubic.expression.evalf(40) - cubic.lower) < 1e-29
    written = c.to_json()["pieces"][0]["to"]
    assert [each["exact"] for each in written["polynomial"]] == ["-1", "9", "-11", "9"]
    assert Fraction(written["lower"]) < Fraction(written["upper"])
    expression = c.to_sympy()
    assert all(expression.subs(EPS, value) == c(value) for value in telling_values(c))
    assert r"0.1294132\ldots < \varepsilon \le 2-\sqrt{3} \\" in c.latex()
    assert pickle.loads(pickle.dumps(c)).to_json() == c.to_json()


def test_c_jumps_where_the_last_element_vanishes():
    c = certified(solve(pair(x=["1/2", "(2*eps-1)^2/2"])))
    assert [piece["formula"] for piece in c.pieces] == ["2/3", "2/3"]
    assert c.exceptions == [{"at": Fraction(1, 2), "value": 1}]
    assert (c("1/2"), c("1/3"), c.to_sympy().subs(EPS, "1/2")) == (1, Fraction(2, 3), 1)
    assert verify(c.instance, at_most="2/3").at == {"eps": Fraction(1, 2)}


def test_a_jump_at_an_irrational_value_refutes_a_claim_that_every_rational_keeps():
    instance = pair(x=["eps/4", "1/4", "(2*eps^2-1)^2/2"])
    (jump,) = certified(solve(instance)).exceptions
    assert jump["at"].expression == sympy.sqrt(2) / 2
    assert math.isclose(float(jump["value"]), 1 / (1 + math.sqrt(2) / 8))
    refutation = certified(verify(instance, equals="4/(5+eps)"))
    assert (refutation.verdict, refutation.certificate["subject"]) == ("refuted", "parameter")
    assert verify(instance, at_least="4/(5+eps)")


def test_elements_that_are_never_active_do_not_count():
    assert certified(solve(pair(x=["eps", 0]))).limits == {"from": 1, "to": 1}
    assert certified(solve(pair(x=0, elements=2), "random"))("1/2") == 1
    assert certified(solve(pair(x="(2*eps-1)^2/2", elements=2))).exceptions == []


def test_a_range_may_be_unbounded():
    c = certified(solve(pair(x=["1-1/N", "1/N"], parameter="N=1..inf")))
    assert (c.pieces[0]["formula"], c.limits["to"]) == ("N/(2*N - 1)", Fraction(1, 2))
    assert c.to_json()["pieces"][0]["to"]["exact"] == "inf"
    whole_line = pair(x=["1/(2+ε^2)", "ε^2/(1+2*ε^2)"], parameter="ε=-inf..inf")
    assert certified(solve(whole_line)).exceptions == [{"at": 0, "value": 1}]


@pytest.mark.parametrize(
    ("instance", "cause"),
    [
        (pair(x=["1/2", "eps"]), "at eps = 2/3: x is outside the polytope"),
        (pair(x=["1/2", "1/2 + 1e-20 - (eps - 1/7)^2/9"]), "at eps = 1/7: x is outside the polytope"),
        (family("complete:3", ["2/3", "2/3", "2/3 + 1e-9 - (2*eps^2-1)^2/2"]), "at eps = 169/239: x is outside"),
        (family("matchings:3", "eps/2", relaxation=None), "at eps = 3/4: x is outside"),
        (pair(x=["eps - 1/10", 0]), "at eps = 1/11: x of element '1'"),
        (pair(y=[1, "1-3*eps"]), "at eps = 1/2: y of element '2'"),
        (Instance(kind="graphic", edges=[[1, 1]], x="eps", parameter="eps=0..1"), "is a loop"),
        (pair(x=None, values=[{1: "eps", 0: "1/2"}]), "at eps = 1/3: values of element '1': the probabilities sum"),
        (pair(decomposition=[{"weight": 1, "set": [1]}]), "it belongs to one x"),
    ],
)
def test_what_is_inadmissible_anywhere_is_refused_with_a_simple_value(instance, cause):
    with pytest.raises(InputError, match=cause):
        solve(instance)


def test_values_give_a_piecewise_x():
    c = certified(solve(pair(x=None, values=[{1: "2/3", 0: "1/3"}, {"2*eps^2": "2/3", 0: "1/3"}])))
    assert [list(cell["x"].values()) for cell in c.ex_ante] == [["2/3", "1/3"], ["1/3", "2/3"]]
    assert [piece["formula"] for piece in c.pieces] == ["3/5", "3/4"]
    assert [jump["value"] for jump in c.exceptions] == [Fraction(3, 4)]


def test_a_choice_among_ex_ante_optima_gets_a_note():
    with pytest.warns(InputNote, match="several optima"):
        solve(pair(x=None, values=[{1: "eps", 0: "1-eps"}, {1: 1}]))
    tied_at_one_value = pair(x=None, values=[{1: "1/2", 0: "1/2"}, {"2*eps": 1}])
    with pytest.warns(InputNote, match="several optima, as at eps = 1/2"):
        solve(tied_at_one_value)
    assert "one optimum of the ex-ante relaxation" in str(solve(tied_at_one_value, at="eps=1/2"))


@pytest.mark.parametrize(
    ("claim", "fails_at"),
    [
        ({"equals": "1/(2-eps)"}, None),
        ({"equals": 1 / (2 - EPS)}, None),
        ({"equals": "1/(2-eps) + 1e-30*(2*eps-1)"}, "1/3"),
        ({"at_least": "1/2"}, None),
        ({"at_least": "1/2 + 1/1000"}, "1/251"),
        ({"at_least": "1/(2-eps) - (2*eps^2-1)^2"}, None),
        ({"at_least": "1-1/e"}, "1/3"),
        ({"at_least": "1/e"}, None),
        ({"at_most": 1}, None),
        ({"at_most": "pi/4"}, "3/4"),
        ({"equals": "sqrt(1/2)"}, "1/2"),
    ],
)
def test_a_claim_is_about_every_value(claim, fails_at):
    verification = certified(verify(pair(), **claim))
    assert bool(verification) == (fails_at is None)
    assert verification.certificate["subject"] == ("parameter" if fails_at is None else "optimum")
    if fails_at is not None:
        assert verification.to_json()["at"]["eps"]["exact"] == fails_at
        assert verification.result.instance == pair().at(fails_at)


def test_a_claim_at_one_value_may_name_the_parameter():
    assert verify(pair(), equals="1/(2-eps)", at="1/10")
    assert not verify(pair(), at_least="(1-exp(-eps))/eps", at="1/10")
    with pytest.raises(InputError, match="must be rational"):
        verify(pair(), at_least="(1-exp(-eps))/eps")
    with pytest.raises(InputError, match="divides by zero at eps = 1/2"):
        verify(pair(), at_least="1/(1-2*eps)")


@pytest.mark.parametrize(
    "flags",
    ["solve --arrival worst", "solve --literal", "verify --algorithm greedy --at-least 0", "report --arrival unknown"],
)
def test_what_has_no_formula_names_the_flag(run, flags):
    Path("pair.toml").write_text(PAIR)
    command, *rest = flags.split()
    outcome = run(command, "pair.toml", *rest)
    assert outcome.status == 2 and "--at" in outcome.err


def test_limits_stop_the_work_and_progress_is_told():
    instance = family("complete:4", ["eps/2"] * 3 + ["1/2"] * 3)
    with pytest.raises(LimitError, match="states"):
        solve(instance, max_states=3)
    assert verify(instance, at_least=0, time_limit=1e-9).verdict == "undecided"
    reports = []
    solve(instance, progress=reports.append)
    assert any(each.stage.startswith("solving near") for each in reports)


def test_a_plot_and_a_report_show_the_curves(run):
    pytest.importorskip("matplotlib")
    Path("pair.toml").write_text(PAIR)
    assert "written: c.svg" in run("solve", "pair.toml", "--plot", "c.svg").out
    assert "best selectability c" in Path("c.svg").read_text()
    assert run("solve", "pair.toml", "--plot", "c.gif").status == run("solve", "hat:1", "--plot", "c.svg").status == 2
    side_by_side = report(pair(x=["1/2", "(2*eps-1)^2/2"]), output="page.html")
    assert list(side_by_side.solutions) == ["fixed", "random", "offline"]
    assert "At 1/2 = 0.5, c is 1." in Path("page.html").read_text()
    assert side_by_side.csv().splitlines()[1:4] == ["fixed,0,1/2,2/3", "fixed,1/2,1,2/3", "fixed,1/2,1/2,1"]
    assert r"fixed & $\frac{1}{2 - \varepsilon}$" in run("report", "pair.toml", "--latex").out
