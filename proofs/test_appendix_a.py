"""Appendix A: the two schemes for rank 1, as they run. Their algebra is in test_appendix_a_symbolic.py."""

from dataclasses import replace
from fractions import Fraction

from flint import acb, arb, ctx, fmpq

from exact_ocrs import Instance, evaluate, verify
from exact_ocrs.testing import about_equal, at_least, at_most
from exact_ocrs.testing.domains import RANK_ONE
from proofs import running
from proofs.statements import paper
from proofs.tight import equal_elements, sure_then_rare, with_examples

ALPHA = Fraction(1, 2)
BITS = 160
# A running coin is a rational number just below exp(-t x), and an integral is known only within a ball.
TOLERANCE = "1e-25"
# Every coin of a run is walked, so these stay small.
RUNNABLE = with_examples(
    replace(RANK_ONE, sizes=(3, 4), sample_sizes=(5, 6), draws=(20, 100)), sure_then_rare(), equal_elements(4)
)


def ball(number):
    return arb(fmpq(number.numerator, number.denominator))


def arrival_times(n):
    """Two lists of times: late ones that end at 1, and early ones that start at 0."""
    late = [1 - Fraction(k, 16) for k in reversed(range(n))]
    early = [Fraction(k, 16) for k in range(n)]
    return late, early


def coin(t, x):
    """The probability of considering an element at time t, in Theorem A.2."""
    return (-t * x).exp()


def considered_by_equation_9(x_i, others):
    """The integral (9), rigorously, with each factor of Pr[reach t] as an integral of its own."""

    def integrand(t, _):
        reached = acb(1)
        for x_j in others:
            considered_before = acb.integral(lambda a, _, x_j=x_j: coin(a, x_j), 0, t)
            reached *= 1 - x_j * considered_before
        return coin(t, x_i) * reached

    return acb.integral(integrand, 0, 1, rel_tol=1e-30).real


@paper.checks("Theorem A.1", over=RUNNABLE)
def test_the_magician_is_half_selectable_when_it_runs(instance):
    """It never selects two elements, and it selects each i with probability x_i / 2 or more."""
    scheme = evaluate(instance, "magician").scheme
    selection = dict.fromkeys(instance.elements, Fraction(0))
    for (active, selected), probability in running.active_and_selected(scheme, instance).items():
        assert selected.issubset(active)
        at_most(len(selected), 1)
        for i in selected:
            selection[i] += probability
    for i, x in instance.x.items():
        at_least(selection[i], x / 2)


@paper.checks("Equation (8)", over=RUNNABLE)
def test_the_running_magician_follows_the_recurrence(instance):
    """It reaches i with r_i = 1 - alpha (the sum of the earlier x) >= alpha, and then q_i = alpha / r_i."""
    scheme = evaluate(instance, "magician").scheme
    selection = running.selection(scheme, instance)
    for k, i in enumerate(instance.order):
        earlier = instance.order[:k]
        r = 1 - sum(selection[j] for j in earlier)
        assert r == 1 - ALPHA * sum(instance.x[j] for j in earlier)
        at_least(r, ALPHA)
        if instance.x[i]:
            # Alone, it is sure to be reached.
            q = running.selected_sets(scheme, [i]).get(frozenset([i]), 0)
            assert r * q == ALPHA


@paper.checks("Theorem A.2", "Equation (9)", over=replace(RUNNABLE, sample_sizes=(4, 5), draws=(15, 100)))
def test_the_running_scheme_has_the_integrand_of_equation_9(instance):
    """Given the times, i is selected if it is active, wins its coin of exp(-t x_i), and no earlier element did both."""
    scheme = evaluate(instance, "exponential", "random").scheme
    for times in arrival_times(len(instance.elements)):
        selection = running.selection(scheme, instance, instance.order, times)
        with ctx.workprec(BITS):
            reached = arb(1)
            for i, t in zip(instance.order, times):
                x = ball(instance.x[i])
                claims = x * coin(ball(t), x)
                about_equal(selection[i], reached * claims, tolerance=TOLERANCE)
                reached *= 1 - claims


@paper.checks_each(
    "Theorem A.2", "Equation (9)", cases=[["1/2", "1/2"], ["1/6", "1/3", "1/4"], ["1/100", "9/10"], ["1/10", "1/5"]]
)
def test_the_integral_of_that_rule_is_at_least_one_minus_one_over_e(x):
    """Over all times, that rule considers each element with probability (1 - exp(-s))/s, where s is the sum of x."""
    instance = Instance(kind="uniform", rank=1, x=x)
    reported = evaluate(instance, "exponential", "random").selection
    with ctx.workprec(BITS):
        s = ball(sum(instance.x.values()))
        for i, x_i in instance.x.items():
            others = [ball(x_j) for j, x_j in instance.x.items() if j != i]
            considered = considered_by_equation_9(ball(x_i), others)
            at_least(considered, "1-1/e", tolerance=TOLERANCE)
            about_equal(considered, (1 - (-s).exp()) / s, tolerance=TOLERANCE)
            about_equal(reported[i], ball(x_i) * considered, tolerance=TOLERANCE)


@paper.checks("Theorem A.2", over=with_examples(replace(RANK_ONE, sizes=(3, 4)), equal_elements(4)))
def test_the_exponential_scheme_gives_one_minus_one_over_e(instance):
    """It is (1 - 1/e)-selectable. The checker confirms that with no tolerance, even where the two are equal."""
    verification = verify(instance, "random", algorithm="exponential", at_least="1-1/e")
    assert verification
    at_least(verification.value, "1-1/e", tolerance=TOLERANCE)
