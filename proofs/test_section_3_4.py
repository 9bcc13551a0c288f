"""Section 3.4: 1 - 1/e of the ex-ante relaxation, in random order. Lemma 3.11 is repaired by a positive part."""

from dataclasses import replace
from fractions import Fraction
from itertools import product

from flint import arb
from hypothesis import given, settings

from exact_ocrs import evaluate
from exact_ocrs.testing import about_equal, at_least, at_most, false_twin
from exact_ocrs.testing.definitions import subsets
from exact_ocrs.testing.domains import TINY_MATROIDS
from proofs import timed
from proofs.model import setting_of
from proofs.running import selected_sets
from proofs.section_3_cases import BINDING, MATROIDS
from proofs.statements import paper
from proofs.tight import equal_elements, with_examples
from proofs.timed import TOLERANCE, ball, in_time, precisely

# Listing every run is costly, so these cases are small.
TIMED = with_examples(replace(TINY_MATROIDS, sizes=(4, 4), sample_sizes=(4, 4), draws=(25, 100)), *BINDING)
# Near t = 0, conditioning on an arrival at t changes little, so the steps are nearly tight.
TIMES = (Fraction(1, 50), Fraction(1, 2), Fraction(9, 10))
# How near to each end of a slot the running scheme is tried.
HAIR = Fraction(1, 10**30)


def one_minus_one_over_e():
    return 1 - arb(-1).exp()


def is_surely_less(left, right):
    return bool(left < right - ball(TOLERANCE))


def binds(instance):
    """Whether some run refuses an element for its price, which a later arrival would have paid."""
    algorithm = in_time(instance)
    last = len(algorithm.slots) - 1
    for _, v in algorithm.setting.D:
        for run in algorithm.runs(v):
            for A, i, slot in zip(run.accepted, run.order, run.slots):
                if algorithm.selects(A, i, last) and not algorithm.selects(A, i, slot):
                    return True
    return False


@precisely
def test_thresholds_bind_in_the_cases_of_this_section():
    """Otherwise the algorithm is greedy, and the checks below say nothing of alpha(t)."""
    sampled = []

    @settings(max_examples=40, derandomize=True, database=None, deadline=None)
    @given(TIMED.strategy(4))
    def draw(instance):
        sampled.append(instance)

    draw()
    assert all(map(binds, BINDING))
    assert sum(map(binds, TIMED.every(4))) >= 10
    assert sum(map(binds, sampled)) >= 4


def binary_fraction(time):
    """The time, rounded by far less than `HAIR`, as a running scheme draws it."""
    scaled = (time * 2**128).mid().floor()
    return Fraction(int(scaled.unique_fmpz()), 2**128)


def replay(scheme, algorithm, run, *, is_early):
    """The running scheme must surely decide as the run does, with the arrivals at one end of their slots.

    The elements that are not active come first if the others are early, and else last.
    """
    idle = [i for i in algorithm.setting.N if i not in run.order]
    if is_early:
        order = [*idle, *run.order]
        times = [arb(0)] * len(idle) + [algorithm.cuts[slot] + ball(HAIR) for slot in run.slots]
    else:
        order = [*run.order, *idle]
        times = [algorithm.cuts[slot + 1] - ball(HAIR) for slot in run.slots] + [1 - ball(HAIR)] * len(idle)
    law = selected_sets(scheme, run.order, order, [binary_fraction(time) for time in times])
    assert law == {run.accepted[-1]: 1}, f"the scheme departs from {run}"


def runs_with_every_decision(algorithm):
    """Enough runs for each element to meet each accepted set in each slot, where it ever does."""
    seen = set()
    for _, v in reversed(algorithm.setting.D):
        for run in algorithm.runs(v):
            decisions = set(zip(run.accepted, run.order, run.slots))
            if not decisions <= seen:
                seen |= decisions
                yield run


