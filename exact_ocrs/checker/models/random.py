"""The elements arrive in a uniformly random order, which the scheme learns only as it unfolds.

A state is one factor of the residual family. The elements of each factor arrive in a random order of their own, and
what is selected in one factor never blocks another. So values and selections add over the factors.
"""

from collections.abc import Sequence
from math import factorial

from ..core.constraint import Constraint
from ..core.families import Forests
from ..core.graphs import Graph, History, Row
from ..core.residuals import Residuals
from ..core.symmetry import Symmetry
from ._model import BatchOrder
from ._one_game import refuse_minors
from ._online import OnlineModel


class Random(OnlineModel):
    """Each element that is left is equally likely to come next."""

    batch_order = BatchOrder.RANDOM

    def orders(self, constraint: Constraint) -> None:
        return None

    def graph(self, constraint: Constraint, elements: Sequence[int], symmetry: Symmetry) -> Graph:
        family = constraint.family
        if symmetry.isomorphic_minors and isinstance(family, Forests):
            from ._graph_minors import graph_of_minors

            return graph_of_minors(family, symmetry.orbits(elements))
        refuse_minors(symmetry)
        residuals = Residuals(family, elements, symmetry)

        def locate(history: History) -> tuple[int, Row] | None:
            for factor in residuals.after(history.arrived, history.selected) or ():
                if residuals.elements[factor] >> history.element & 1:
                    return factor, history.element
            return None

        factors = range(len(residuals.moves))
        return Graph(
            rows={i: i for i in elements},
            moves=residuals.moves,
            rising=sorted(factors, key=lambda factor: residuals.elements[factor].bit_count()),
            roots=[(1, residuals.root)],
            # A decision about one element would break the symmetry on which the mean over each orbit rests.
            locate=None if symmetry.is_claimed else locate,
            denominator=factorial(len(elements)),
        )


MODEL = Random()
