"""Time for the threshold algorithm in random order, and polynomials in it: as Arb balls, or in closed form.

An element opens once y_i > alpha(t) b_i, which with alpha(t) = 1 - exp(t - 1) is after 1 + log(1 - y_i / b_i).
A moment is named by the rational 1 - y_i / b_i, which sorts as the time does. 0 is the start and 1 the end.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any

from flint import arb, arb_poly, fmpq_mpoly_ctx

from exact_ocrs.arithmetic.constants import Constant, Tree
from exact_ocrs.arithmetic.rationals import exact_text, to_fmpq, to_fraction
from exact_ocrs.errors import LimitError

Polynomial = Any
START, END = Fraction(0), Fraction(1)
_INVERSE_OF_E = Constant("1/e", ("exp", Fraction(-1)))


class BallClock:
    """Works at FLINT's current precision."""

    def __init__(self) -> None:
        self.t: Polynomial = arb_poly([0, 1])
        self.one: Polynomial = arb_poly([1])

    def opening(self, value: Fraction, price: Fraction) -> Fraction:
        """The moment after which the value exceeds alpha(t) times the price."""
        return _if_after_start(1 - value / price) if value < price else START

    def time(self, moment: Fraction) -> Any:
        return arb(int(moment)) if moment in (START, END) else 1 + arb(to_fmpq(moment)).log()

    def number(self, value: Fraction) -> Any:
        return arb(to_fmpq(value))

    def integral(self, f: Polynomial) -> Polynomial:
        return f.integral()

    def at(self, f: Polynomial, time: Any) -> Any:
        return f(time)


class SymbolicClock(BallClock):
    """Rational polynomials in t and in the logarithms of the given moments."""

    def __init__(self, moments: Sequence[Fraction]) -> None:
        self._moments = list(moments)
        self._ring = fmpq_mpoly_ctx.get(("v", len(moments) + 1), "lex")
        self.t, *self._logs = self._ring.gens()
        self.one = self._ring.constant(1)

    def time(self, moment: Fraction) -> Any:
        return self.number(moment) if moment in (START, END) else 1 + self._logs[self._moments.index(moment)]

    def number(self, value: Fraction) -> Any:
        return self.one * to_fmpq(value)

    def integral(self, f: Polynomial) -> Polynomial:
        return f.integral(0)

    def at(self, f: Polynomial, time: Any) -> Any:
        return f.compose(time, *self._logs)

    def constant(self, f: Polynomial) -> Constant:
        """A polynomial without t, as a formula."""
        text, trees = "", list[Tree]([Fraction(0)])
        for (_, *powers), coefficient in sorted(f.to_dict().items(), key=lambda term: (sum(term[0]), term[0])):
            tree: Tree = to_fraction(coefficient)
            text += f" {'-' if tree < 0 else '+'} {exact_text(abs(tree))}"
            for moment, power in zip(self._moments, map(int, powers)):
                if power:
                    text += f"*log({exact_text(moment)})" + f"**{power}" * (power > 1)
                    tree = ("*", tree, ("^", ("log", moment), Fraction(power)))
            trees.append(tree)
        while len(trees) > 1:  # Added in pairs, to keep the tree shallow.
            trees = [("+", *trees[k : k + 2]) if k + 1 < len(trees) else trees[k] for k in range(0, len(trees), 2)]
        return Constant(text.removeprefix(" + ").strip() or "0", trees[0])


@lru_cache(maxsize=4096)
def _if_after_start(moment: Fraction) -> Fraction:
    if (side := _INVERSE_OF_E.compare(moment)) is None:
        raise LimitError("a ratio of a value to its price is too close to 1 - 1/e to tell on which side it lies")
    return moment if side < 0 else START
