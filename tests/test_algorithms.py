import pickle
from fractions import Fraction
from functools import cache
from itertools import permutations

import mpmath
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from exact_ocrs import InputError, Instance, Matroid, evaluate, reduce, solve, verify
from exact_ocrs.algorithms.chain import Chain
from exact_ocrs.limits import Budget
from exact_ocrs.testing import families, matroids, prophet_instances
from exact_ocrs.testing.definitions import Setting, subsets
from proofs.test_section_2 import best_online_algorithm
from tests import literal
from tests.support import CASES, certified, ends, generic
from tests.test_schemes import exact_selection

HALF = Fraction(1, 2)
THRESHOLDS = [(name, *entry) for name, case in CASES.items() for entry in case.get("threshold", {}).items()]
UNIFORM = st.integers(1, 4).flatmap(lambda n: st.integers(1, n).map(lambda k: Matroid(f"uniform:{k},{n}")))


@pytest.mark.parametrize(("name", "arrival", "expected"), THRESHOLDS)
def test_reference_values(name, arrival, expected):
    result = certified(evaluate(CASES[name]["instance"], "threshold", arrival))
    if arrival == "worst":
        assert result.expected_value == Fraction(expected["expected_value"])
    for found, text in zip(result.selection.values(), expected.get("selection", [])):
        assert all(abs(end - Fraction(text.lstrip("~"))) <= Fraction("~" in text, 10**28) for end in ends(found))


def definition(name, instance):
    feasible, s = cache(instance.constraint.is_feasible), Setting(instance)
    best = cache(lambda accepted: literal.expected_best(instance, accepted))
    return {
        "greedy": lambda: lambda _, A, i: feasible(A | {i}),
        "halving": lambda: lambda _, A, i: HALF * feasible(A | {i}),
        "threshold": lambda: lambda _, A, i: feasible(A | {i}) and s.y[i] > s.b(A, i) / 2,
        "kleinberg-weinberg": lambda: lambda _, A, i: feasible(A | {i}) and s.y[i] > (best(A) - best(A | {i})) / 2,
        "chain": lambda: literal.chain_rule(instance),
    }[name]()


@pytest.mark.parametrize("name", ["greedy", "halving", "threshold", "kleinberg-weinberg", "chain"])
@given(data=st.data())
def test_each_algorithm_agrees_with_plain_enumeration(name, data):
    constraints = {"greedy": families(1, 4), "halving": Matroid("uniform:1,3")}.get(name, matroids(1, 4))
    instance = data.draw(prophet_instances(constraints))
    accept, x, y = definition(name, instance), instance.x, instance.y
    by_order = {order: literal.selection(instance, [order], accept) for order in permutations(instance.order)}

    def mean(orders):
        return {i: sum(by_order[order][i] for order in orders) / len(orders) for i in x}

    assert certified(evaluate(instance, name)).selection == by_order[instance.order]
    assert certified(evaluate(instance, name, "forward-backward")).selection == mean(
        [instance.order, instance.order[::-1]]
    )
    if name != "threshold":
        assert certified(evaluate(instance, name, "random")).selection == mean(by_order)
    worst = certified(evaluate(instance, name, "worst"))
    assert worst.selection == by_order[worst.order]
    if name in ("threshold", "kleinberg-weinberg"):
        assert worst.expected_value == min(sum(q[i] * y[i] for i in x) for q in by_order.values())
    else:
        assert worst.value == min([q[i] / x[i] for q in by_order.values() for i in x if x[i]], default=1)


def test_the_chain_protects_the_base_of_a_large_hat():
    """Eleven halved paths span the base edge more than half the time, so it gets a layer to itself."""
    for n, layers in ((10, [21, 0]), (11, [23, 1, 0])):
        assert [layer.bit_count() for layer in Chain(Instance(f"hat:{n}")._problem, Budget()).layers] == layers


@settings(max_examples=40)
@given(prophet_instances(matroids(2, 4)))
def test_continuous_time_agrees_with_plain_enumeration(instance):
    result = certified(evaluate(instance, "threshold", "random"))
    with mpmath.workdps(60):
        for i, expected in literal.timed_threshold(Setting(instance)).items():
            low, high = ends(result.selection[i])
            assert low - Fraction(1, 10**50) <= Fraction(str(expected)) <= high + Fraction(1, 10**50)
            assert high - low < Fraction(1, 10**30)


def test_closed_forms_lie_in_their_enclosures_at_any_precision():
    result = certified(evaluate(CASES["threshold-triangle"]["instance"], "threshold", "random", digits=200))
    for number in (*result.selection.values(), result.expected_value, result.ratio, result.value):
        assert number.upper - number.lower < Fraction(1, 10**200)
        assert number.lower < Fraction(str(sympy.N(number.expression, 250))) < number.upper
    assert "log(" in result.to_json()["value"]["exact"]


