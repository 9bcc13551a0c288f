"""Section 1.1: what a scheme is, the ex-ante relaxation, and the first example in rank 1."""

from dataclasses import replace
from fractions import Fraction
from itertools import permutations
from math import prod

from exact_ocrs import Instance, evaluate, solve
from exact_ocrs.testing import at_least, at_most
from exact_ocrs.testing.definitions import subsets
from exact_ocrs.testing.domains import ANY_DISTRIBUTIONS, FAMILIES, RANK_ONE
from proofs import running
from proofs.statements import paper
from proofs.tight import equal_elements, rare_then_sure, sure_then_rare, with_examples

# Every coin of a run is walked, in every order under `random`, so these stay small.
RUNNABLE = replace(FAMILIES, every=None, sample_sizes=(4, 5), draws=(25, 150))
RUNNABLE_IN_EVERY_ORDER = replace(FAMILIES, every=None, sample_sizes=(4, 4), draws=(10, 60))
RUNNABLE_RANK_ONE = replace(RANK_ONE, sizes=(3, 4), sample_sizes=(5, 6), draws=(25, 150))
# Here the best scheme refuses some elements outright, though they would fit.
REFUSES_AT_TIMES = Instance("uniform:2,5")
PROPHET_INSTANCES = with_examples(ANY_DISTRIBUTIONS, sure_then_rare(), rare_then_sure())


def require_the_three_properties(instance, arrival):
    solution = solve(instance, arrival)
    selection = dict.fromkeys(instance.elements, Fraction(0))
    # Even a set that is never the active one must be answered feasibly.
    for active in subsets(instance.elements):
        probability = prod(x if i in active else 1 - x for i, x in instance.x.items())
        for selected, chance in running.selected_sets(solution.scheme, active).items():
            assert selected.issubset(active)
            assert instance.constraint.is_feasible(selected)
            for i in selected:
                selection[i] += probability * chance
    for i, x in instance.x.items():
        at_least(selection[i], solution.value * x)
    assert selection == solution.selection


@paper.checks("Definition 1.2", over=with_examples(RUNNABLE, sure_then_rare(), REFUSES_AT_TIMES))
def test_the_best_ocrs_has_the_three_properties_when_it_runs(instance):
    """In the given order, it selects a feasible set of active elements, and each i with probability c x_i or more."""
    require_the_three_properties(instance, "fixed")


@paper.checks("Definition 1.2", over=with_examples(RUNNABLE_IN_EVERY_ORDER, sure_then_rare(), equal_elements(3)))
def test_the_best_rcrs_has_the_three_properties_when_it_runs(instance):
    """The same holds in random order, where the probability is over the order too."""
    require_the_three_properties(instance, "random")


@paper.checks("Definition 1.2", over=with_examples(RUNNABLE, sure_then_rare()))
def test_the_best_offline_crs_has_the_three_properties_when_it_runs(instance):
    """The same holds for the scheme that sees the whole active set."""
    require_the_three_properties(instance, "offline")


@paper.checks("Equation (1)", over=PROPHET_INSTANCES)
def test_the_relaxation_bounds_the_prophet(instance):
    """The best online algorithm earns at most what the prophet does, and the prophet at most the value of (1)."""
    result = evaluate(instance, "greedy")
    at_most(result.best_online, result.prophet)
    at_most(result.prophet, result.ex_ante)


@paper.checks("Section 1.1, OCRS to prophet", over=PROPHET_INSTANCES)
def test_a_c_selectable_scheme_earns_c_times_the_relaxation(instance):
    """Run on the optimum x of (1), a c-selectable scheme earns c times (1) or more, in a fixed or a random order."""
    in_order = evaluate(instance, "optimal", "fixed")
    at_least(in_order.expected_value, solve(instance, "fixed").value * in_order.ex_ante)
    shuffled = evaluate(instance, "optimal", "random")
    at_least(shuffled.expected_value, solve(instance, "random").value * shuffled.ex_ante)


@paper.checks("Section 1.1, halving", over=with_examples(RUNNABLE_RANK_ONE, sure_then_rare()))
def test_halving_is_a_quarter_selectable(instance):
    """It selects i with probability at most x_i / 2, so nothing at least half the time, so i at least x_i / 4."""
    selection = running.selection(evaluate(instance, "halving").scheme, instance)
    at_least(1 - sum(selection.values()), "1/2")
    for i, x in instance.x.items():
        at_most(selection[i], x / 2)
        at_least(selection[i], x / 4)


@paper.checks(
    "Section 1.1, halving",
    over=with_examples(replace(RANK_ONE, every=None, sample_sizes=(4, 5), draws=(10, 40)), rare_then_sure()),
)
def test_halving_is_a_quarter_selectable_in_its_worst_order(instance):
    """The least selectability over all orders, each taken on its own, is at least 1/4."""
    orders = permutations(instance.elements)
    least = min(evaluate(Instance(instance, order=order), "halving").value for order in orders)
    assert evaluate(instance, "halving", "worst").value == least
    at_least(least, "1/4")
