"""A claim about a number, and when its bounds decide it.

The number lies between two ends. "At least C" holds if C is certainly not above the lower end, and is refuted if C is
certainly above the upper end. "At most" is its mirror, and "equals" is both. All else is undecided.
"""

from typing import Any, NamedTuple

from exact_ocrs.arithmetic.constants import Constant, read_constant
from exact_ocrs.arithmetic.enclosures import Number, closed_form, ends
from exact_ocrs.errors import InputError


class Claim(NamedTuple):
    """`relation` is "at-least", "at-most" or "equals"."""

    relation: str
    constant: Constant

    @classmethod
    def read(cls, at_least: Any = None, at_most: Any = None, equals: Any = None) -> "Claim":
        """The one claim that a user's options make."""
        relation, constant = cls.given(at_least, at_most, equals)
        return cls(relation, read_constant(constant))

    @staticmethod
    def given(at_least: Any, at_most: Any, equals: Any) -> tuple[str, Any]:
        """Its relation, and its constant as the user gave it."""
        claims = {"at-least": at_least, "at-most": at_most, "equals": equals}
        given = [relation for relation, constant in claims.items() if constant is not None]
        if len(given) != 1:
            raise InputError("give exactly one claim: at least, at most or equals")
        relation = given[0]
        return relation, claims[relation]

    def verdict(self, number: Number, trusts_closed_form: bool = False) -> str:
        """One of "holds", "refuted" and "undecided".

        >>> from fractions import Fraction
        >>> Claim.read(at_least="1-1/e").verdict(Fraction(1, 2))
        'refuted'
        """
        form = closed_form(number) if trusts_closed_form else None
        if form:
            verdict = self._verdict_between(form, form)
            # At a tiny x, the closed form loses its digits to cancellation, and the bounds may do better.
            if verdict != "undecided":
                return verdict
        return self._verdict_between(*ends(number))

    def _verdict_between(self, lower: Any, upper: Any) -> str:
        # Each is the sign of the constant minus the end, or None if that is not certain.
        against_lower = self.constant.compare(lower)
        against_upper = self.constant.compare(upper)
        verdicts = set()
        if self.relation != "at-most":
            verdicts.add(_verdict(holds=against_lower in (-1, 0), fails=against_upper == 1))
        if self.relation != "at-least":
            verdicts.add(_verdict(holds=against_upper in (0, 1), fails=against_lower == -1))
        if "refuted" in verdicts:
            return "refuted"
        return "holds" if verdicts == {"holds"} else "undecided"


def _verdict(holds: bool, fails: bool) -> str:
    if fails:
        return "refuted"
    return "holds" if holds else "undecided"
