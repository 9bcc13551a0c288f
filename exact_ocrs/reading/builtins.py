"""Named instances, which stand wherever a file name does."""

from collections.abc import Callable
from fractions import Fraction
from itertools import combinations
from typing import NamedTuple

from exact_ocrs.arithmetic.rationals import read_integer
from exact_ocrs.errors import InputError, quoted
from exact_ocrs.limits import MAX_ELEMENTS
from exact_ocrs.problems.fields import Document


class BuiltIn(NamedTuple):
    """`build` and `size` take the numbers that `usage` names. `size` counts the elements without building them."""

    usage: str
    description: str
    build: Callable[..., Document]
    size: Callable[..., int] = lambda: 0


def is_built_in(text: str) -> bool:
    """Whether the text begins with the name of a built-in."""
    name, _ = _name_and_arguments(text)
    return name in BUILT_INS


def built_in(text: str) -> Document:
    """The document of a name such as `hat:3`.

    >>> built_in("Hat: 1")["edges"]
    [['u1', 'v1'], ['u2', 'v1'], ['u1', 'u2']]
    """
    name, arguments = _name_and_arguments(text)
    entry = BUILT_INS[name]
    _, letters = _name_and_arguments(entry.usage)
    if len(arguments) != len(letters):
        raise InputError(f"{quoted(text)}: write it as {entry.usage}")
    numbers = []
    for argument, letter in zip(arguments, letters):
        least = 1 if letter == "N" else 0
        numbers.append(read_integer(argument, f"{letter} in {entry.usage}", least))
    if max([entry.size(*numbers), *numbers]) > MAX_ELEMENTS:
        raise InputError(f"{quoted(text)}: more elements than the limit of {MAX_ELEMENTS:,}")
    if numbers:
        name += ":" + ",".join(map(str, numbers))
    return {"name": name} | entry.build(*numbers)


def _name_and_arguments(text: str) -> tuple[str, list[str]]:
    name, _, rest = text.partition(":")
    arguments = rest.split(",") if rest else []
    return name.strip().lower(), arguments


def _hat(n: int) -> Document:
    paths = []
    for j in range(1, n + 1):
        paths.append(["u1", f"v{j}"])
        paths.append(["u2", f"v{j}"])
    base_edge = ["u1", "u2"]
    return {"kind": "graphic", "edges": [*paths, base_edge], "x": ["1/2"] * len(paths) + [1]}


def _uniform(k: int, n: int) -> Document:
    if k > n:
        raise InputError(f"uniform:{k},{n}: the rank K cannot exceed the number of elements N")
    return {"kind": "uniform", "rank": k, "x": [Fraction(k, n)] * n}


def _complete(n: int) -> Document:
    edges = list(combinations(range(1, n + 1), 2))
    return {"kind": "graphic", "edges": edges, "x": Fraction(2, max(n, 2))}


def _matchings(n: int) -> Document:
    return _complete(n) | {"kind": "matching", "x": Fraction(1, max(n - 1, 1)), "relaxation": True}


def _pairs(n: int) -> int:
    return n * (n - 1) // 2


def _wheel(n: int) -> Document:
    if n < 2:
        raise InputError("wheel:1: a wheel has at least 2 spokes")
    edges = []
    for j in range(1, n + 1):
        spoke = ["hub", j]
        rim = [j, j % n + 1]
        edges += [spoke, rim]
    return {"kind": "graphic", "edges": edges, "x": "1/2"}


def _petersen() -> Document:
    edges = []
    for j in range(5):
        pentagon = [j, (j + 1) % 5]
        spoke = [j, j + 5]
        pentagram = [j + 5, (j + 2) % 5 + 5]
        edges += [pentagon, spoke, pentagram]
    return {"kind": "graphic", "edges": edges, "x": "3/5"}


def _plane(field: int | str) -> Document:
    """Element k is the vector of the binary digits of k."""
    vectors = [[k % 2, k // 2 % 2, k // 4] for k in range(1, 8)]
    return {"kind": "linear", "field": field, "vectors": vectors, "x": "3/7"}


def _vamos() -> Document:
    planes = {(1, 2, 3, 4), (1, 2, 5, 6), (1, 2, 7, 8), (3, 4, 5, 6), (3, 4, 7, 8)}
    bases = [chosen for chosen in combinations(range(1, 9), 4) if chosen not in planes]
    return {"kind": "bases", "sets": bases, "x": "1/2"}


_ENTRIES = (
    BuiltIn("hat:N", "the paper's Hat graph: N two-edge paths, then the base edge", _hat, lambda n: 2 * n + 1),
    BuiltIn("uniform:K,N", "any K of N elements, x = K/N", _uniform, lambda k, n: n),
    BuiltIn("complete:N", "forests of the complete graph, x = 2/N", _complete, _pairs),
    BuiltIn("matchings:N", "matchings of the complete graph, x = 1/(N - 1), relaxed", _matchings, _pairs),
    BuiltIn("wheel:N", "forests of the wheel with N spokes, x = 1/2", _wheel, lambda n: 2 * n),
    BuiltIn("petersen", "forests of the Petersen graph, x = 3/5", _petersen),
    BuiltIn("fano", "the Fano plane over GF(2), x = 3/7", lambda: _plane(2)),
    BuiltIn("non-fano", "the same seven vectors over Q, x = 3/7", lambda: _plane("Q")),
    BuiltIn("vamos", "the Vamos matroid, which no field represents, x = 1/2", _vamos),
)
BUILT_INS = {entry.usage.partition(":")[0]: entry for entry in _ENTRIES}
