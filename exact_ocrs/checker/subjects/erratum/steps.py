"""The steps of the paper that can be refuted. Each function gives bounds on the left side minus the right."""

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from ...algorithms.threshold import BasePrices, alpha_at, at_constant_alpha, in_continuous_time
from ...core.problem import Problem, support
from ...core.rationals import Interval, total
from ...core.reals import enclose
from ...core.sets import members
from ...errors import require
from ...evaluation.domains import uniform_rank
from ...evaluation.walks import Walk
from ...models import fixed, random
from ...models._model import Model
from .witness import Witness

_ALPHA = Fraction(1, 2)
_DIGITS = 60


class PrintedStep(NamedTuple):
    """`alpha` is empty where the step has none, and `is_priced` says that it depends on the decomposition."""

    description: str
    difference: Callable[[Problem, Witness], Interval]
    is_equation: bool = True
    model: Model = fixed.MODEL
    witness_keys: str = ""
    alpha: str = "1/2"
    is_priced: bool = True
    needs_values: bool = True


class _InOrder:
    """Expectations for the threshold algorithm with alpha = 1/2, in the instance's order."""

    def __init__(self, problem: Problem) -> None:
        prices = BasePrices(problem, problem.y)
        step = at_constant_alpha(prices, _ALPHA)
        walk = Walk(problem, step, by_span=True)
        order = problem.constraint.order
        after = [walk.run(order[:count]) for count in range(problem.n + 1)]

        self.value = after[-1].value
        self.revenue = Fraction(0)
        # The sum over all i of (v_i - T_i)+.
        self.surplus = Fraction(0)
        for i, before in zip(order, after):
            for (arrived, flat), mass in before.masses.items():
                threshold = _ALPHA * prices.price(flat, i)
                chance, _ = step(arrived, flat, i)
                self.revenue += mass * chance * threshold
                self.surplus += mass * problem.x[i] * max(Fraction(0), problem.y[i] - threshold)

        before_last = after[max(0, problem.n - 1)].masses
        # R(A_(n-1), v-hat).
        self.remaining = total(mass * prices.remaining(flat) for (_, flat), mass in before_last.items())


def _exactly(difference: Fraction) -> Interval:
    return difference, difference


def _utility(problem: Problem, witness: Witness) -> Interval:
    run = _InOrder(problem)
    utility = run.value - run.revenue
    return _exactly(utility - run.surplus)


def _residual(problem: Problem, witness: Witness) -> Interval:
    run = _InOrder(problem)
    return _exactly(run.revenue - _ALPHA * (problem.ex_ante - run.remaining))


def _bernoulli_value(problem: Problem, witness: Witness) -> Interval:
    return _exactly(_InOrder(problem).value - _ALPHA * problem.ex_ante)


def _quantile(problem: Problem, witness: Witness) -> Interval:
    """The left side is the least probability, at or over x_i, of an event 'v_i >= t'."""
    x = problem.x[witness.element]
    atoms = (problem.values or [])[witness.element]
    tails = [Fraction(0)]
    for level, _ in atoms:
        tails.append(total(chance for value, chance in atoms if value >= level))
    return _exactly(min(tail for tail in tails if tail >= x) - x)


def _reach(problem: Problem, witness: Witness) -> Interval:
    """r_i is the probability that nothing is selected before i. Then an active i is accepted with alpha / r_i."""
    require(uniform_rank(problem) == 1 and sum(problem.x) <= 1, "Appendix A.1 is about rank 1")
    reach = Fraction(1)
    for i in problem.constraint.order[:-1]:
        reach *= 1 - problem.x[i] * _ALPHA / reach
    return _exactly(reach - (1 - _ALPHA * sum(problem.x)))


def _conditioning(problem: Problem, witness: Witness) -> Interval:
    """Given T_i = t, element i has not arrived before t."""
    prices = BasePrices(problem, problem.y)
    v_can_occur = all(x > 0 if witness.active >> j & 1 else x < 1 for j, x in enumerate(problem.x))
    v_hat_can_occur = any(chosen == witness.drawn for _, chosen in support(problem.decompositions[0]))
    require(v_can_occur and v_hat_can_occur, "v or v-hat has probability zero")
    left_low, left_high = _term(prices, witness, witness.active & ~(1 << witness.element))
    right_low, right_high = _term(prices, witness, witness.active)
    return left_low - right_high, left_high - right_low


def _term(prices: BasePrices, witness: Witness, arriving: int) -> Interval:
    """E[y_i - alpha(t) b_i(A_t), if i is in Opt(v-hat | A_t)]. Opt is greedy's, with ties to the earlier element."""
    problem = prices.problem
    y = problem.y
    i = witness.element
    surely_active = [Fraction(arriving >> j & 1) for j in range(problem.n)]
    run = in_continuous_time(prices, surely_active, _DIGITS, witness.time)
    dearest_first = sorted((j for j in members(witness.drawn) if y[j]), key=lambda j: -y[j])

    chance_in_opt = Fraction(0)
    price_in_opt = Fraction(0)
    for flat, chance in run.spans.items():
        opt = problem.family.basis([*members(flat), *dearest_first]) & ~flat
        if opt >> i & 1:
            chance_in_opt += chance
            price_in_opt += chance * prices.price(flat, i)

    alpha_low, alpha_high = enclose(alpha_at(witness.time), _DIGITS)
    low = y[i] * chance_in_opt - alpha_high * price_in_opt
    high = y[i] * chance_in_opt - alpha_low * price_in_opt
    # No price exceeds the ex-ante value, so this bounds what the rounded times can change.
    slack = 2 * run.error * (y[i] + problem.ex_ante)
    return low - slack, high + slack


STEPS = {
    "lemma-3.6-utility": PrintedStep("E[Utility] = E[sum over all i of (v_i - T_i)+]", _utility),
    "lemma-3.11": PrintedStep(
        "E[term of i | T_i = t] >= E[term of i]",
        _conditioning,
        is_equation=False,
        model=random.MODEL,
        witness_keys="active drawn element time",
        alpha="1 - exp(t - 1)",
    ),
    "lemma-3.5-residual": PrintedStep("E[Revenue] = alpha (r(0) - r(n)), with r(n) from A_(n-1)", _residual),
    "appendix-a1-sum": PrintedStep("r_n = r_1 - alpha (x_1 + ... + x_n)", _reach, is_priced=False, needs_values=False),
    "lemma-3.3-value": PrintedStep("E[Alg] = alpha (sum of x_i y_i)", _bernoulli_value),
    "lemma-3.3-atoms": PrintedStep(
        "Pr[v_i takes a value in its top x_i quantile] = x_i",
        _quantile,
        witness_keys="element",
        alpha="",
        is_priced=False,
    ),
}
