"""The fast passes over a state graph, each against the recurrence in fractions, and the finish that they serve."""

import random
from collections import defaultdict
from fractions import Fraction
from functools import cache

import numpy as np
import pytest

from exact_ocrs import Instance, solve
from exact_ocrs.errors import LimitError
from exact_ocrs.limits import Budget
from exact_ocrs.models import MODELS
from exact_ocrs.optimum import newton, solver, ties
from exact_ocrs.optimum.coins import toss_fewer
from exact_ocrs.optimum.kinks import Kinks
from exact_ocrs.states import estimates, layers, recurrence
from exact_ocrs.states.recurrence import Recurrence
from tests.support import certified, generic

SURE = {"kind": "uniform", "rank": 3, "x": ["1", "1/3", "1/7", "1/2", "1e-400", "1/2"]}
CASES = {
    "fixed": (lambda: generic("complete:5"), "fixed"),
    "two orders": (lambda: generic("wheel:4"), "forward-backward"),
    "sums": (lambda: generic("complete:4"), "random"),
    "twins": (lambda: Instance("uniform:3,9"), "random"),
    "minors": (lambda: Instance("hat:4"), "random"),
    "prefixes": (lambda: generic("uniform:2,4"), "unknown"),
    "extreme x": (lambda: Instance(SURE), "random"),
}


@cache
def graph_of(case):
    make, arrival = CASES[case]
    problem = make()._problem
    model = MODELS[arrival]
    return model.states(problem, model.useful_symmetry(problem, Budget()), Budget()).graph


@pytest.fixture(params=CASES)
def passes(request, monkeypatch):
    """A small graph, treated as if it were a large one."""
    monkeypatch.setattr(layers, "_LAYER_SIZE", 16)
    monkeypatch.setattr(layers, "_TABLES_FROM", 8)
    monkeypatch.setattr(estimates, "_MOST_NUMBERS", 200)
    monkeypatch.setattr(estimates, "_NUMBERS_IN_CACHE", 20)
    for name in "_FLOATS_FROM", "_THIN", "_WIDE":
        monkeypatch.setattr(recurrence, name, 0)
    monkeypatch.setattr(recurrence, "_MOST_PRIMES", 100)
    return Recurrence(graph_of(request.param))


def literal_gains(passes, z):
    """Each move's gain, in the order of the layers, and the best weight."""
    graph = passes.layers.graph
    moves_of = defaultdict(list)
    for move in graph.moves():
        moves_of[move.state].append(move)

    def gain(move):
        return z[move.row] + graph.x[move.row] * (value(move.take) - value(move.skip))

    @cache
    def value(node):
        if node in graph.sums:
            return sum(map(value, graph.sums[node]))
        moves = moves_of[node]
        total = sum(move.multiplicity * (value(move.skip) + max(0, gain(move))) for move in moves)
        return Fraction(total, sum(move.multiplicity for move in moves) or 1)

    in_order = sorted(graph.moves(), key=lambda move: passes.layers.place[move.state])
    return [gain(move) for move in in_order], sum(share * value(root) for share, root in graph.roots)


def some_weights(passes):
    """Plain ones, ones with zeros, and ones that put a move at a tie, or nearer to it than floats can see."""
    rng = random.Random(0)
    plain = [rng.randrange(1, 100) for _ in passes.sizes]
    yield plain
    yield [weight * (row % 2) for row, weight in enumerate(plain)]
    gains, _ = literal_gains(passes, plain)
    # The row of the first move of a run does not come up again, so its weight moves that gain and no later one.
    tied = [Fraction(weight) for weight in plain]
    tied[passes.layers.row[-1]] -= gains[-1]
    unit = gains[-1].denominator * 10**40
    for nudge in -1, 0, 1:
        z = [max(0, int(weight * unit)) for weight in tied]
        z[passes.layers.row[-1]] = max(0, z[passes.layers.row[-1]] + nudge)
        yield z


def test_signs_and_weights_are_those_of_the_recurrence(passes):
    for z in some_weights(passes):
        gains, weight = literal_gains(passes, z)
        signs = [(gain > 0) - (gain < 0) for gain in gains]
        best = passes.best(z)
        assert (best.weight, best.signs.tolist()) == (weight, signs)
        assert passes.signs(z).tolist() == signs
        chances = passes.exact(z)
        assert sum(z[row] * size * chances[row] for row, size in enumerate(passes.sizes)) == weight


def test_the_plain_loop_on_a_thin_graph_follows_the_recurrence():
    passes = Recurrence(graph_of("two orders"))
    for z in some_weights(passes):
        gains, weight = literal_gains(passes, z)
        best = passes.best(z)
        assert (best.weight, best.signs.tolist()) == (weight, [(gain > 0) - (gain < 0) for gain in gains])
    assert "layers" not in vars(passes.layers)


def test_gains_in_floating_point_keep_within_their_bound(passes):
    for z in some_weights(passes):
        heaviest = max(z) or 1
        gains, _ = literal_gains(passes, z)
        with np.errstate(under="ignore"):
            rounded = passes.estimates.gains(np.array([weight / heaviest for weight in z]))
        worst = max(abs(Fraction(near) - gain / heaviest) for near, gain in zip(rounded.tolist(), gains))
        assert worst <= passes.estimates.error() < 1e-9


