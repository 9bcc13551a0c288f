"""The instances of the benchmark and their targets in U. `python -m benchmarks.cases FOLDER` writes and lists them."""

import json
import random
import sys
from dataclasses import asdict, dataclass
from itertools import combinations
from pathlib import Path

import networkx

from exact_ocrs import Instance, Matroid
from exact_ocrs.constraints.points import generic_point
from exact_ocrs.constraints.polytope import marginals
from exact_ocrs.models import MODELS
from exact_ocrs.reading.formats.toml_keys import to_toml


@dataclass(frozen=True)
class Case:
    """With `generic`, x is the average of 20 seeded random bases, and y is seeded too."""

    name: str
    arrival: str
    target: str | None
    generic: bool = False
    algorithm: str | None = None

    @property
    def title(self) -> str:
        """Its name in the table."""
        parts = [self.name]
        if self.generic:
            parts.append("generic")
        if self.algorithm:
            parts.append(self.algorithm)
        return ", ".join(parts)

    def listed(self, folder: Path) -> dict[str, object]:
        """All that the table needs to know."""
        can_be_exported = self.algorithm is None and bool(MODELS[self.arrival].exports)
        return asdict(self) | {"title": self.title, "source": self.source(folder), "can_be_exported": can_be_exported}

    def source(self, folder: Path) -> str:
        """A built-in's name, or a file written in the folder."""
        if not self.generic:
            return self.name
        if self.name == "20 edges":
            matroid = Matroid(kind="graphic", edges=list(three_connected_graph().edges))
        else:
            matroid = Matroid(self.name)
        x = marginals(len(matroid.elements), generic_point(matroid._family, 0))
        rng = random.Random(0)
        y = [rng.randrange(1, 1000) for _ in x] if self.algorithm else None
        instance = Instance(matroid, x=x, y=y)
        path = folder / f"{self.name.replace(':', '-')}.toml"
        path.write_text(to_toml(instance.to_dict()))
        return str(path)


def three_connected_graph() -> networkx.Graph:
    """The first seeded random graph with 10 vertices and 20 edges that is 3-connected."""
    rng = random.Random(0)
    pairs = list(combinations(range(10), 2))
    while True:
        graph = networkx.Graph(rng.sample(pairs, 20))
        if len(graph) == 10 and networkx.node_connectivity(graph) >= 3:
            return graph


CASES = [
    Case("complete:9", "fixed", "1/20"),
    Case("complete:5", "fixed", None),
    Case("complete:11", "fixed", "1"),
    Case("hat:100", "fixed", "1/4"),
    Case("uniform:10,200", "fixed", "1/4"),
    Case("wheel:6", "random", "1/4", generic=True),
    Case("petersen", "random", "4", generic=True),
    Case("complete:7", "random", "1"),
    Case("uniform:5,100", "random", "1"),
    Case("hat:20", "random", "1"),
    Case("20 edges", "offline", "2", generic=True),
    Case("complete:5", "random", "1", generic=True, algorithm="threshold"),
]

if __name__ == "__main__":
    print(json.dumps([case.listed(Path(sys.argv[1])) for case in CASES]))
