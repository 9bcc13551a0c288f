"""What every arrival model supplies. A model says who orders the elements, and what the scheme knows of it."""

import random
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from enum import Enum, auto
from fractions import Fraction
from typing import NamedTuple

from exact_ocrs.arithmetic.constants import Constant
from exact_ocrs.constraints.symmetry import Symmetry
from exact_ocrs.errors import InputError
from exact_ocrs.limits import Budget
from exact_ocrs.models.table import SchemeTable
from exact_ocrs.optimum.outcome import Optimum
from exact_ocrs.problems.problem import Order, Problem
from exact_ocrs.problems.situations import Recall
from exact_ocrs.states.graph import History, States

# Orders, each with its probability.
Orders = list[tuple[Fraction, Order]]
# The chance of accepting an active element after a history.
Responder = Callable[[History], Fraction]


class Ordering(Enum):
    """How the elements reach one given algorithm, which is all that its evaluation needs to know of a model."""

    TOLD = auto()  # In one of `told_orders`.
    RANDOM = auto()  # In a uniformly random order, or at independent uniform times.
    WORST = auto()  # In whichever fixed order is worst for it.


class BatchOrder(Enum):
    """How a model orders the batches of an instance that has `batches`, `exclusive` or `joint`."""

    GIVEN = auto()  # As the instance lists them.
    RANDOM = auto()
    AT_ONCE = auto()  # They all arrive together.
    WORST = auto()
    CHOSEN = auto()  # The scheme names each next one.


class Chooser(Enum):
    """Who decides which of a state's moves is made."""

    CHANCE = auto()
    SCHEME = auto()
    ADVERSARY = auto()


class CoverCase(NamedTuple):
    """States on which a scheme must exist at every x. `order` is theirs, in a model that chooses one."""

    states: States
    order: Order | None = None
    chooser: Chooser = Chooser.CHANCE


class ArrivalModel(ABC):
    """Most models extend `OnlineModel` or `ToldOrderModel`, which supply nearly all of this."""

    name: str
    # One line, for results and for --help.
    meaning: str
    # None if a given algorithm cannot be evaluated in this model, and then perhaps some advice.
    ordering: Ordering | None = None
    advice_on_algorithms = ""
    # None if the model needs independent elements that arrive one by one.
    batch_order: BatchOrder | None = None
    # Whether the scheme must decide about each element as it arrives.
    is_online = True
    # Whether the instance's `order`, or its `orders`, can change the answer.
    uses_order = False
    uses_orders = False
    # Whether the answer is that of one order, which the model chooses.
    chooses_order = False
    # Why a claim about every x cannot be decided here, if it cannot.
    obstacle_to_every_x: str | None = "it has no graph of states"
    # The formats in which `export` can write it.
    exports: tuple[str, ...] = ()
    # Why a report leaves it out, where `is_in_default_report` says so.
    why_not_in_report = "it is solved only on request"
    # What would help when the states are too many, apart from a better order.
    advice_on_size = "Fewer elements or equal x on interchangeable ones would help, and the model fixed is far cheaper"

    def for_problem(self, problem: Problem) -> "ArrivalModel":
        """The model to ask for an optimum: this one, unless the problem has `batches`, `exclusive` or `joint`."""
        if problem.dependence is None:
            return self
        if self.batch_order is None:
            from exact_ocrs.models import MODELS

            *others, last = (name for name, model in MODELS.items() if model.batch_order is not None)
            problem.require_independence(f"the arrival model {self.name}, unlike {', '.join(others)} and {last},")
            return self
        from exact_ocrs.models.batched.model import Batched

        return Batched(self, self.batch_order)

    @abstractmethod
    def optimum(
        self, problem: Problem, budget: Budget, target: Constant | None = None, use_symmetry: bool = True
    ) -> Optimum:
        """The best scheme; or certified bounds, once they exclude `target` or the budget runs out."""

    @abstractmethod
    def rules(self, problem: Problem, optimum: Optimum) -> "Rules":
        """The optimum's scheme, ready to be run."""

    def by_enumeration(self, problem: Problem, budget: Budget) -> Fraction:
        """The best selectability from the definitions, with nothing merged."""
        raise InputError(f"the literal LP is not defined for the arrival model {self.name!r}")

    def over_all_algorithms(self, problem: Problem, budget: Budget) -> Fraction:
        """The same from the LP that has a column for every deterministic algorithm."""
        raise InputError(f"the literal LP is not defined for the arrival model {self.name!r}")

    def cases_to_cover(self, problem: Problem, symmetry: Symmetry, budget: Budget) -> Iterator[CoverCase]:
        """For every x: the infimum is the least over these cases. Only a model with an obstacle has none."""
        return iter(())

    def told_orders(self, problem: Problem) -> Orders | None:
        """The orders of which one is drawn and told to the scheme at the start, or None if it is told none."""
        return None

    def draw_order(self, problem: Problem, rng: random.Random) -> Order:
        """An order for a run in which the user names none."""
        return problem.order

    def is_in_default_report(self, problem: Problem) -> bool:
        return False


class Rules(ABC):
    """A scheme that can be run under `model`: a mixture of rules, of which one is drawn with its share."""

    problem: Problem
    model: ArrivalModel
    shares: list[Fraction]
    # Whether a rule looks at an element's value, and not only at whether it is active.
    sees_values = False
    # What the scheme is, in one line.
    description: str
    # For its table: what the rules need to know of the selected set, or None if they go by more than the history.
    recall: Recall | None = None
    # Whether they go by the order of the past arrivals too, and whether they build a state graph on first use.
    recalls_order = False
    rebuilds_states = False
    # How to read `price`, if the scheme posts prices.
    price_meaning = ""

    def responders(self) -> list[tuple[Fraction, Responder]]:
        """Each rule with its share. With a `recall`, none of them draws anything at the start."""
        return [(share, self.responder(number, random.Random(0))) for number, share in enumerate(self.shares)]

    def own_table(self) -> SchemeTable | None:
        """The table of a scheme that cannot be read by offering it one history after another."""
        return None

    def price(self, history: History) -> Fraction | None:
        """The price of a feasible element, if one is posted."""
        return None

    @abstractmethod
    def responder(self, number: int, rng: random.Random) -> Responder:
        """The rule of this number for one run, with any randomness that it draws at the start."""

    def select_at_once(self, number: int, active: int, rng: random.Random) -> int:
        """What the rule selects from a whole active set, in a model that is not online."""
        raise InputError("an online scheme is offered one element at a time")


class OptimalRules(Rules):
    """The rules of an optimum that the solver found."""

    def __init__(self, problem: Problem, model: ArrivalModel, optimum: Optimum) -> None:
        self.problem = problem
        self.model = model
        self.shares = [rule.share for rule in optimum.rules]
        self._optimum = optimum

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        """A pickle leaves out whatever was built on first use."""
        return type(self), (self.problem, self.model, self._optimum)
