"""The benchmark's instances. `python -m benchmarks.cases table|growth FOLDER` writes and lists a table's files."""

import json
import random
import sys
from dataclasses import asdict, dataclass
from itertools import combinations
from pathlib import Path
from typing import Any

import networkx

from exact_ocrs import Constraint, Instance
from exact_ocrs.constraints.points import generic_point
from exact_ocrs.constraints.polytope import marginals
from exact_ocrs.models import MODELS
from exact_ocrs.reading.formats.toml_keys import to_toml

# The instances that are no built-in: their kind, and the numbers of vertices and edges of their graph.
_RANDOM_GRAPHS = {
    "9 edges": ("graphic", 6, 9),
    "16 edges": ("graphic", 9, 16),
    "20 edges": ("graphic", 10, 20),
    "matchings on 20 edges": ("matching", 10, 20),
}
_LONG_PATH = "a path of 5,000 edges"


@dataclass(frozen=True)
class Case:
    """With `generic`, x is the average of 20 seeded random maximal sets, and an algorithm's y is seeded too."""

    name: str
    arrival: str
    target: str | None
    generic: bool = False
    algorithm: str | None = None
    command: str = "solve"
    most_mebibytes: int = 4096

    @property
    def title(self) -> str:
        """Its name in the table."""
        parts = [self.name]
        if self.generic:
            parts.append("generic")
        if self.algorithm:
            parts.append(self.algorithm)
        if self.command == "reduce":
            parts.append(self.command)
        return ", ".join(parts)

    def listed(self, folder: Path) -> dict[str, object]:
        """All that the table needs to know."""
        can_be_exported = self.command == "solve" and bool(MODELS[self.arrival].exports)
        return asdict(self) | {"title": self.title, "source": self.source(folder), "can_be_exported": can_be_exported}

    def source(self, folder: Path) -> str:
        """A built-in's name, or a file written in the folder."""
        if self.name == _LONG_PATH:
            return _written(folder, "path", _path(5000))
        if not self.generic:
            return self.name
        constraint = _constraint(self.name)
        x = marginals(len(constraint.elements), generic_point(constraint._family, 0))
        rng = random.Random(0)
        y = [rng.randrange(1, 1000) for _ in x] if self.algorithm else None
        return _written(folder, self.name, Instance(constraint, x=x, y=y).to_dict())


def _written(folder: Path, name: str, keys: dict[str, Any]) -> str:
    """The name of a new instance file with these keys."""
    path = folder / f"{name.replace(':', '-')}.toml"
    path.write_text(to_toml(keys))
    return str(path)


def _path(edges: int) -> dict[str, Any]:
    """The forests of a path, so that every set is feasible."""
    return {"kind": "graphic", "edges": [[i, i + 1] for i in range(edges)], "x": ["1/2"] * edges}


def _partition(elements: int) -> dict[str, Any]:
    """At most two of each five elements."""
    parts = [list(range(first, first + 5)) for first in range(1, elements + 1, 5)]
    return {"kind": "partition", "sets": parts, "capacities": [2] * len(parts), "x": ["2/5"] * elements}


def _constraint(name: str) -> Constraint:
    if name not in _RANDOM_GRAPHS:
        return Constraint(name)
    kind, vertices, edges = _RANDOM_GRAPHS[name]
    return Constraint(kind=kind, edges=list(_three_connected_graph(vertices, edges).edges))


def _three_connected_graph(vertices: int, edges: int) -> networkx.Graph:
    """The first seeded random graph of this size that is 3-connected."""
    rng = random.Random(0)
    pairs = list(combinations(range(vertices), 2))
    while True:
        graph = networkx.Graph(rng.sample(pairs, edges))
        if len(graph) == vertices and networkx.node_connectivity(graph) >= 3:
            return graph


CASES = [
    Case("complete:9", "fixed", "1/20"),
    Case("complete:5", "fixed", None),
    Case("complete:11", "fixed", "1"),
    Case("complete:12", "fixed", "1/4"),
    Case("complete:13", "fixed", "3/2"),
    Case(_LONG_PATH, "fixed", "1/10"),
    Case("hat:100", "fixed", "1/4"),
    Case("uniform:10,200", "fixed", "1/4"),
    Case("wheel:6", "random", "1/4", generic=True),
    Case("petersen", "random", "1", generic=True, most_mebibytes=1024),
    Case("16 edges", "random", "4", generic=True),
    Case("complete:7", "random", "1"),
    Case("uniform:5,100", "random", "1"),
    Case("hat:20", "random", "1"),
    Case("20 edges", "offline", "2", generic=True),
    Case("matchings on 20 edges", "offline", None, generic=True),
    Case("9 edges", "worst", "2", generic=True),
    Case("complete:5", "random", "1", generic=True, algorithm="threshold", command="evaluate"),
    Case("hat:14", "fixed", "2", command="reduce"),
]


def growing_pairs(folder: Path) -> list[list[tuple[str, str]]]:
    """For each family, the title and source of an instance, and of one that is ten times as large."""
    sizes = (500, 5000)
    return [
        [(name, name) for name in ("hat:240", "hat:2400")],
        [(f"uniform:1,{n}", f"uniform:1,{n}") for n in sizes],
        [(f"a partition of {n:,}", _written(folder, f"partition-{n}", _partition(n))) for n in sizes],
        [(f"a path of {n:,}", _written(folder, f"path-{n}", _path(n))) for n in sizes],
    ]


if __name__ == "__main__":
    table, folder_name = sys.argv[1:]
    if table == "growth":
        print(json.dumps(growing_pairs(Path(folder_name))))
    else:
        print(json.dumps([case.listed(Path(folder_name)) for case in CASES]))
