"""The online algorithm of greatest expected value. A certificate holds none of its prices: they are found here."""

from ..core.problem import Problem, two_valued
from ..evaluation.free_market import best_market
from ..evaluation.outcomes import Outcome
from ..evaluation.posted_prices import Market, worth_something
from ..models._online import OnlineModel
from ..reading.elements import read_vector
from ..reading.shapes import Json
from ..statement.spelling import phrase, pointer, vector
from ._posting import Posting


class BestOnline(Posting):
    """With the key `y`, it acts as if an active element were worth that, and any other 0."""

    optional_keys = "y"

    def __init__(self, problem: Problem, entry: Json, key: str) -> None:
        super().__init__(problem, entry, key)
        self.substitutes_values = "y" in entry
        if self.substitutes_values:
            self._y = read_vector(problem.elements, entry["y"], "y")
            self.values = two_valued(problem.x, self._y)

    def arriving(self) -> list[int]:
        return worth_something(self.values)

    def run(self, model: OnlineModel, digits: int) -> Outcome:
        return self.outcome(best_market(self.problem, self.values, model))

    def outcome(self, market: Market) -> Outcome:
        market.best_value()
        outcome = market.outcome(market.best_sale)
        if self.substitutes_values:  # What it selects is still worth the instance's values.
            return Outcome.of_active(self.problem, outcome.selection)
        return outcome

    def in_words(self) -> str:
        if not self.substitutes_values:
            return "the best online algorithm (made for these arrivals, and refusing ties)"
        spelled = phrase("y = {}", vector(self._y)) or pointer(f"{self.key}.y", self.entry["y"])
        return f"best-online (run on substituted values {spelled})"


ALGORITHM = BestOnline