@paper.checks("Theorem 3.8", over=with_examples(TIMED, equal_elements(6)))
@precisely
def test_the_running_scheme_is_the_papers_and_earns_one_minus_one_over_e(instance):
    """The scheme makes each decision as the paper's rule does, and that earns 1 - 1/e of the relaxation."""
    algorithm = in_time(instance)
    result = evaluate(instance, "threshold", "random", digits=45)
    for run in runs_with_every_decision(algorithm):
        replay(result.scheme, algorithm, run, is_early=True)
        replay(result.scheme, algorithm, run, is_early=False)
    about_equal(result.expected_value, algorithm.Alg, tolerance=TOLERANCE)

    ex_ante = algorithm.setting.ex_ante
    # Six equal elements refute 2/3. A bound that is 5% better would need seven, with seven times the runs.
    at_least(algorithm.Alg, one_minus_one_over_e() * ball(ex_ante), twin=Fraction(2, 3) * ex_ante)


@paper.checks("Theorem 3.8", over=with_examples(replace(MATROIDS, sizes=(4, 5)), *BINDING, equal_elements(12)))
def test_the_engine_finds_one_minus_one_over_e_on_larger_matroids(instance):
    """The evaluated ratio is at least 1 - 1/e, decided with no tolerance."""
    result = evaluate(instance, "threshold", "random")
    if result.ex_ante:
        at_least(result.ratio, "1-1/e")


def revenue_formula(algorithm):
    """Minus the integral of alpha r'."""
    pieces = [timed.ALPHA.integral_with(r.derivative(), start, stop) for r, start, stop in algorithm.residual()]
    return -sum(pieces)


def utility_bound(algorithm):
    """The integral of (1 - alpha) r."""
    return sum(timed.integral(*piece) - timed.ALPHA.integral_with(*piece) for piece in algorithm.residual())


@paper.checks("Theorem 3.8", over=TIMED)
@precisely
def test_the_two_bounds_add_up_to_one_minus_one_over_e(instance):
    """The value is revenue plus utility, and the bounds on those two add up to (1 - 1/e) r(0)."""
    algorithm = in_time(instance)
    about_equal(algorithm.Alg, algorithm.Revenue + algorithm.Utility, tolerance=TOLERANCE)
    bound = revenue_formula(algorithm) + utility_bound(algorithm)
    about_equal(bound, one_minus_one_over_e() * ball(algorithm.setting.ex_ante), tolerance=TOLERANCE)


@paper.checks("Claim 3.9", over=TIMED)
@precisely
def test_the_revenue_is_alpha_times_the_fall_of_the_residual(instance):
    """The expected revenue is minus the integral of alpha(t) r'(t)."""
    algorithm = in_time(instance)
    about_equal(algorithm.Revenue, revenue_formula(algorithm), tolerance=TOLERANCE)


@paper.checks("Lemma 3.10", over=with_examples(TIMED, equal_elements(6)))
@precisely
def test_the_utility_covers_the_integral_of_the_residual(instance):
    """The expected utility is at least the integral of (1 - alpha(t)) r(t)."""
    algorithm = in_time(instance)
    bound = utility_bound(algorithm)
    # The bound is met only in the limit of many elements. Six come within 10%, and more have too many runs.
    at_least(algorithm.Utility, bound, twin=bound * ball(Fraction(11, 10)), tolerance=TOLERANCE)


def distance(chances, others):
    """The sum of the differences between two laws."""
    return sum(abs(chances.get(A, arb(0)) - others.get(A, arb(0))) for A in {*chances, *others})


@paper.checks("Equation (6)", over=TIMED)
@precisely
def test_the_accepted_set_is_independent_of_the_value_that_arrives(instance):
    """Given that i arrives at t, and the other values, A_t has the same law whether or not i is active."""
    algorithm = in_time(instance)
    for t, (_, v) in product(TIMES, algorithm.setting.D):
        for i in v:
            if_idle = algorithm.at(t, algorithm.law(v - {i}, i))
            if_active = algorithm.at(t, algorithm.law(v, i))
            about_equal(distance(if_active, if_idle), 0, tolerance=TOLERANCE)
            at_any_time = algorithm.at(t, algorithm.law(v, None))
            false_twin("so too without the conditioning", not is_surely_less(0, distance(at_any_time, if_idle)))


def surplus(algorithm, t, v, i, law):
    """E[(v_i - alpha(t) b_i(A_t))+ 1(i is not in the span of A_t)]."""
    total = arb(0)
    for A, probability in algorithm.at(t, law).items():
        if not algorithm.setting.spans(A, i):
            total += probability * algorithm.margin(t, A, v, i).max(0)
    return total


