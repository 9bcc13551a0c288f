"""Polynomials in time and the times of moments, in two arithmetics: Arb balls, and closed forms."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from flint import arb, arb_poly, fmpq_mpoly_ctx

from exact_ocrs.arithmetic.constants import Constant, Tree
from exact_ocrs.arithmetic.rationals import exact_text, to_fmpq, to_fraction
from exact_ocrs.evaluation.functions_of_time import sum_of
from exact_ocrs.evaluation.schedules import Moment, Schedule

# A polynomial in t and a real number, as a clock holds them.
Polynomial = Any
Real = Any


class Clock(ABC):
    """An arithmetic for the moments of one schedule. `t` and `one` are polynomials."""

    t: Polynomial
    one: Polynomial

    def __init__(self, schedule: Schedule) -> None:
        self.schedule = schedule

    def time(self, moment: Moment) -> Real:
        """The time of a moment."""
        offset, slope = self.schedule.time(moment)
        if not slope:
            return self.number(offset)
        return self.number(offset) + self.number(slope) * self._log(moment)

    @abstractmethod
    def number(self, value: Fraction) -> Real:
        """A rational in this arithmetic."""

    @abstractmethod
    def integral(self, f: Polynomial) -> Polynomial:
        """An antiderivative in t."""

    @abstractmethod
    def at(self, f: Polynomial, time: Real) -> Real:
        """f(time)."""

    @abstractmethod
    def _log(self, moment: Moment) -> Real: ...


class BallClock(Clock):
    """Rigorous balls, at FLINT's current precision."""

    def __init__(self, schedule: Schedule) -> None:
        super().__init__(schedule)
        self.t = arb_poly([0, 1])
        self.one = arb_poly([1])

    def number(self, value: Fraction) -> Real:
        return arb(to_fmpq(value))

    def integral(self, f: Polynomial) -> Polynomial:
        return f.integral()

    def at(self, f: Polynomial, time: Real) -> Real:
        return f(time)

    def _log(self, moment: Moment) -> Real:
        return self.number(moment).log()


class SymbolicClock(Clock):
    """Rational polynomials in t and in the logarithms of the given moments."""

    def __init__(self, schedule: Schedule, moments: Sequence[Moment]) -> None:
        super().__init__(schedule)
        self._moments = list(moments)
        ring = fmpq_mpoly_ctx.get(("v", len(moments) + 1), "lex")
        self.t, *self._logs = ring.gens()
        self.one = ring.constant(1)

    def number(self, value: Fraction) -> Real:
        return self.one * to_fmpq(value)

    def integral(self, f: Polynomial) -> Polynomial:
        return f.integral(0)

    def at(self, f: Polynomial, time: Real) -> Real:
        return f.compose(time, *self._logs)

    def constant(self, number: Real) -> Constant:
        """A number as a formula, with its terms of lowest degree first."""
        coefficients = number.to_dict()
        text = ""
        trees: list[Tree] = [Fraction(0)]
        for powers in sorted(coefficients, key=lambda powers: (sum(powers), powers)):
            term_text, term_tree = self._term(to_fraction(coefficients[powers]), powers[1:])
            text += term_text
            trees.append(term_tree)
        return Constant(text.removeprefix(" + ").strip() or "0", sum_of(trees))

    def _log(self, moment: Moment) -> Real:
        return self._logs[self._moments.index(moment)]

    def _term(self, coefficient: Fraction, powers: Sequence[int]) -> tuple[str, Tree]:
        sign = "-" if coefficient < 0 else "+"
        text = f" {sign} {exact_text(abs(coefficient))}"
        tree: Tree = coefficient
        for moment, power in zip(self._moments, map(int, powers)):
            if power == 0:
                continue
            text += f"*log({exact_text(moment)})"
            if power > 1:
                text += f"**{power}"
            tree = ("*", tree, ("^", ("log", moment), Fraction(power)))
        return text, tree
