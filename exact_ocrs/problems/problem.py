"""A validated instance by position, which is what the solver and the algorithms work on."""

from dataclasses import dataclass
from fractions import Fraction

from exact_ocrs.arithmetic.rationals import exact_text
from exact_ocrs.constraints.family import Family
from exact_ocrs.constraints.polytope import Decomposition
from exact_ocrs.errors import InputError
from exact_ocrs.problems.dependence import Dependence
from exact_ocrs.problems.ex_ante import Distribution, ExAnte
from exact_ocrs.problems.fields import Document
from exact_ocrs.problems.ground import Ground

Order = tuple[int, ...]


@dataclass(frozen=True)
class Problem:
    """With `values`, x and y are those of the ex-ante relaxation.

    `decompositions` shows that x is admissible: it has one entry for each part that is not relaxed.
    """

    document: Document
    ground: Ground
    family: Family
    x: list[Fraction]
    y: list[Fraction] | None
    values: list[Distribution] | None
    ex_ante: ExAnte | None
    order: Order
    orders: list[tuple[Fraction, Order]] | None
    decompositions: list[Decomposition]
    # None if the elements are active independently, and arrive one by one.
    dependence: Dependence | None = None

    @property
    def size(self) -> int:
        """The number of elements."""
        return self.ground.size

    @property
    def live(self) -> list[int]:
        """The elements that are sometimes active, in the instance's order."""
        return [i for i in self.order if self.x[i]]

    def require_independence(self, user: str) -> None:
        """Refuse the problem if it has a key that `user`, such as "the algorithm chain", would ignore."""
        if self.dependence is not None:
            keys = " and ".join(map(repr, self.dependence.keys))
            raise InputError(f"{user} needs independent elements that arrive one by one, but the instance has {keys}")

    def selectability(self, selection: list[Fraction]) -> Fraction:
        """The greatest c with Pr[i is selected] >= c x_i for every i, and 1 if no element is ever active."""
        ratios = [selection[i] / self.x[i] for i in self.live]
        return min(ratios, default=Fraction(1))


def spell_decomposition(ground: Ground, decomposition: Decomposition) -> list[Document]:
    """The decomposition as a file holds it."""
    return [{"weight": exact_text(share), "set": ground.names(chosen)} for share, chosen in decomposition]
