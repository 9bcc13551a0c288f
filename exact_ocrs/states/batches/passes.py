"""The best algorithm on a graph of draws and choices, and what it selects.

Selecting an element earns its weight. A node's value is the most that an algorithm can expect to earn from there on:
the mean over the edges at a draw, and the greatest at a choice, where the first of the best edges is picked.

Conditional probabilities have too many denominators for one scale. So each node has a unit of its own, which makes
its value whole when the weights are. Each edge then has a whole factor: its probability times its node's unit, over
its child's. The same factors carry masses forward, if a mass is stored times the root's unit over its node's.
With every unit 1 and the probabilities for factors, the same passes run in floating point.
"""

from dataclasses import dataclass
from itertools import groupby
from math import gcd, lcm

import numpy as np

from exact_ocrs.states.batches.graph import NO_ELEMENT, ChoiceGraph, Node
from exact_ocrs.states.layers import Array


@dataclass(frozen=True)
class _Layer:
    """Draws of one level, or choices of one level. The edges of each node lie together, from its start on."""

    is_choice: bool
    nodes: Array
    starts: Array
    # For each edge: its node's place in the layer, its child and its factor.
    owners: Array
    children: Array
    factors: Array
    # The edges that select, with the element and the unit of each.
    selecting: Array
    elements: Array
    units: Array


class Passes:
    """In whole numbers if `is_exact`. What they return is multiplied by `unit`."""

    def __init__(self, graph: ChoiceGraph, is_exact: bool) -> None:
        self._graph = graph
        self._type = object if is_exact else float
        self._units = [1] * len(graph.nodes)

        def kind(number: int) -> tuple[int, bool]:
            return graph.levels[number], graph.nodes[number].weights is None

        by_kind = groupby(sorted(graph.rising(), key=kind), kind)
        self._layers = [self._layer(list(numbers), is_choice) for (_, is_choice), numbers in by_kind]
        self.unit = self._units[graph.root]

    def best_choices(self, weights: Array) -> Array:
        """For each choice, the place among its edges of the first that is best for these weights of the elements."""
        value = np.zeros(len(self._units), self._type)
        picks = np.zeros(len(value), np.intp)
        for layer in self._layers:
            worth = value[layer.children] * layer.factors
            if not layer.is_choice:
                value[layer.nodes] = np.add.reduceat(worth, layer.starts)
                continue
            worth[layer.selecting] += weights[layer.elements] * layer.units
            most = np.maximum.reduceat(worth, layer.starts)
            value[layer.nodes] = most
            # With "less than", a float that is not a number still leaves an edge to pick.
            places = np.where(worth < most[layer.owners], len(worth), np.arange(len(worth)))
            picks[layer.nodes] = np.minimum.reduceat(places, layer.starts) - layer.starts
        return picks

    def most(self, weights: Array) -> Array:
        """The root's value for each column of weights."""
        value = np.zeros((len(self._units), weights.shape[1]), self._type)
        for layer in self._layers:
            worth = value[layer.children] * layer.factors[:, None]
            worth[layer.selecting] += weights[layer.elements] * layer.units[:, None]
            combine = np.maximum if layer.is_choice else np.add
            value[layer.nodes] = combine.reduceat(worth, layer.starts)
        return np.asarray(value[self._graph.root])

    def selection(self, picks: Array, size: int) -> Array:
        """Each element's probability of being selected by the algorithm that picks these edges."""
        mass = np.zeros(len(self._units), self._type)
        mass[self._graph.root] = 1
        selected = np.zeros(size, self._type)
        for layer in reversed(self._layers):
            is_reached = mass[layer.nodes] != 0
            is_used = is_reached[layer.owners]
            if layer.is_choice:
                is_picked = np.zeros(len(is_used), bool)
                is_picked[layer.starts + picks[layer.nodes]] = True
                is_used &= is_picked
                selects = is_used[layer.selecting]
                deciding = layer.nodes[layer.owners[layer.selecting[selects]]]
                np.add.at(selected, layer.elements[selects], mass[deciding] * layer.units[selects])
            parents = layer.nodes[layer.owners[is_used]]
            np.add.at(mass, layer.children[is_used], mass[parents] * layer.factors[is_used])
        return selected

    def _layer(self, numbers: list[int], is_choice: bool) -> _Layer:
        nodes = [self._graph.nodes[number] for number in numbers]
        factors: list[float] = []
        for number, node in zip(numbers, nodes):
            factors += self._whole_factors(number, node) if self._type is object else _probabilities(node)
        lengths = np.array([len(node.children) for node in nodes])
        starts = np.cumsum(lengths) - lengths
        deciding = [place for place, node in enumerate(nodes) if node.element != NO_ELEMENT]
        return _Layer(
            is_choice=is_choice,
            nodes=np.array(numbers),
            starts=starts,
            owners=np.repeat(np.arange(len(nodes)), lengths),
            children=np.array([child for node in nodes for child in node.children]),
            factors=np.array(factors, self._type),
            selecting=starts[deciding] + 1,
            elements=np.array([nodes[place].element for place in deciding], np.intp),
            units=np.array([self._units[numbers[place]] for place in deciding], self._type),
        )

    def _whole_factors(self, number: int, node: Node) -> list[int]:
        """The factors of a node's edges. This sets its unit."""
        below = [self._units[child] for child in node.children]
        common = lcm(*set(below))
        factors = [common // unit for unit in below]
        if node.weights is None:
            self._units[number] = common
            return factors
        factors = [factor * weight for factor, weight in zip(factors, node.weights)]
        divisor = gcd(common * node.total, *factors)
        self._units[number] = common * node.total // divisor
        return [factor // divisor for factor in factors]


def _probabilities(node: Node) -> list[float]:
    if node.weights is None:
        return [1.0] * len(node.children)
    return [weight / node.total for weight in node.weights]
