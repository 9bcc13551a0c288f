"""A rule is stated once. With another rule planted there, the figures and the runs are both those of the new rule."""

import ast
import random
from collections import Counter
from fractions import Fraction
from itertools import combinations_with_replacement, permutations
from math import factorial, prod

import mpmath
import pytest
import sympy

from exact_ocrs import InputError, Instance, algorithms, evaluate
from exact_ocrs.algorithms import ALGORITHMS, magician, threshold
from exact_ocrs.algorithms.exponential import Exponential
from exact_ocrs.algorithms.greedy import Greedy
from exact_ocrs.algorithms.kleinberg_weinberg import KleinbergWeinberg
from exact_ocrs.evaluation.functions_of_time import TIME, exp
from exact_ocrs.evaluation.schedules import schedule_of
from exact_ocrs.evaluation.stepwise import Stepwise
from exact_ocrs.testing.definitions import Setting, subsets
from tests import literal
from tests.support import ROOT, ends
from tests.test_schemes import exact_selection

RUNS = 2000
RANK_ONE = Instance(kind="uniform", rank=1, x=["1/10", "3/10", "3/5"], y=[5, 2, 1])
TRIANGLE = Instance(kind="graphic", edges=[[1, 2], [2, 3], [1, 3]], x=["2/3", "1/2", "5/6"], y=[1, 9, 2])


def real(number):
    return mpmath.mpf(number.numerator) / number.denominator


def assert_encloses(number, expected):
    lower, upper = ends(number)
    assert upper - lower < 1e-30
    assert real(lower) - 1e-35 <= expected <= real(upper) + 1e-35
    if lower < upper and number.expression is not None:
        assert abs(mpmath.mpf(str(sympy.N(number.expression, 50))) - expected) < 1e-35


def assert_runs_agree(result):
    """Within four standard deviations, with a fixed seed."""
    rng = random.Random(1)
    counts = Counter()
    for _ in range(RUNS):
        active = [i for i, x in result.instance.x.items() if rng.random() < x]
        counts.update(result.scheme.run(active, seed=rng))
    for i, probability in result.selection.items():
        p = float(probability)
        assert abs(counts[i] / RUNS - p) <= 4 * (p * (1 - p) / RUNS) ** 0.5


class EverySecond(Stepwise):
    name = "every-second"
    meaning = "accept the second, fourth, ... element"

    def accept(self, arrived, selected, i):
        return arrived.bit_count() % 2 == 1 and self.problem.family.feasible(selected | 1 << i)


def test_a_new_algorithm_needs_only_its_class_and_its_registration(monkeypatch):
    monkeypatch.setitem(ALGORITHMS, EverySecond.name, EverySecond)
    result = evaluate("uniform:1,4", "every-second")
    assert list(result.selection.values()) == [0, Fraction(1, 4), 0, Fraction(3, 16)]
    assert result.scheme.run(active=[1, 3, 4]) == {"4"}
    assert result.certificate["algorithms"] == [{"weight": "1", "name": "every-second"}]
    assert_runs_agree(evaluate("hat:1", "every-second", "random"))
    with pytest.raises(InputError, match="every-second has none"):
        evaluate("uniform:1,4", "every-second", alpha="1/2")


def test_every_file_of_a_rule_is_registered():
    files = {path.stem for path in (ROOT / "exact_ocrs/algorithms").glob("*.py")}
    named = {file for file in files if not file.startswith("own")}  # A user's own rule has no name to register.
    # Nor have the files that carry a rule into further arrival models.
    assert named == {"__init__", "best_online_free", "in_batches", *algorithms._FILES}


def test_the_solver_compares_nothing_with_the_name_of_an_algorithm():
    for path in (ROOT / "exact_ocrs").rglob("*.py"):
        if "checker" in path.parts:
            continue
        comparisons = [node for node in ast.walk(ast.parse(path.read_text())) if isinstance(node, ast.Compare)]
        for comparison in comparisons:
            constants = {node.value for node in ast.walk(comparison) if isinstance(node, ast.Constant)}
            assert not constants & set(ALGORITHMS), f"{path}, line {comparison.lineno}"


# Each is written for either arithmetic, and comes with the integral of its acceptance from 0 to t.
COINS = {
    "exp(-t x)": (lambda t, x, exp: exp(-t * x), lambda t, x: -mpmath.expm1(-t * x) / x),
    "exp(-t)": (lambda t, x, exp: exp(-t), lambda t, x: -mpmath.expm1(-t)),
    "1 - t x": (lambda t, x, exp: 1 - t * x, lambda t, x: t - t * t * x / 2),
    "t exp(t - 1)": (lambda t, x, exp: t * exp(t - 1), lambda t, x: (t - 1) * mpmath.exp(t - 1) + mpmath.exp(-1)),
}


@pytest.mark.parametrize("name", COINS)
def test_a_planted_coin_gives_its_own_figures_and_runs(name, monkeypatch):
    coin, integral = COINS[name]
    monkeypatch.setattr(Exponential, "acceptance", lambda self, t, i: coin(t, self.problem.x[i], exp))
    result = evaluate(RANK_ONE, "exponential", "random")
    with mpmath.workdps(50):
        x = {i: real(x_i) for i, x_i in RANK_ONE.x.items()}

        def selection(i):
            def density(t):
                return x[i] * coin(t, x[i], mpmath.exp) * prod(1 - x[j] * integral(t, x[j]) for j in x if j != i)

            return mpmath.quad(density, [0, 1])

        expected = {i: selection(i) for i in x}
        for i in x:
            assert_encloses(result.selection[i], expected[i])
        assert_encloses(result.expected_value, sum(expected[i] * real(RANK_ONE.y[i]) for i in x))
    assert_runs_agree(result)


