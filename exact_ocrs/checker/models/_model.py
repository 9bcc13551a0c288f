"""What an arrival model must supply."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from enum import Enum, auto
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from ..core.constraint import Constraint
from ..core.duality import Witnesses
from ..core.problem import Problem
from ..core.rationals import Interval
from ..core.symmetry import Symmetry
from ..folders import load
from ..reading.shapes import Json
from ..reading.symmetry import read_symmetry

if TYPE_CHECKING:
    from ..algorithms._algorithm import Algorithm
    from ._covering import Covering
    from ._online import OnlineModel


class Bounds(NamedTuple):
    """What a certificate's witnesses prove about the best selectability, and what its scheme selects."""

    lower: Fraction
    upper: Fraction
    selection: list[Fraction]


class BatchOrder(Enum):
    """How a model orders the batches of an instance that has `batches`, `exclusive` or `joint`."""

    GIVEN = auto()
    RANDOM = auto()
    AT_ONCE = auto()
    WORST = auto()
    CHOSEN = auto()


class Model(ABC):
    """What the subjects ask of an arrival model."""

    # The further keys of a certificate, for each subject.
    optimum_keys = ""
    algorithm_keys = ""
    # False where the stated scheme is only one of those on which the lower bound rests.
    scheme_gives_value = True
    # True where the value is the least of those in all the orders, each of which is told in advance.
    is_least_over_told_orders = False
    # None if the model needs independent elements that arrive one by one.
    batch_order: BatchOrder | None = None

    @abstractmethod
    def read_witnesses(self, constraint: Constraint, keys: Json) -> Witnesses:
        """The keys `y` and `scheme`."""

    @abstractmethod
    def bounds(self, problem: Problem, witnesses: Witnesses, certificate: Json) -> Bounds:
        """Both bounds on the best selectability."""

    def remark(self, problem: Problem, certificate: Json, is_exact: bool) -> str:
        """What the sentence adds after the best selectability."""
        return ""

    def trial(self, problem: Problem, algorithms: Sequence["Algorithm"], certificate: Json) -> "Trial | None":
        """How algorithms are run in this model, or None if they are not."""
        return None

    def covering(self, constraint: Constraint) -> "Covering | None":
        """How a bound for every x is checked in this model, or None if it is not.

        Import `_covering` inside the method, so that a check at one point does not load it.
        """
        return None


class Trial:
    """The figures of an algorithm refer to the arrivals of `model`."""

    # True if those arrivals are only the worst of all orders, for this one algorithm.
    is_over_all_orders = False

    def __init__(self, model: "OnlineModel") -> None:
        self.model = model

    def may_claim(self, quantity: str) -> bool:
        """Whether a claim about this quantity follows from the figures."""
        return True

    def confirmed(self, figures: Mapping[str, Interval]) -> str:
        """Check what else the model asks of these true figures. The sentence adds the words after the algorithm."""
        return ""


def load_model(name: Json) -> Model:
    """The model that a certificate's `arrival` names."""
    model: Model = load("models", name, "the arrival model").MODEL
    return model


def verified_symmetry(problem: Problem, keys: Json) -> Symmetry:
    """The optional key `symmetry`, once it is shown to be one."""
    symmetry = read_symmetry(problem.elements, keys.get("symmetry"))
    symmetry.require_preserves(problem)
    return symmetry
