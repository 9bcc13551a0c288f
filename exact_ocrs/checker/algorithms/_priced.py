"""What the algorithms that set prices on a matroid share."""

from fractions import Fraction

from ..core.problem import Problem
from ..errors import require
from ..evaluation.outcomes import Outcome
from ..models._online import OnlineModel
from ..reading.elements import read_vector
from ..reading.numbers import number
from ..reading.shapes import Json
from ..statement.spelling import phrase, pointer, vector
from ._algorithm import Stepwise


class Priced(Stepwise):
    """With the key `y`, it acts as if an active element were worth that, and any other 0."""

    by_span = True

    def __init__(self, problem: Problem, entry: Json, key: str) -> None:
        super().__init__(problem, entry, key)
        self.substitutes_values = "y" in entry
        require(self.substitutes_values or problem.values is not None, f"{self.name} needs values")
        self.y = read_vector(problem.elements, entry["y"], "y") if self.substitutes_values else problem.y

    def alpha(self) -> Fraction:
        """The factor on its base prices."""
        return number(self.entry.get("alpha"), "alpha")

    def run(self, model: OnlineModel, digits: int) -> Outcome:
        outcome = super().run(model, digits)
        if self.substitutes_values:  # What it selects is still worth the instance's values.
            return Outcome.of_active(self.problem, outcome.selection)
        return outcome

    def alpha_in_words(self) -> str:
        """For the sentence."""
        return self.parameter("alpha", self.alpha())

    def parameters(self) -> list[str]:
        parameters = [self.alpha_in_words()]
        if self.substitutes_values:
            spelled = phrase("y = {}", vector(self.y)) or pointer(f"{self.key}.y", self.entry["y"])
            parameters.append(f"run on substituted values {spelled}")
        return parameters
