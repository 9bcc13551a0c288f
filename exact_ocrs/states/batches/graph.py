"""A graph of draws and choices, which is all that the passes know of batches.

At a draw, a run goes along each edge with its probability. Where the probabilities are all 1, it plays out every
child on its own. At a choice, the scheme picks one edge, and may select an element by doing so.
"""

from collections.abc import Sequence
from typing import NamedTuple

# The node at which nothing more can be selected.
END = 0
NO_ELEMENT = -1


class Node(NamedTuple):
    """A draw gives each child its weight over `total`. A choice has no weights.

    A choice with an `element` is a decision: its first child follows skipping it, and its second taking it.
    """

    children: Sequence[int]
    weights: Sequence[int] | None = None
    total: int = 1
    element: int = NO_ELEMENT


class ChoiceGraph:
    """Each node has a higher level than its children."""

    def __init__(self) -> None:
        self.nodes = [Node(())]
        self.levels = [0]
        self.root = END
        self.edge_count = 0

    def reserve(self, level: int) -> int:
        """The number of a node whose children are not known yet."""
        self.nodes.append(self.nodes[END])
        self.levels.append(level)
        return len(self.nodes) - 1

    def define(self, number: int, node: Node) -> None:
        """Fill in a node that was reserved."""
        self.nodes[number] = node
        self.edge_count += len(node.children)

    def add(self, node: Node) -> int:
        """The number of a new node, just above its children."""
        number = self.reserve(1 + max(map(self.levels.__getitem__, node.children)))
        self.define(number, node)
        return number

    def rising(self) -> list[int]:
        """Every node but `END`, after its children."""
        return sorted(range(1, len(self.nodes)), key=self.levels.__getitem__)
