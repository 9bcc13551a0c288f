"""What solving the selectability LP yields, by position and with all that a certificate needs."""

from dataclasses import dataclass, field
from fractions import Fraction

from exact_ocrs.constraints.symmetry import Symmetry
from exact_ocrs.problems.problem import Order
from exact_ocrs.states.graph import History

# The weight y of each element, or under an unknown order, of each prefix's last element.
Prices = dict[Order, Fraction]


@dataclass(frozen=True)
class Rule:
    """One algorithm of a mixture.

    It is the best one for `y`, by default the dual weights, except at the `decisions`.
    Against the almighty adversary it is greedy in the subfamily with these maximal `sets`.
    """

    weight: Fraction
    y: Prices | None = None
    decisions: list[tuple[History, Fraction]] = field(default_factory=list)
    denominator: int = 1
    sets: list[int] | None = None


@dataclass(frozen=True)
class Optimum:
    """The `rules` reach `lower`, and the weights `y` forbid more than `upper`. `stopped` names a limit that was hit.

    Under `worst`, the rules and weights are those of `order`, and `exceptions` has the orders that
    need a scheme of their own.
    """

    arrival: str
    lower: Fraction
    upper: Fraction
    y: Prices
    rules: list[Rule]
    selection: list[Fraction]
    symmetry: Symmetry
    states: int = 0
    isomorphic_minors: bool = False
    stopped: str | None = None
    order: Order | None = None
    exceptions: list["Optimum"] = field(default_factory=list)