@pytest.mark.parametrize(("name", "arrival"), [("vamos", "random"), ("complete:4", "worst")])
def test_thresholds_on_generic_instances(name, arrival):
    assert ends(certified(evaluate(generic(name), "threshold", arrival)).ratio)[0] > HALF


@given(prophet_instances(families(1, 4), bernoulli=False))
def test_the_yardsticks_follow_their_definitions(instance):
    feasible = cache(instance.constraint.is_feasible)
    atoms = {
        i: [tuple(map(Fraction, a)) for a in own] for i, own in zip(instance.elements, instance.to_dict()["values"])
    }

    @cache
    def online(A, B, random):
        coming = [i for i in instance.order if i not in A][: None if random else 1]

        def choices(i, v):
            yield online(A | {i}, B, random)
            if feasible(B | {i}):
                yield v + online(A | {i}, B | {i}, random)

        return sum(p * max(choices(i, v)) for i in coming for v, p in atoms[i]) / Fraction(len(coming) or 1)

    for arrival in ("fixed", "random"):
        result = certified(evaluate(instance, "greedy", arrival))
        assert result.prophet == literal.expected_best(instance)
        assert result.best_online == online(frozenset(), frozenset(), arrival == "random")


@given(prophet_instances(matroids(1, 3), bernoulli=False))
def test_kleinberg_weinberg_sees_the_values_themselves(instance):
    feasible, best = instance.constraint.is_feasible, cache(lambda accepted: literal.expected_best(instance, accepted))
    expected = 0
    for chance, v in literal.draws(instance):
        A = frozenset()
        for i in instance.order:
            A |= {i} if feasible(A | {i}) and v[i] > (best(A) - best(A | {i})) / 2 else set()
        expected += chance * sum(v[i] for i in A)
    result = certified(evaluate(instance, "kleinberg-weinberg"))
    assert result.expected_value == expected >= result.prophet / 2


@pytest.mark.parametrize("arrival", ["fixed", "worst"])
def test_selections_outside_the_top_quantile_do_not_count_toward_selectability(arrival):
    instance = {"kind": "uniform", "rank": 1, "values": [[[2, "1/2"], [0, "1/2"]], [[1, 1]]]}
    result = certified(verify(instance, arrival, algorithm="kleinberg-weinberg", quantity="value", at_most="1/2"))
    assert result.value == (HALF if arrival == "fixed" else 0)


def test_a_value_far_below_its_price_opens_at_the_last_moment():
    instance = {"kind": "uniform", "rank": 1, "x": "1/2", "y": ["1e-60", 1], "elements": 2}
    assert certified(evaluate(instance, "threshold", "random")).selection["1"].upper < Fraction(1, 10**30)


def test_the_relaxation_splits_an_atom_and_respects_the_relaxed_polytope():
    instance = Instance(kind="uniform", rank=1, values=[[[1, 1]], [[0, "3/4"], [8, "1/4"]]])
    assert (list(instance.x.values()), list(instance.y.values())) == ([Fraction(3, 4), Fraction(1, 4)], [1, 8])
    triangle = {"kind": "matching", "edges": [[1, 2], [2, 3], [1, 3]], "values": [[[1, 1]]] * 3}
    assert certified(evaluate(triangle, "greedy")).ex_ante == 1
    assert certified(evaluate(triangle | {"relaxation": True}, "greedy")).ex_ante == Fraction(3, 2)


@pytest.mark.parametrize(("k", "n"), [(1, 1), (1, 7), (2, 2), (2, 4), (2, 15), (3, 6), (5, 40)])
def test_the_magician_at_its_best_alpha_is_optimal(k, n):
    best, name = solve(f"uniform:{k},{n}").value, f"uniform:{k},{n}"
    result = certified(evaluate(name, "magician", alpha="best"))
    assert result.alpha == result.value == best
    if best < 1:
        assert evaluate(name, "magician", alpha=best + Fraction(1, 10**30)).value < best


@given(prophet_instances(UNIFORM), st.sampled_from(["1/2", "3/4", "1"]))
def test_the_magician_agrees_with_a_run_of_its_own_rule(instance, alpha):
    assert evaluate(instance, "magician", alpha="best").value == solve(instance).value
    for arrival in ("fixed", "random"):
        result = certified(evaluate(instance, "magician", arrival, alpha=alpha))
        assert result.selection == exact_selection(result)
    worst = certified(evaluate(instance, "magician", "worst", alpha=alpha))
    assert worst.value == min(
        evaluate(Instance(instance, order=o), "magician", alpha=alpha).value for o in permutations(instance.order)
    )


