"""What solving the selectability LP yields, by position and with all that a certificate needs."""

from dataclasses import dataclass, field
from fractions import Fraction

from exact_ocrs.constraints.symmetry import Symmetry
from exact_ocrs.problems.fields import Document
from exact_ocrs.problems.problem import Order, Problem
from exact_ocrs.states.graph import History

# What selecting an element is worth to the LP's dual. The key is (i,), or a prefix of an order that ends in i.
DualWeights = dict[Order, Fraction]


@dataclass(frozen=True)
class Rule:
    """One algorithm of a mixture, drawn with probability `share`.

    It is the best one for its `weights`, by default the optimum's, except at the `decisions`, which give the
    chance of accepting after some histories. `denominator` makes its flows whole, which speeds the checker.
    If it has `sets`, it is instead greedy in the subfamily with these maximal sets.
    """

    share: Fraction
    weights: DualWeights | None = None
    decisions: list[tuple[History, Fraction]] = field(default_factory=list)
    denominator: int = 1
    sets: list[int] | None = None


@dataclass(frozen=True)
class Optimum:
    """The `rules` reach `lower`, and the `weights` forbid more than `upper`. `stopped` names a limit that was hit."""

    lower: Fraction
    upper: Fraction
    weights: DualWeights
    rules: list[Rule]
    # For each element, a probability of being selected that the rules are sure to give it.
    selection: list[Fraction]
    symmetry: Symmetry
    states: int = 0
    stopped: str | None = None
    # What a certificate must know of the states; see `States`.
    isomorphic_minors: bool = False
    weighs_prefixes: bool = False
    names_arrivals: bool = False
    # Where the model chooses an order: the one that the rules and weights are for, and the optima of
    # the other orders that need a scheme of their own.
    order: Order | None = None
    exceptions: list["Optimum"] | None = None
    # More such orders, under the dual weights by which the rule of `best_gain_first` is a scheme for them.
    served_by_weights: dict[tuple[int, ...], list[Order]] = field(default_factory=dict)

    def own_witnesses(self, problem: Problem) -> Document | None:
        """For a subclass that rests on more than rules and dual weights: the certificate's keys for both bounds."""
        return None
