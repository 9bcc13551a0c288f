"""Named instances, which stand wherever a file name does."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations

from exact_ocrs.arithmetic.rationals import read_integer
from exact_ocrs.errors import InputError, quoted
from exact_ocrs.limits import MAX_ELEMENTS
from exact_ocrs.problems.fields import Document


@dataclass(frozen=True)
class BuiltIn:
    usage: str
    description: str
    build: Callable[..., Document]
    size: Callable[..., int] = lambda: 0


def is_built_in(text: str) -> bool:
    return text.partition(":")[0].strip().lower() in BUILT_INS


def built_in(text: str) -> Document:
    """The document of a name such as `hat:3`."""
    name, _, rest = text.partition(":")
    entry = BUILT_INS[name.strip().lower()]
    given, wanted = (part.split(",") if part else [] for part in (rest, entry.usage.partition(":")[2]))
    if len(given) != len(wanted):
        raise InputError(f"{quoted(text)}: write it as {entry.usage}")
    arguments = [
        read_integer(value, f"{letter} in {entry.usage}", int(letter == "N")) for value, letter in zip(given, wanted)
    ]
    if max([entry.size(*arguments), *arguments]) > MAX_ELEMENTS:
        raise InputError(f"{quoted(text)}: more elements than the limit of {MAX_ELEMENTS:,}")
    spelled = name.strip().lower() + (":" + ",".join(map(str, arguments)) if arguments else "")
    return {"name": spelled} | entry.build(*arguments)


def _hat(n: int) -> Document:
    edges = [[u, f"v{j}"] for j in range(1, n + 1) for u in ("u1", "u2")]
    return {"kind": "graphic", "edges": [*edges, ["u1", "u2"]], "x": ["1/2"] * (2 * n) + [1]}


def _uniform(k: int, n: int) -> Document:
    if k > n:
        raise InputError(f"uniform:{k},{n}: the rank K cannot exceed the number of elements N")
    return {"kind": "uniform", "rank": k, "x": [Fraction(k, n)] * n}


def _complete(n: int) -> Document:
    return {"kind": "graphic", "edges": list(combinations(range(1, n + 1), 2)), "x": Fraction(2, max(n, 2))}


def _matchings(n: int) -> Document:
    return _complete(n) | {"kind": "matching", "x": Fraction(1, max(n - 1, 1)), "relaxation": True}


def _wheel(n: int) -> Document:
    if n < 2:
        raise InputError("wheel:1: a wheel has at least 2 spokes")
    edges = [edge for j in range(1, n + 1) for edge in (["hub", j], [j, j % n + 1])]
    return {"kind": "graphic", "edges": edges, "x": "1/2"}


def _petersen() -> Document:
    edges = [edge for j in range(5) for edge in ([j, (j + 1) % 5], [j, j + 5], [j + 5, (j + 2) % 5 + 5])]
    return {"kind": "graphic", "edges": edges, "x": "3/5"}


def _plane(field: int | str) -> Document:
    vectors = [[code >> bit & 1 for bit in range(3)] for code in range(1, 8)]
    return {"kind": "linear", "field": field, "vectors": vectors, "x": "3/7"}


def _vamos() -> Document:
    planes = {(1, 2, 3, 4), (1, 2, 5, 6), (1, 2, 7, 8), (3, 4, 5, 6), (3, 4, 7, 8)}
    return {"kind": "bases", "sets": [s for s in combinations(range(1, 9), 4) if s not in planes], "x": "1/2"}


BUILT_INS = {
    entry.usage.partition(":")[0]: entry
    for entry in (
        BuiltIn("hat:N", "the paper's Hat graph: N two-edge paths, then the base edge", _hat, lambda n: 2 * n + 1),
        BuiltIn("uniform:K,N", "any K of N elements, x = K/N", _uniform, lambda k, n: n),
        BuiltIn("complete:N", "forests of the complete graph, x = 2/N", _complete, lambda n: n * (n - 1) // 2),
        BuiltIn(
            "matchings:N",
            "matchings of the complete graph, x = 1/(N - 1), relaxed",
            _matchings,
            lambda n: n * (n - 1) // 2,
        ),
        BuiltIn("wheel:N", "forests of the wheel with N spokes, x = 1/2", _wheel, lambda n: 2 * n),
        BuiltIn("petersen", "forests of the Petersen graph, x = 3/5", _petersen),
        BuiltIn("fano", "the Fano plane over GF(2), x = 3/7", lambda: _plane(2)),
        BuiltIn("non-fano", "the same seven vectors over Q, x = 3/7", lambda: _plane("Q")),
        BuiltIn("vamos", "the Vamos matroid, which no field represents, x = 1/2", _vamos),
    )
}
