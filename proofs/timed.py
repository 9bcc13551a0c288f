"""The algorithm of Section 3.4, as the paper defines it. It shares nothing with the engine.

Each element arrives at its own uniform time in [0, 1]. Cut [0, 1] at every time at which some value comes to exceed
alpha(t) times a base price. Within a *slot* between two cuts, no decision depends on the time. So a run is settled by
the active set, the order of its arrivals, and the slot of each, and we list them all. An element that is not active
is never selected, so its time is left out. In a given order, k arrivals fall in a slot of width w with probability
w^k / k!. One more cut, at t, makes the law of A_t a polynomial in t on each slot.

The cuts are logarithms, and many steps hold with equality. So numbers are Arb balls, compared to within `TOLERANCE`.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property, wraps
from itertools import combinations_with_replacement, pairwise, permutations
from math import factorial
from typing import Any

import sympy
from flint import arb, arb_poly, ctx

from exact_ocrs import Instance
from exact_ocrs.testing.definitions import subsets
from proofs.model import Set, setting_of

TOLERANCE = Fraction(1, 10**40)
TIME = sympy.Symbol("t", nonnegative=True)
Slots = tuple[int, ...]
# The probability of each accepted set, as a polynomial in t, for each slot in which t can lie.
Law = list[dict[Set, arb_poly]]


def ball(number: Fraction | int) -> arb:
    return arb(number.numerator) / number.denominator


def integral(f: arb_poly, start: arb, stop: arb) -> arb:
    antiderivative = f.integral()
    return antiderivative(stop) - antiderivative(start)


def precisely(check: Callable[..., Any]) -> Callable[..., Any]:
    """Run with balls that are far narrower than the tolerance."""

    @wraps(check)
    def wrapped(*arguments: Any) -> Any:
        with ctx.workprec(300):
            return check(*arguments)

    return wrapped


class Alpha:
    """alpha(t) = 1 - e^(t - 1), which falls to 0."""

    formula = 1 - sympy.exp(TIME - 1)

    def at(self, t: arb) -> arb:
        return 1 - (t - 1).exp()

    def time_of(self, share: arb) -> arb:
        """The t at which alpha(t) is this share."""
        return 1 + (1 - share).log()

    def integral_with(self, f: arb_poly, start: arb, stop: arb) -> arb:
        """Of alpha(t) f(t). An antiderivative of f e^t is (f - f' + f'' - ...) e^t."""
        alternating = arb_poly([])
        term = f
        while term.degree() >= 0:
            alternating += term
            term = -term.derivative()
        exponential_part = alternating(stop) * (stop - 1).exp() - alternating(start) * (start - 1).exp()
        return integral(f, start, stop) - exponential_part


ALPHA = Alpha()


@dataclass(frozen=True)
class Run:
    """The active elements arrive in this order, in these slots. `accepted[k]` is the set after k arrivals."""

    order: tuple[str, ...]
    slots: Slots
    accepted: tuple[Set, ...]


def is_over(value: Fraction, t: arb, price: Fraction) -> bool:
    """Whether value > alpha(t) price."""
    margin = ball(value) - ALPHA.at(t) * ball(price)
    assert margin > 0 or margin <= 0, "the balls are too wide to decide"
    return margin > 0


def accepted_before(run: Run, k: int) -> Set:
    """A_t, where t is the time of `run.order[k]`. It has only the acceptances strictly before t."""
    return run.accepted[k]


class InTime:
    """The algorithm on every v and all arrival times."""

    def __init__(self, instance: Instance) -> None:
        self.setting = setting_of(instance)
        self.cuts = [arb(0), *self._opening_times(), arb(1)]
        self.slots = list(pairwise(self.cuts))
        self.selects = cache(self._selects)
        self.runs = cache(lambda v: list(self._runs(v)))
        self.law = cache(self._law)
        self.mean_law = cache(self._mean_law)
        self.margin = cache(self._margin)
        self._volume = cache(self._volume_around)

    def _opening_times(self) -> list[arb]:
        s = self.setting
        shares = set()
        for A in filter(s.independent, subsets(s.N)):
            contenders = [i for i in s.N if s.x[i] and s.y[i] and not s.spans(A, i)]
            shares |= {s.y[i] / s.b(A, i) for i in contenders if not is_over(s.y[i], arb(0), s.b(A, i))}
        times = [ALPHA.time_of(ball(share)) for share in sorted(shares, reverse=True)]
        return [time for time in times if not time.is_zero()]

    def _selects(self, A: Set, i: str, slot: int) -> bool:
        """The paper's rule, for an active i."""
        s = self.setting
        start, stop = self.slots[slot]
        return s.independent(A | {i}) and is_over(s.y[i], (start + stop) / 2, s.b(A, i))

    def _runs(self, v: Set) -> Iterator[Run]:
        for slots in combinations_with_replacement(range(len(self.slots)), len(v)):
            for order in permutations(sorted(v)):
                accepted = [Set()]
                for i, slot in zip(order, slots):
                    A = accepted[-1]
                    accepted.append(A | {i} if self.selects(A, i, slot) else A)
                yield Run(order, slots, tuple(accepted))

    def _volume_around(self, earlier: Slots, slot: int, later: Slots) -> arb_poly:
        """For t in `slot`, the probability of arrivals in a given order in these slots, before t and after it."""
        t = arb_poly([0, 1])
        start, stop = self.slots[slot]
        volume = arb_poly([1])
        for side, part_of_the_slot in ((earlier, t - start), (later, stop - t)):
            for each, count in Counter(side).items():
                width = part_of_the_slot if each == slot else self.cuts[each + 1] - self.cuts[each]
                volume *= width**count * (arb(1) / factorial(count))
        return volume

    def _law(self, v: Set, arriving: str | None) -> Law:
        """The law of A_t for a fixed v, given that the element `arriving`, if there is one, has the time t."""
        ways = self._ways_at_an_arrival(v, arriving) if arriving in v else self._ways_at_any_time(v)
        law: Law = [defaultdict(arb_poly) for _ in self.slots]
        for (earlier, slot, later, A), count in Counter(ways).items():
            law[slot][A] += count * self._volume(earlier, slot, later)
        return law

    def _ways_at_any_time(self, v: Set) -> Iterator[tuple[Slots, int, Slots, Set]]:
        """t can lie in any gap between two arrivals."""
        for run in self.runs(v):
            ends = (0, *run.slots, len(self.slots) - 1)
            for k, A in enumerate(run.accepted):
                for slot in range(ends[k], ends[k + 1] + 1):
                    yield run.slots[:k], slot, run.slots[k:], A

    def _ways_at_an_arrival(self, v: Set, i: str) -> Iterator[tuple[Slots, int, Slots, Set]]:
        """These are whole runs, in which i takes part. Nothing here assumes that A_t is independent of v_i."""
        for run in self.runs(v):
            k = run.order.index(i)
            yield run.slots[:k], run.slots[k], run.slots[k + 1 :], accepted_before(run, k)

    def _mean_law(self, arriving: str | None) -> Law:
        """The same for a random v."""
        law: Law = [defaultdict(arb_poly) for _ in self.slots]
        for chance, v in self.setting.D:
            for total, own in zip(law, self.law(v, arriving)):
                for A, probability in own.items():
                    total[A] += ball(chance) * probability
        return law

    def at(self, t: Fraction, law: Law) -> dict[Set, arb]:
        """The probability of each A_t."""
        (slot,) = (k for k, (start, stop) in enumerate(self.slots) if start < ball(t) < stop)
        return {A: probability(ball(t)) for A, probability in law[slot].items()}

    def _margin(self, t: Fraction, A: Set, v: Set, i: str) -> arb:
        """v_i - alpha(t) b_i(A)."""
        return ball(self.setting.value(v, i)) - ALPHA.at(ball(t)) * ball(self.setting.b(A, i))

    def _acceptances(self) -> Iterator[tuple[str, Set, arb_poly, arb, arb]]:
        """Each i and A, with the density in t of i's being accepted when A_t = A, and the ends of the slot."""
        for chance, v in self.setting.D:
            for i in v:
                for slot, now in enumerate(self.law(v, i)):
                    for A, probability in now.items():
                        if self.selects(A, i, slot):
                            yield i, A, ball(chance) * probability, *self.slots[slot]

    @cached_property
    def Alg(self) -> arb:
        """The expected value of the set that is accepted by the time 1."""
        y = self.setting.y
        last = self.mean_law(None)[-1]
        return arb(sum(probability(arb(1)) * ball(sum(y[i] for i in A)) for A, probability in last.items()))

    @cached_property
    def Revenue(self) -> arb:
        """Each accepted element pays alpha(t) b_i(A_t)."""
        total = arb(0)
        for i, A, density, start, stop in self._acceptances():
            total += ball(self.setting.b(A, i)) * ALPHA.integral_with(density, start, stop)
        return total

    @cached_property
    def Utility(self) -> arb:
        """Each accepted element keeps v_i - alpha(t) b_i(A_t)."""
        total = arb(0)
        for i, A, density, start, stop in self._acceptances():
            total += ball(self.setting.y[i]) * integral(density, start, stop)
            total -= ball(self.setting.b(A, i)) * ALPHA.integral_with(density, start, stop)
        return total

    def residual(self) -> Iterator[tuple[arb_poly, arb, arb]]:
        """r(t) = E[R(A_t, v-hat)] on each slot, with the ends of the slot."""
        for now, (start, stop) in zip(self.mean_law(None), self.slots):
            terms = [probability * ball(self.setting.mean_R(A)) for A, probability in now.items()]
            yield sum(terms, arb_poly()), start, stop

    def term(self, t: Fraction, v_hat: Set, i: str, law: Law, *, positive_part: bool) -> arb:
        """The term of Lemma 3.11: E[(v-hat_i - alpha(t) b_i(A_t)) 1(i is in Opt(v-hat | A_t))]."""
        total = arb(0)
        for A, probability in self.at(t, law).items():
            if i in self.setting.Opt(v_hat, A):
                margin = self.margin(t, A, v_hat, i)
                total += probability * (margin.max(0) if positive_part else margin)
        return total


in_time = cache(InTime)