@pytest.mark.parametrize("sign", [1, -1])
def test_remainders_give_the_masses_that_long_integers_give(passes, sign, monkeypatch):
    policy = np.random.default_rng(0).random(passes.work) < 0.7
    start = {node: sign * mass for node, mass in passes.start().items()}
    states = np.unique(passes.layers.state)
    assert passes._remainders is not None
    found = [passes.follow(policy, start, states) for _ in range(2)]
    monkeypatch.setattr(passes, "_remainders", None)
    willing, masses = passes.follow(policy, start, states)
    for by_remainders in found:
        assert [part.tolist() for part in by_remainders] == [willing.tolist(), masses.tolist()]


def test_slopes_give_back_the_gains_and_chances_the_weight(passes):
    z = np.random.default_rng(0).random(len(passes.sizes))
    with np.errstate(under="ignore"):
        gains = passes.estimates.gains(z)
        policy = (gains > 0).astype(np.float32)
        for moves in np.arange(passes.work), np.arange(0, passes.work // 2, 7):
            assert passes.estimates.slopes(policy, moves) @ z == pytest.approx(gains[moves], abs=1e-4)
        assert passes.estimates.chances(policy) @ (z * passes.sizes) == pytest.approx(passes.estimates.weight())


def test_the_least_point_lies_on_the_kink():
    # Along (t, -t) this is -t + 3 max(0, t - 1/4).
    kinks = Kinks(np.array([-1.0, 0]), np.array([3.0]), np.array([-0.25]), np.array([[1.0, 0]]))
    least = kinks.least(np.full(2, 1e-3), blur=0.1)
    assert least.step == pytest.approx([0.25, -0.25], abs=0.01)
    assert least.is_met[0]
    assert least.shares[0] == pytest.approx(1 / 3, abs=0.01)


def test_fewer_coins_keep_every_chance():
    passes = Recurrence(graph_of("fixed"))
    policy = np.full(passes.work, 0.5, np.float32)
    before = passes.estimates.chances(policy)
    tossed = toss_fewer(passes, policy, np.arange(passes.work), Budget())
    assert len(tossed) < 0.7 * passes.work
    assert passes.estimates.chances(policy) == pytest.approx(before, abs=1e-5)


SLACK = {"kind": "partition", "sets": [[1, 2, 3], [4, 5]], "capacities": 1, "x": ["1/3", "1/3", "1/3", "1/9", "1/7"]}


@pytest.mark.parametrize("arrival", ["fixed", "random", "forward-backward"])
@pytest.mark.parametrize("source", ["complete:4", "wheel:4", "hat:3", "uniform:2,6", SLACK, SURE], ids=str)
def test_newtons_method_ends_at_the_same_certified_value(source, arrival, monkeypatch):
    value = solve(source, arrival).value
    monkeypatch.setattr(solver, "_suits_flow", lambda _: False)
    monkeypatch.setattr(solver, "_NEWTON_FROM", 0)
    assert certified(solve(source, arrival)).value == value


@pytest.mark.parametrize(("name", "arrival"), [("complete:8", "fixed"), ("complete:5", "random")])
def test_a_large_graph_needs_neither_the_guide_nor_a_whole_exact_pass(name, arrival, monkeypatch):
    monkeypatch.setattr(solver, "guess_of_guide", None)
    monkeypatch.setattr(Recurrence, "best", None)
    assert isinstance(certified(solve(generic(name), arrival)).value, Fraction)


def test_elements_of_dual_weight_zero_do_not_fill_the_certificate_with_decisions():
    instance = generic("complete:5")
    rare = Instance(instance, x=[x / 50 if k < 5 else x for k, x in enumerate(instance.x.values())])
    solution = certified(solve(rare, "random"))
    (rule,) = solution.certificate["scheme"]
    assert 0 in solution.y.values()
    assert "y" in rule
    assert len(rule["decisions"]) < 500


def test_a_poor_guess_is_corrected_and_never_trusted():
    passes = Recurrence(graph_of("fixed"))
    z = np.full(len(passes.sizes), 1 / len(passes.sizes))
    gains = passes.estimates.gains(z).copy()
    guess = ties.Guess(z, gains, gains > 0, np.zeros(passes.work, bool))
    flow = ties.settle_ties(passes, guess, 400, Budget())
    assert flow.upper == min(flow.chances) == solve(generic("complete:5")).value


def test_weights_found_before_the_budget_ends_give_the_bounds(monkeypatch):
    def stop(*arguments):
        raise LimitError("out of time")

    instance = generic("complete:8")
    value = solve(instance).value
    monkeypatch.setattr(newton.Newton, "_guess_from", stop)
    with pytest.raises(LimitError) as stopped:
        solve(instance)
    bounds = certified(stopped.value.result).value
    assert bounds.lower <= value <= bounds.upper < value + Fraction(1, 10**6)
