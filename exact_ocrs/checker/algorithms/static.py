"""Accept every element that fits and is worth at least the price.

With the key `best_for`, no other price may do better. A price acts as the least value that reaches it. If there is
none it accepts nothing, which is never better. So it is enough to try each value as the price.
"""

from fractions import Fraction

from ..core.problem import Distribution, Problem
from ..core.rationals import show
from ..errors import require
from ..evaluation.outcomes import Outcome
from ..evaluation.posted_prices import Market, sale_of
from ..models._model import Trial
from ..reading.numbers import number
from ..reading.shapes import Json, word
from ._posting import Posting

_MEASURES = {"value": "selectability", "expected_value": "expected value"}


class Static(Posting):
    """It sees the values, and so may accept an element that is inactive."""

    required_keys = "price"
    optional_keys = "best_for"

    def __init__(self, problem: Problem, entry: Json, key: str, price: Fraction | None = None) -> None:
        super().__init__(problem, entry, key)
        self._price = number(entry["price"], "price") if price is None else price
        self._best_for = word(entry["best_for"], "best_for", _MEASURES) if "best_for" in entry else None

    def arriving(self) -> list[int]:
        return [i for i in range(self.problem.n) if self._accepted(i)]

    def outcome(self, market: Market) -> Outcome:
        sales = [sale_of(self._accepted(i)) for i in range(self.problem.n)]
        return market.outcome(lambda move: sales[move[0]])

    def may_claim(self, quantity: str) -> bool:
        """Another price may be better for another quantity."""
        return self._best_for is None or (quantity == "value") == (self._best_for == "value")

    def confirm_choices(self, trial: Trial) -> None:
        if self._best_for is None:
            return
        measure = _MEASURES[self._best_for]
        asked = "value" if self._best_for == "value" else "ratio"
        require(trial.may_claim(asked), f"the price is best for the {measure}, which the order does not minimise")
        reached = self._score_in(trial)
        support = {value for distribution in self.values for value, _ in distribution}
        for price in sorted(support - {self._price}):
            score = Static(self.problem, self.entry, self.key, price)._score_in(trial)
            require(score <= reached, f"the price {show(price)} gives a greater {measure}, {show(score)}")

    def parameters(self) -> list[str]:
        parameters = [self.parameter("price", self._price), "accepting every tie"]
        if self._best_for is not None:
            measure = _MEASURES[self._best_for]
            parameters.append(f"on its own the best of all such prices for the {measure} under this arrival")
        return parameters

    def _accepted(self, i: int) -> Distribution:
        return [(value, chance) for value, chance in self.values[i] if chance and value >= self._price]

    def _score_in(self, trial: Trial) -> Fraction:
        by_selectability = self._best_for == "value"
        if trial.is_over_all_orders:
            return self.least_over_orders(by_selectability)
        return self.score(trial.model, by_selectability)


ALGORITHM = Static