@given(prophet_instances(families(1, 4)), st.sampled_from(["fixed", "random"]))
def test_a_scheme_of_ones_own(instance, arrival):
    feasible = instance.constraint.is_feasible

    def scheme(arrived, selected, element):
        return Fraction(1 + len(arrived), 5 + len(selected)) if feasible(selected | {element}) else 0

    orders = list(permutations(instance.order)) if arrival == "random" else [instance.order]
    result = certified(evaluate(instance, scheme, arrival))
    assert result.selection == literal.selection(instance, orders, scheme)
    assert pickle.loads(pickle.dumps(result)).scheme.run(subsets(instance.elements)[0]) == set()


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        (1, "infeasible"),
        (0.5, "float"),
        (Fraction(3, 2), "not a probability"),
        (-1, "not a probability"),
        (None, "expected a number"),
    ],
)
def test_a_bad_answer_is_reported_with_its_history(answer, message):
    with pytest.raises(InputError, match=rf"arrived = \{{1\}}, selected = \{{1\}}, element = 2: .*{message}"):
        evaluate("uniform:1,2", lambda arrived, selected, element: answer if selected else 1)


@pytest.mark.parametrize(
    ("instance", "name", "arrival", "why"),
    [
        (Instance("matchings:4", y=1), "threshold", "fixed", "only on a matroid"),
        ("matchings:4", "chain", "fixed", "only on a matroid"),
        ("hat:1", "threshold", "random", "needs 'y' or 'values'"),
        ("hat:1", "halving", "fixed", "rank 1"),
        ("hat:2", "magician", "fixed", "uniform matroid"),
        ("uniform:1,2", "exponential", "fixed", "arrival times"),
        ("hat:1", "chain", "offline", "online algorithm"),
        ("hat:1", "gredy", "fixed", "did you mean 'greedy'"),
    ],
)
def test_an_algorithm_refuses_where_it_is_not_defined(instance, name, arrival, why):
    with pytest.raises(InputError, match=why):
        evaluate(instance, name, arrival)


@pytest.mark.parametrize("method", ["column-generation", "ellipsoid"])
@pytest.mark.parametrize("name", ["hat:3", "fano", "complete:4"])
def test_the_reduction_meets_its_guarantee(name, method):
    for arrival, guarantee in (("fixed", HALF), ("random", 1 - 1 / sympy.E)):
        result = certified(reduce(name, arrival, method=method, epsilon="1e-9" if method == "ellipsoid" else None))
        assert guarantee <= ends(result.value)[0] <= solve(name, arrival).value
        assert sum(weight for weight, _ in result.mixture) == 1


def test_the_mixture_is_made_of_threshold_algorithms():
    result = certified(reduce("vamos"))
    parts = [(weight, evaluate(Instance("vamos", y=y), "threshold").selection) for weight, y in result.mixture]
    assert result.selection == {i: sum(weight * q[i] for weight, q in parts) for i in result.selection}
    assert result.value >= HALF


@pytest.mark.parametrize("method", ["column-generation", "ellipsoid"])
def test_the_reduction_on_a_nearly_tight_instance(method):
    options = {"epsilon": "1e-20"} if method == "ellipsoid" else {}
    value = certified(reduce(CASES["rank-1-tiny"]["instance"], method=method, **options)).value
    assert value >= HALF - Fraction(options.get("epsilon", 0))


def test_any_oracle_on_any_family():
    instance, oracle = CASES["k4-matchings"]["instance"], lambda bernoulli: best_online_algorithm(bernoulli, "fixed")
    assert certified(reduce(instance, oracle=oracle)).value == Fraction(200, 479)
    assert certified(reduce(instance, oracle=oracle, method="ellipsoid", guarantee="0.41")).value >= Fraction(2, 5)
    with pytest.raises(InputError, match="breaks its guarantee"):
        reduce(instance, oracle=lambda bernoulli: "greedy", method="ellipsoid", guarantee="0.41")
    assert certified(reduce("hat:2", oracle=lambda bernoulli: "kleinberg-weinberg")).value > 0


def test_the_magicians_best_alpha_is_for_the_order_that_is_told():
    keys = {"kind": "uniform", "rank": 2, "x": ["1/5", "1/3", "1/2", "9/10"]}
    backwards = keys | {"orders": [{"weight": 1, "order": [4, 3, 2, 1]}]}
    assert evaluate(backwards, "magician", "distribution", alpha="best").value == Fraction(50, 73)