ALPHAS = {
    "1 - exp(t - 1)": lambda t, exp: 1 - exp(t - 1),
    "1 - exp(-t)": lambda t, exp: 1 - exp(-t),
    "exp(-2 t)": lambda t, exp: exp(-2 * t),
    "exp(3 t - 3)": lambda t, exp: exp(3 * t - 3),
    "1 + exp(-t)": lambda t, exp: 1 + exp(-t),
    "1 - t": lambda t, exp: 1 - t,
    "t": lambda t, exp: t,
    "1/2": lambda t, exp: (0 * t + 1) / 2,
}


def by_enumeration(setting, alpha):
    """Every active set, every order, and every way for the arrivals to fall between the times of equality."""

    def margin(t, A, i):
        return real(Fraction(setting.y[i])) - alpha(mpmath.mpf(t), mpmath.exp) * real(Fraction(setting.b(A, i)))

    times = {0, 1}
    for A in filter(setting.independent, subsets(setting.N)):
        for i in set(setting.N) - A:
            if setting.independent(A | {i}) and margin(0, A, i) * margin(1, A, i) < 0:
                times.add(mpmath.findroot(lambda t, A=A, i=i: margin(t, A, i), (0, 1), solver="anderson"))
    times = sorted(map(mpmath.mpf, times))
    selection = dict.fromkeys(setting.N, 0)
    for chance, active in setting.D:
        for slots in combinations_with_replacement(range(len(times) - 1), len(active)):
            volume = prod((times[s + 1] - times[s]) ** k / factorial(k) for s, k in Counter(slots).items())
            for order in permutations(active):
                A = frozenset()
                for i, s in zip(order, slots):
                    if setting.independent(A | {i}) and margin((times[s] + times[s + 1]) / 2, A, i) > 0:
                        A |= {i}
                        selection[i] += real(Fraction(chance)) * volume
    return selection


@pytest.mark.parametrize("name", ALPHAS)
@pytest.mark.parametrize("instance", [Instance(RANK_ONE, y=[20, 3, 1]), TRIANGLE], ids=["rank 1", "triangle"])
def test_a_planted_alpha_gives_its_own_figures_and_runs(name, instance, monkeypatch):
    monkeypatch.setattr(threshold, "alpha_at", lambda t: ALPHAS[name](t, exp))
    result = evaluate(instance, "threshold", "random")
    with mpmath.workdps(50):
        for i, expected in by_enumeration(Setting(instance), ALPHAS[name]).items():
            assert_encloses(result.selection[i], expected)
    assert_runs_agree(result)


@pytest.mark.parametrize("alpha", [TIME * TIME, TIME + exp(TIME), TIME * exp(TIME), 1 - exp(TIME)])
def test_an_alpha_that_cannot_be_solved_or_is_negative_is_refused(alpha):
    with pytest.raises(ValueError, match="alpha"):
        schedule_of(alpha)


@pytest.mark.parametrize("arrival", ["fixed", "random", "worst"])
def test_a_magician_with_q_equal_to_alpha_is_halving(arrival, monkeypatch):
    monkeypatch.setattr(magician, "r_times_q", lambda alpha, r: [alpha * r_j for r_j in r])
    result = evaluate(RANK_ONE, "magician", arrival)
    assert result.selection == exact_selection(result)
    assert result.value == evaluate(RANK_ONE, "halving", arrival).value < Fraction(1, 2)


def test_the_best_alpha_is_that_of_the_planted_magician(monkeypatch):
    """To serve the fullest outcomes first is worse."""
    papers = evaluate("uniform:2,5", "magician", alpha="best").alpha
    emptiest_first = magician.r_times_q
    monkeypatch.setattr(magician, "r_times_q", lambda alpha, r: emptiest_first(alpha, r[::-1])[::-1])
    result = evaluate("uniform:2,5", "magician", alpha="best")
    assert result.value == result.alpha < papers
    assert result.selection == exact_selection(result)
    assert evaluate("uniform:2,5", "magician", alpha=result.alpha + Fraction(1, 10**20)).value < result.alpha


@pytest.mark.parametrize("arrival", ["fixed", "random", "forward-backward"])
def test_merged_states_follow_a_planted_greedy(arrival, monkeypatch):
    monkeypatch.setattr(Greedy, "accept_feasible", lambda self, i: Fraction(i, 3))
    instance = Instance("uniform:2,4")

    def rule(arrived, selected, i):
        return Fraction(int(i) - 1, 3) if len(selected) < 2 else 0

    result = evaluate(instance, "greedy", arrival)
    assert result.selection == evaluate(instance, rule, arrival).selection
    assert_runs_agree(result)


def test_a_planted_rule_on_values_is_evaluated_and_run_on_them(monkeypatch):
    """It takes only low values, so that nothing it selects is active."""
    monkeypatch.setattr(KleinbergWeinberg, "accept_value", lambda self, arrived, A, i, v_i: not A and v_i < 2)
    instance = Instance(kind="uniform", rank=1, values=[[[0, "1/2"], [4, "1/2"]], [[1, "1/2"], [3, "1/2"]]])
    result = evaluate(instance, "kleinberg-weinberg")
    selection = Counter()
    for chance, values in literal.draws(instance):
        run = result.scheme.start(seed=0)
        selection.update({i: chance for i, value in values.items() if run.offer_value(i, value)})
    assert result.selection == selection == {"1": Fraction(1, 2), "2": Fraction(1, 4)}
    assert result.expected_value == Fraction(1, 4)
    assert result.value == 0
