"""Online algorithms from their definitions."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache
from math import lcm

from .families import Capacities
from .graphs import diagram
from .offline import ExpectedRank
from .problem import Problem
from .reading import Json, Rejected, bits, limit_states, listed, number, require, table

# Given the arrived and selected sets and an element: its probability of selection, and its expected value.
Step = Callable[[int, int, int], tuple[Fraction, Fraction]]
HALF, NEVER = Fraction(1, 2), (Fraction(0), Fraction(0))


def when_active(problem: Problem, accept: Callable[[int, int, int], Fraction | bool]) -> Step:
    """The step of an algorithm that sees only whether an element is active."""

    def step(arrived: int, selected: int, i: int) -> tuple[Fraction, Fraction]:
        if not problem.x[i] or not (chance := accept(arrived, selected, i)):
            return NEVER
        return problem.x[i] * chance, problem.x[i] * chance * (problem.y[i] if problem.y else 0)

    return step


def remaining_value(problem: Problem, y: Sequence[Fraction]) -> Callable[[int], Fraction]:
    """E[R(A, v-hat)] by the span of A, where v-hat is y on a set drawn from the decomposition."""
    require(problem.family.is_matroid, "thresholds are defined only on a matroid")
    sets = [(weight, sorted(bits(chosen), key=lambda i: -y[i])) for weight, chosen in problem.decompositions[0]]
    unit = lcm(*(weight.denominator for weight, _ in sets)) * lcm(*(value.denominator for value in y))
    worths = [{i: int(weight * y[i] * unit) for i in dearest_first} for weight, dearest_first in sets]

    @cache
    def remaining(flat: int) -> Fraction:
        spanned = bits(flat)
        kept = ((worth, problem.family.basis([*spanned, *worth]) & ~flat) for worth in worths)
        return Fraction(sum(value for worth, best in kept for i, value in worth.items() if best >> i & 1), unit)

    return remaining


def threshold(problem: Problem, y: Sequence[Fraction], alpha: Fraction) -> Step:
    """Accept a feasible element if y_i > alpha b_i(A). The selected set is given by its span."""
    remaining, span = remaining_value(problem, y), problem.family.span
    return when_active(
        problem,
        lambda _, flat, i: not flat >> i & 1 and y[i] > alpha * (remaining(flat) - remaining(span(flat | 1 << i))),
    )


def sampled_remaining_value(
    problem: Problem, values: Sequence[Sequence[tuple[Fraction, Fraction]]]
) -> Callable[[int], Fraction]:
    """E[R(A, v')] for an independent sample v': the integral over t of the rank that {v' > t} adds to A."""
    rank, levels = (
        ExpectedRank(problem, range(problem.n)),
        sorted({Fraction(0), *(v for own in values for v, _ in own)}),
    )
    above = [[sum((p for v, p in own if v > level), Fraction(0)) for own in values] for level in levels]

    @cache
    def remaining(flat: int) -> Fraction:
        sure = dict.fromkeys(bits(flat), Fraction(1))
        ranks = (
            rank(dict(enumerate(chances)) | sure) - problem.family.basis(bits(flat)).bit_count() for chances in above
        )
        return sum(((high - low) * added for low, high, added in zip(levels, levels[1:], ranks)), Fraction(0))

    return remaining


def kleinberg_weinberg(
    problem: Problem, values: Sequence[Sequence[tuple[Fraction, Fraction]]], alpha: Fraction
) -> Step:
    require(problem.family.is_matroid, "prices from a sample are defined only on a matroid")
    remaining = sampled_remaining_value(problem, values)

    def step(arrived: int, flat: int, i: int) -> tuple[Fraction, Fraction]:
        price = alpha * (remaining(flat) - remaining(problem.family.span(flat | 1 << i)))
        atoms = [(v, p) for v, p in values[i] if v > price and not flat >> i & 1]
        return sum((p for _, p in atoms), Fraction(0)), sum((v * p for v, p in atoms), Fraction(0))

    return step


def chain(problem: Problem) -> Step:
    """Feldman, Svensson and Zenklusen: greedy in each layer of a chain, on half of the active elements."""
    require(problem.family.is_matroid, "the chain is defined only on a matroid")
    span, rank = problem.family.span, ExpectedRank(problem, range(problem.n))
    layers = [frozenset(range(problem.n))]
    while True:
        inner, grown = None, frozenset[int]()
        while inner != grown:
            inner, chance = grown, {i: Fraction(1) if i in grown else problem.x[i] / 2 for i in layers[-1]}
            # The probability that e is not spanned is what it adds to the expected rank.
            added = {e: rank(chance | {e: Fraction(1)}) - rank(chance | {e: Fraction(0)}) for e in layers[-1]}
            grown = frozenset(e for e in layers[-1] if 1 - added[e] > HALF)
        if grown == layers[-1]:
            break
        layers.append(grown)
    masks = [sum(1 << i for i in layer) for layer in layers] + [0]

    def accept(arrived: int, selected: int, i: int) -> Fraction:
        outer, inner = next(pair for pair in zip(masks, masks[1:]) if not pair[1] >> i & 1)
        return Fraction(0) if span(selected & outer | inner) >> i & 1 else HALF

    return when_active(problem, accept)


def decision_table(problem: Problem, written: Json) -> Step:
    chances = {}
    for entry in (
        table(row, "a row of the table", "arrived selected element probability") for row in listed(written, "table")
    ):
        key = (
            problem.set(entry["arrived"], "arrived"),
            problem.set(entry["selected"], "selected"),
            problem.element(entry["element"]),
        )
        require(key not in chances, "two rows of the table name the same history")
        chances[key] = number(entry["probability"], "a probability in the table", 0, 1)
        require(
            not chances[key] or problem.family.feasible(key[1] | 1 << key[2]), "the table accepts an infeasible element"
        )

    def accept(arrived: int, selected: int, i: int) -> Fraction:
        if (arrived, selected, i) not in chances:
            raise Rejected(f"the table has no row for a history that leads to element {problem.labels[i]!r}")
        return chances[arrived, selected, i]

    return when_active(problem, accept)


def uniform_rank(problem: Problem) -> int:
    """The k for which any k live elements, and no more, are feasible."""
    k, nodes = problem.family.basis(problem.live).bit_count(), dict[tuple[int, int, int], int]()
    uniform = Capacities(problem.n, [(dict.fromkeys(problem.live, 1), k)], True)
    same = diagram(uniform, problem.live, nodes) == diagram(problem.family, problem.live, nodes)
    require(same, "the algorithm is defined only on a uniform matroid")
    return k


def magician(problem: Problem, k: int, alpha: Fraction, order: Sequence[int]) -> list[Fraction]:
    """Consider each element with probability alpha, or what there is, in the least-filled outcomes first."""
    limit_states(k * problem.n)
    filled, selection = [Fraction(1)] + [Fraction(0)] * k, [Fraction(0)] * problem.n
    for i in order:
        before, missing = list(filled), alpha
        for count in range(k):
            willing = min(missing, before[count])
            missing -= willing
            filled[count] -= willing * problem.x[i]
            filled[count + 1] += willing * problem.x[i]
        selection[i] = (alpha - missing) * problem.x[i]
    return selection
