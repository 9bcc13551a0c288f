"""States in a uniformly random order: prime residual families, since values add over factors."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import chain
from math import factorial

import numpy as np

from exact_ocrs.constraints.family import Family
from exact_ocrs.constraints.sets import mask_of
from exact_ocrs.constraints.symmetry import Symmetry
from exact_ocrs.limits import Budget
from exact_ocrs.states.graph import END, History, StateGraph, States, denominator_product
from exact_ocrs.states.residuals import Residuals


class OrbitStates(States):
    """A random-order model, with a row for each orbit of elements."""

    def __init__(self, x: Sequence[Fraction], symmetry: Symmetry) -> None:
        self._live = [i for i, probability in enumerate(x) if probability]
        self.rows = symmetry.orbits(self._live)
        self._row = {i: row for row, orbit in enumerate(self.rows) for i in orbit}
        scale = factorial(len(self._live)) * denominator_product(x)
        self.graph = StateGraph([x[orbit[0]] for orbit in self.rows], list(map(len, self.rows)), scale)


class RandomOrderStates(OrbitStates):
    """For any kind of family. Twins share their moves."""

    def __init__(
        self, family: Family, x: Sequence[Fraction], symmetry: Symmetry, budget: Budget, split: bool = True
    ) -> None:
        super().__init__(x, symmetry)
        self._twins = symmetry.twins
        self._residuals = residuals = Residuals(family, self._live, budget, symmetry.twins, split)
        primes, support = [prime for prime, *_ in residuals.primes], residuals.support
        outcomes = [residuals.outcomes(prime) for prime in primes]
        elements = np.fromiter(chain.from_iterable(outcomes), np.int32)
        children = np.fromiter(chain.from_iterable(chain.from_iterable(map(dict.values, outcomes))), np.int32)
        budget.tick()

        # Each prime is a state, and each product that a move leads to is a sum.
        graph, self._node = self.graph, np.zeros(len(support), np.int32)
        self._node[primes] = [graph.add_node(2 * support[prime].bit_count()) for prime in primes]
        node, used = (self._node.tolist(), np.bincount(np.append(children, residuals.root), minlength=len(support)))
        products = np.flatnonzero((used > 0) & (self._node == END)).tolist()
        self._node[products] = [
            graph.add_sum(2 * support[f].bit_count() + 1, sorted(map(node.__getitem__, residuals.factors[f])))
            for f in products
        ]
        owners = np.repeat(np.array(primes, np.int32), list(map(len, outcomes)))
        copies = np.ones_like(owners)
        if symmetry.twins:
            copies[:] = [(support[p] & residuals.twins_of[i]).bit_count() for p, i in zip(owners, elements)]
        rows = np.array([self._row.get(i, 0) for i in range(family.size)], np.int32)[elements]
        fields = np.column_stack([self._node[owners], rows, copies, self._node[children].reshape(-1, 2)])
        graph.packed_moves.frombytes(fields.tobytes())
        graph.roots.append((Fraction(1), int(self._node[residuals.root])))

    def locate(self, history: History) -> tuple[int, int, int] | None:
        renamed: dict[int, int] = {}
        for twins in self._twins:
            renamed.update(zip((i for i in (*history.arrived, history.element) if i in twins), twins))
        arrived = [renamed.get(i, i) for i in history.arrived]
        selected = mask_of(renamed.get(i, i) for i in history.arrived if history.selected >> i & 1)
        element = renamed.get(history.element, history.element)
        for prime in self._residuals.factors[self._residuals.after(arrived, selected)]:
            if outcome := self._residuals.outcomes(prime).get(element):
                return self._row[element], int(self._node[outcome[0]]), int(self._node[outcome[1]])
        return None
