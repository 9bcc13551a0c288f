"""The sums of a state graph, packed so that a million of them are three arrays and no objects."""

from array import array
from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray


class Sums(Mapping[int, Sequence[int]]):
    """The parts of each node that is a sum. The node `nodes[k]` has the parts `parts[starts[k] : starts[k + 1]]`.

    Nodes are added in increasing order.

    >>> sums = Sums()
    >>> sums.add(3, [1, 2])
    >>> sums.add_many(np.array([5, 6]), lengths=np.array([2, 3]), parts=np.array([1, 4, 1, 2, 4]))
    >>> dict(sums)
    {3: [1, 2], 5: [1, 4], 6: [1, 2, 4]}
    """

    def __init__(self) -> None:
        self.nodes = array("i")
        self.starts = array("i", [0])
        self.parts = array("i")

    def add(self, node: int, parts: Sequence[int]) -> None:
        """Add one sum."""
        self.nodes.append(node)
        self.parts.extend(parts)
        self.starts.append(len(self.parts))

    def add_many(self, nodes: NDArray[Any], lengths: NDArray[Any], parts: NDArray[Any]) -> None:
        """Add sums, given how many parts each has, and the parts of each in turn."""
        ends = len(self.parts) + np.cumsum(lengths)
        for packed, more in (self.nodes, nodes), (self.starts, ends), (self.parts, parts):
            packed.frombytes(more.astype(np.intc).tobytes())

    def __getitem__(self, node: int) -> list[int]:
        k = bisect_left(self.nodes, node)
        if k == len(self.nodes) or self.nodes[k] != node:
            raise KeyError(node)
        return self.parts[self.starts[k] : self.starts[k + 1]].tolist()

    def __iter__(self) -> Iterator[int]:
        return iter(self.nodes)

    def __len__(self) -> int:
        return len(self.nodes)
