"""Counterexamples to steps of Lee and Singla's paper as printed. Each function gives left side minus right."""

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from . import wording
from .algorithms import HALF, remaining_value, threshold, uniform_rank
from .continuous import threshold_in_time
from .problem import Problem
from .reading import Json, bits, is_short, number, require, show, table, word
from .reals import Interval, enclose
from .walks import Walk

_DIGITS = 60


class Statement(NamedTuple):
    """`alpha` is empty where the step has none, and `priced` says that it depends on the decomposition."""

    description: str
    difference: Callable[[Problem, Json], Interval]
    arrival: str = "fixed"
    witness_keys: str = ""
    alpha: str = "1/2"
    priced: bool = True


def check_erratum(problem: Problem, arrival: str, certificate: Json, stated: Interval) -> str:
    name = word(certificate["statement"], "the statement", _STATEMENTS)
    statement = _STATEMENTS[name]
    word(arrival, f"the arrival model of {name}", [statement.arrival])
    require(problem.values is not None or name == "appendix-a1-sum", f"{name} needs values")
    witness = table(certificate.get("witness", {}), "the witness", statement.witness_keys)
    is_equation = ">=" not in statement.description
    require(stated[1] < 0 or (stated[0] > 0 and is_equation), "by the stated difference, the statement holds")
    low, high = statement.difference(problem, witness)
    agrees = stated[0] <= low and high <= stated[1] and (stated[0] == stated[1] or low < high)
    require(agrees, f"the stated difference is {show(stated[0])}, but it comes to {show(low)}")

    choices = []
    if statement.alpha:
        choices.append(f"alpha = {statement.alpha}")
    if statement.priced:
        choices.append(f"prices from {wording.of_decomposition(problem, certificate)}")
    if witness:
        choices.append(wording.of_witness(problem, witness))
    amount = f"is {low}" if low == high and is_short(low) else wording.of_amount(*stated)
    return f"for {', '.join(choices)}, the step '{statement.description}' is false: left minus right {amount}"


def _in_order(problem: Problem) -> tuple[Fraction, Fraction, Fraction, list[Fraction]]:
    """With alpha = 1/2: the value, the revenue, E[sum over all i of (v_i - T_i)+], and E[R(A_k)] for each k."""
    remaining, span = remaining_value(problem, problem.y), problem.family.span
    step = threshold(problem, problem.y, HALF)
    walk, revenue, surplus = Walk(problem, step, True), Fraction(0), Fraction(0)
    runs = [walk.run(problem.order[:k]) for k in range(problem.n + 1)]
    for i, run in zip(problem.order, runs):
        for (arrived, flat), mass in run.masses.items():
            price = HALF * (remaining(flat) - remaining(span(flat | 1 << i)))
            revenue += mass * step(arrived, flat, i)[0] * price
            surplus += mass * problem.x[i] * max(Fraction(0), problem.y[i] - price)
    residual = [sum((mass * remaining(flat) for (_, flat), mass in run.masses.items()), Fraction(0)) for run in runs]
    return runs[-1].value, revenue, surplus, residual


def _utility(problem: Problem, witness: Json) -> Interval:
    value, revenue, surplus, _ = _in_order(problem)
    return (value - revenue - surplus,) * 2


def _residual(problem: Problem, witness: Json) -> Interval:
    _, revenue, _, residual = _in_order(problem)
    return (revenue - HALF * (problem.ex_ante - residual[max(0, problem.n - 1)]),) * 2


def _bernoulli_value(problem: Problem, witness: Json) -> Interval:
    return (_in_order(problem)[0] - HALF * problem.ex_ante,) * 2


def _quantile(problem: Problem, witness: Json) -> Interval:
    """The least probability, at or over x_i, of an event 'v_i >= t'."""
    i = problem.element(witness["element"])
    atoms = (problem.values or [])[i]
    tails = [sum((p for v, p in atoms if v >= t), Fraction(0)) for t, _ in atoms]
    return (min(tail for tail in [Fraction(0), *tails] if tail >= problem.x[i]) - problem.x[i],) * 2


def _reach(problem: Problem, witness: Json) -> Interval:
    require(uniform_rank(problem) == 1 and sum(problem.x) <= 1, "Appendix A.1 is about rank 1")
    reach = Fraction(1)
    for i in problem.order[:-1]:
        reach *= 1 - HALF / reach * problem.x[i]
    return (reach - (1 - HALF * sum(problem.x)),) * 2


def _conditioning(problem: Problem, witness: Json) -> Interval:
    """v and v-hat are given by the sets on which they are y. Opt is greedy's, with ties to the earlier element."""
    active, drawn = problem.set(witness["active"], "active"), problem.set(witness["drawn"], "drawn")
    i, t = problem.element(witness["element"]), number(witness["time"], "the time", 0, 1)
    y, family, remaining = problem.y, problem.family, remaining_value(problem, problem.y)
    possible = all(x > 0 if active >> j & 1 else x < 1 for j, x in enumerate(problem.x))
    require(possible and drawn in [s for _, s in problem.decompositions[0]], "v or v-hat has probability zero")
    alphas = enclose(("-", Fraction(1), ("exp", t - 1)), _DIGITS)
    dearest_first = sorted((j for j in bits(drawn) if y[j]), key=lambda j: -y[j])

    def side(arriving: int) -> Interval:
        _, spans, error = threshold_in_time(
            problem, y, [Fraction(arriving >> j & 1) for j in range(problem.n)], _DIGITS, t
        )
        counted = [flat for flat in spans if (family.basis([*bits(flat), *dearest_first]) & ~flat) >> i & 1]
        prices = {flat: remaining(flat) - remaining(family.span(flat | 1 << i)) for flat in counted}
        ends = [sum((spans[flat] * (y[i] - alpha * b) for flat, b in prices.items()), Fraction(0)) for alpha in alphas]
        slack = 2 * error * (y[i] + problem.ex_ante)
        return min(ends) - slack, max(ends) + slack

    left, right = side(active & ~(1 << i)), side(active)
    return left[0] - right[1], left[1] - right[0]


_STATEMENTS = {
    "lemma-3.6-utility": Statement("E[Utility] = E[sum over all i of (v_i - T_i)+]", _utility),
    "lemma-3.11": Statement(
        "E[term of i | T_i = t] >= E[term of i]",
        _conditioning,
        arrival="random",
        witness_keys="active drawn element time",
        alpha="1 - exp(t - 1)",
    ),
    "lemma-3.5-residual": Statement("E[Revenue] = alpha (r(0) - r(n)), with r(n) from A_(n-1)", _residual),
    "appendix-a1-sum": Statement("r_n = r_1 - alpha (x_1 + ... + x_n)", _reach, priced=False),
    "lemma-3.3-value": Statement("E[Alg] = alpha (sum of x_i y_i)", _bernoulli_value),
    "lemma-3.3-atoms": Statement(
        "Pr[v_i takes a value in its top x_i quantile] = x_i", _quantile, witness_keys="element", alpha="", priced=False
    ),
}
