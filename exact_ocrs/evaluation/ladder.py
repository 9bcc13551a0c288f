"""The expected values on one prophet instance, from the ex-ante relaxation down to each algorithm."""

from fractions import Fraction
from typing import NamedTuple

from exact_ocrs.arithmetic.enclosures import Number


class Ladder(NamedTuple):
    """`prophet` is None if it was out of reach."""

    ex_ante: Fraction
    prophet: Fraction | None
    models: list[str]
    # By algorithm, the best first, and then by model.
    earned: dict[str, dict[str, Number]]
    # What has no value, the models in which it has none, and why.
    missing: dict[tuple[str, str], list[str]]
    # The best price of each algorithm that takes one, by algorithm and model.
    prices: dict[tuple[str, str], Fraction]

    def yardsticks(self) -> dict[str, Fraction]:
        """The rungs above every online algorithm."""
        if self.prophet is None:
            return {"ex-ante relaxation": self.ex_ante}
        return {"ex-ante relaxation": self.ex_ante, "prophet": self.prophet}