def utility_of(algorithm, t, i):
    """E[u_i | i arrives at t]. One v gives both i's value and the accepted set."""
    return sum(ball(chance) * surplus(algorithm, t, v, i, algorithm.law(v, i)) for chance, v in algorithm.setting.D)


@paper.checks("Equation (6)", over=TIMED)
@precisely
def test_v_hat_may_stand_for_the_value_that_arrives(instance):
    """The utility of an element that arrives at t is unchanged if an independent v-hat gives its value."""
    algorithm = in_time(instance)
    s = algorithm.setting
    for t, i in product(TIMES, s.N):
        law = algorithm.mean_law(i)
        with_v_hat = sum(ball(chance) * surplus(algorithm, t, v_hat, i, law) for chance, v_hat in s.D_hat)
        about_equal(utility_of(algorithm, t, i), with_v_hat, tolerance=TOLERANCE)


def mean_term(algorithm, t, i, arriving, *, positive_part):
    """The term of Lemma 3.11, for a random v and v-hat."""
    law = algorithm.mean_law(arriving)
    total = arb(0)
    for chance, v_hat in algorithm.setting.D_hat:
        total += ball(chance) * algorithm.term(t, v_hat, i, law, positive_part=positive_part)
    return total


@paper.checks("Equation (7)", over=TIMED)
@precisely
def test_an_elements_utility_covers_its_unconditioned_term(instance):
    """(7) holds as printed, by way of the positive part."""
    algorithm = in_time(instance)
    for t, i in product(TIMES, algorithm.setting.N):
        utility = utility_of(algorithm, t, i)
        conditioned = mean_term(algorithm, t, i, i, positive_part=True)
        unconditioned = mean_term(algorithm, t, i, None, positive_part=True)
        as_printed = mean_term(algorithm, t, i, None, positive_part=False)
        at_least(utility, conditioned, tolerance=TOLERANCE)
        at_least(conditioned, unconditioned, tolerance=TOLERANCE)
        at_least(utility, as_printed, tolerance=TOLERANCE)


@paper.checks("Lemma 3.10", over=TIMED)
@precisely
def test_the_terms_add_up_to_a_share_of_the_residual(instance):
    """At each time, the right sides of (7) add up to at least (1 - alpha(t)) r(t)."""
    algorithm = in_time(instance)
    s = algorithm.setting
    for t in TIMES:
        total = sum(mean_term(algorithm, t, i, None, positive_part=False) for i in s.N)
        chances = algorithm.at(t, algorithm.mean_law(None))
        residual = sum(probability * ball(s.mean_R(A)) for A, probability in chances.items())
        at_least(total, (1 - timed.ALPHA.at(ball(t))) * residual, tolerance=TOLERANCE)


@paper.checks("Lemma 3.11", over=TIMED)
@precisely
def test_with_the_positive_part_the_conditioning_can_be_dropped(instance):
    """For fixed v and v-hat, fixing i's arrival at t cannot lower the term, if its positive part is taken."""
    algorithm = in_time(instance)
    s = algorithm.setting
    for t, (_, v), (_, v_hat) in product(TIMES, s.D, s.D_hat):
        # The two sides are the same sum unless i is active, and both are 0 unless v-hat has it.
        for i in v & v_hat:
            laws = (algorithm.law(v, i), algorithm.law(v, None))
            left, right = (algorithm.term(t, v_hat, i, law, positive_part=True) for law in laws)
            at_least(left, right, tolerance=TOLERANCE)
            left, right = (algorithm.term(t, v_hat, i, law, positive_part=False) for law in laws)
            false_twin("as printed, without the positive part", not is_surely_less(left, right))


@paper.checks("Claim 3.12", over=MATROIDS)
def test_base_prices_are_balanced(instance):
    """The base prices of a set that extends A add up to at most the remaining value, for each v-hat and on average.

    Prices are not negative, so it is enough to extend A to a basis.
    """
    s = setting_of(instance)
    for basis in instance.constraint.maximal_sets():
        for A in subsets(basis):
            S = basis - A
            for _, v_hat in s.D_hat:
                at_most(sum(s.price(A, i, v_hat) for i in S), s.R(A, v_hat))
            at_most(sum(s.b(A, i) for i in S), s.mean_R(A))
