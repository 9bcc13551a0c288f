"""What an algorithm must supply."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

from ..core.algebra import Tree
from ..core.problem import Problem
from ..errors import Rejected
from ..evaluation.outcomes import Outcome
from ..evaluation.walks import Step, Walk, every_order
from ..folders import load
from ..models._model import Trial
from ..models._online import GivenOrder, OnlineModel
from ..reading.numbers import shares
from ..reading.shapes import Json, having, table
from ..statement.spelling import exact, phrase, pointer

if TYPE_CHECKING:
    from ..evaluation.batch_players import Player

# Algorithms, each with its probability.
Mixture = list[tuple[Fraction, "Algorithm"]]


class Algorithm(ABC):
    """One entry of a certificate's `algorithms`, which stands at `key`. Making one does no long work."""

    # Beside `weight` and `name`.
    required_keys = ""
    optional_keys = ""
    # False if the entry describes the algorithm only for the arrivals of one model.
    suits_any_order = True
    # True if it runs on other values than the instance's.
    substitutes_values = False
    # True if it has a `player`, and then perhaps no other way to run.
    takes_batches = False
    needs_batches = False

    def __init__(self, problem: Problem, entry: Json, key: str) -> None:
        self.problem = problem
        self.entry = entry
        self.key = key
        self.name: str = entry["name"]

    @abstractmethod
    def run(self, model: OnlineModel, digits: int) -> Outcome:
        """Bounds on what it achieves. They hold at any `digits`, and narrow as that grows."""

    def player(self, batches: Sequence[int]) -> "Player":
        """The algorithm as it is offered these batches."""
        raise Rejected(f"{self.name} is not defined on batches or with dependent activations")

    def least_over_orders(self, by_selectability: bool) -> Fraction:
        """A lower bound on its selectability, or else its expected value, in every order. Exact if `run` is."""
        scores = []
        for _, order in every_order(self.problem.n):
            outcome = self.run(GivenOrder(order), digits=12)
            low, _ = outcome.selectability(self.problem) if by_selectability else outcome.expected_value
            scores.append(low)
        return min(scores)

    def may_claim(self, quantity: str) -> bool:
        """Whether a claim about this quantity is one about the algorithm as the sentence describes it."""
        return True

    def confirm_choices(self, trial: Trial) -> None:
        """Check what the entry asserts beyond its figures, such as that a choice in it is the best."""
        return

    def common_chance(self) -> Tree | None:
        """A formula for Pr[i is selected] / x_i, if only active elements are selected and all have the same."""
        return None

    def parameters(self) -> list[str]:
        """Every choice in the entry that the figures depend on, in words."""
        return []

    def in_words(self) -> str:
        """How the sentence names it."""
        parameters = self.parameters()
        return f"{self.name} ({', '.join(parameters)})" if parameters else self.name

    def shared_words(self, certificate: Json) -> str:
        """The choices outside the entry that the figures depend on. A mixture's sentence has these words once."""
        return ""

    def parameter(self, name: str, value: Fraction) -> str:
        """The words for a number in the entry."""
        spelled = phrase("{} = {}", name, exact(value))
        return spelled or f"the {name} {pointer(f'{self.key}.{name}', self.entry[name])}"


class Stepwise(Algorithm):
    """An algorithm that depends only on the arrived set, the selected set and the element."""

    # True if it depends on the selected set only through its span. The step is then given the span.
    by_span = False

    @abstractmethod
    def step(self) -> Step:
        """The rule."""

    def run(self, model: OnlineModel, digits: int) -> Outcome:
        walk = Walk(self.problem, self.step(), self.by_span)
        return walk.outcome(model.orders(self.problem.constraint))

    def least_over_orders(self, by_selectability: bool) -> Fraction:
        walk = Walk(self.problem, self.step(), self.by_span)
        return walk.least_selectability() if by_selectability else walk.least_expected_value()


def read_algorithms(problem: Problem, written: Json) -> Mixture:
    """The key `algorithms`."""
    mixture = []
    for k, share in enumerate(shares(written, "algorithms")):
        entry = having(written[k], "an entry of algorithms", "name")
        kind: type[Algorithm] = load("algorithms", entry["name"], "an algorithm's name").ALGORITHM
        table(entry, f"the algorithm {entry['name']}", f"weight name {kind.required_keys}", kind.optional_keys)
        mixture.append((share, kind(problem, entry, f"algorithms[{k}]")))
    return mixture
