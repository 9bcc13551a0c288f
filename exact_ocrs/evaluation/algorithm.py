"""What every algorithm says about itself. Nothing outside its own file needs to know which one it is."""

import random
from abc import ABC, abstractmethod
from fractions import Fraction

from exact_ocrs.arithmetic.rationals import exact_text, read_probability
from exact_ocrs.evaluation.performance import Performance, Request
from exact_ocrs.limits import Budget
from exact_ocrs.models.model import ArrivalModel, Responder
from exact_ocrs.problems.fields import Document
from exact_ocrs.problems.problem import Problem
from exact_ocrs.problems.situations import Recall
from exact_ocrs.states.graph import History

# Figures that only some algorithms have, by their names in `Evaluation`.
Accounts = dict[str, Fraction | list[Fraction]]


class Algorithm(ABC):
    """The class describes an algorithm, and an object is that algorithm on one problem.

    An algorithm states its rule in a subclass of one of the kinds beside this file, such as `Stepwise`.
    The kind derives both `perform` and `responder` from that one statement.
    """

    name: str
    # One line, for --help.
    meaning: str
    # Its name in a certificate, where that is not `name`.
    certificate_name: str | None = None
    # What a claim is about unless it says otherwise: "value", the selectability, or "ratio" for a prophet algorithm.
    default_quantity = "value"
    # What must be said beside any ratio of it, lest that be misread.
    caveat = ""
    takes_alpha = False
    takes_price = False
    # Whether `InBatches` knows its rule. It is then evaluated on batches and laws, and under `offline` and `free`.
    takes_batches = False
    # Whether it must be offered batches, if only of one element each.
    needs_batches = False
    # Whether the rule is made for the values y, so that the instance must have them.
    needs_values = False
    # Whether it looks at an arriving element's value, and not only at whether the element is active.
    sees_values = False
    # Whether under `worst` it is made for the order that was found, and runs in no other.
    is_made_for_its_order = False
    # Whether its figures depend on how x is written as a mixture of feasible sets.
    uses_decomposition = False
    # Whether its figures can be had as formulas in an instance's parameter.
    follows_a_parameter = False
    # Whether the checker derives its closed form too. Only then may a verdict rest on that form.
    checker_derives_closed_form = False

    # For its table, as in `Rules`. Without a `recall`, it is shown by its `meaning` alone.
    recall: Recall | None = None
    recalls_order = False
    rebuilds_states = False
    price_meaning = ""

    # The constant alpha in use, if there is one.
    alpha: Fraction | None = None
    # The one price in use, if there is one. If it was chosen as the best, then for "value" or for "expected_value".
    price: Fraction | None = None
    best_for: str | None = None

    def __init__(self, problem: Problem, budget: Budget) -> None:
        """Raises `InputError` on a problem where the algorithm is not defined."""
        self.problem = problem

    @classmethod
    def chooses_its_order(cls, model: ArrivalModel) -> bool:
        """Whether the model lets the algorithm name each next element, and the algorithm knows how to."""
        return False

    @classmethod
    def objection(cls, model: ArrivalModel, alpha: object) -> str | None:
        """Why the algorithm is not defined under this online model, or with this alpha, if it is not."""
        return None

    @classmethod
    def make(cls, problem: Problem, model: ArrivalModel, setting: object, budget: Budget, /) -> "Algorithm":
        """The algorithm on this problem. `setting` is the user's alpha or price, whichever it takes, or None."""
        return cls(problem, budget)

    @abstractmethod
    def perform(self, request: Request) -> Performance:
        """What the rule achieves, exactly or in rigorous enclosures."""

    @abstractmethod
    def responder(self, rng: random.Random) -> Responder:
        """The rule for one run, with any randomness that it draws at the start."""

    def responders(self) -> list[tuple[Fraction, Responder]]:
        """For the table of an algorithm with a `recall`: each rule that it may draw at the start, with its share."""
        return [(Fraction(1), self.responder(random.Random(0)))]

    def posted_price(self, history: History) -> Fraction | None:
        """The price of a feasible element, for an algorithm with a `price_meaning`. None if it is never accepted."""
        return None

    def accounts(self, performance: Performance, request: Request) -> Accounts:
        """Further figures, such as revenue and utility."""
        return {}

    def parameters(self) -> Document:
        """What a certificate needs besides the name. Complete only after `perform`."""
        return {} if self.alpha is None else {"alpha": exact_text(self.alpha)}

    def certificate_entry(self, certified: Problem) -> Document:
        """The algorithm in a certificate about `certified`, whose values may not be those that it was made for."""
        entry: Document = {"name": self.certificate_name or self.name}
        entry |= self.parameters()
        if self.needs_values and self.problem is not certified:
            entry["y"] = [exact_text(value) for value in self.problem.y or []]
        return entry


def read_alpha(alpha: object) -> Fraction:
    """The user's alpha, or the paper's 1/2.

    >>> read_alpha("0.75"), read_alpha(None)
    (Fraction(3, 4), Fraction(1, 2))
    """
    return Fraction(1, 2) if alpha is None else read_probability(alpha, "alpha")
