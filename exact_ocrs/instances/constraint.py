"""Constraints and matroids as users see them: by label."""

import copy
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Self

from exact_ocrs.arithmetic.rationals import read_number, read_probability
from exact_ocrs.constraints.combined import DirectSum, Dual, Minor
from exact_ocrs.constraints.family import Family, MatroidFamily
from exact_ocrs.constraints.packing import Inequality
from exact_ocrs.constraints.polytope import Decomposition, decompose
from exact_ocrs.errors import InputError, quoted
from exact_ocrs.instances import foreign
from exact_ocrs.instances.fields import Document, Ground, read_labels, read_table
from exact_ocrs.instances.files import read_source
from exact_ocrs.instances.kinds import read_constraint
from exact_ocrs.instances.problem import POINT_KEYS
from exact_ocrs.storage import is_path

Labels = Iterable[Any]
WeightedSets = list[tuple[Fraction, frozenset[str]]]


@dataclass(frozen=True)
class Membership:
    """Whether x is in the polytope, which is also its truth value.

    If so, `decomposition` has marginals x. If not, x violates the valid inequality that the sum of
    `coefficients[i]` times x_i is at most `bound`.
    """

    decomposition: WeightedSets | None = None
    coefficients: dict[str, Fraction] | None = None
    bound: Fraction | None = None

    def __bool__(self) -> bool:
        return self.decomposition is not None


class Constraint:
    """A downward-closed family, from the same sources and keys as an `Instance`, without x.

    >>> path = Constraint(kind="matching", edges=[[1, 2], [2, 3]])
    >>> path.is_feasible([1, 2]), bool(path.membership("1/2"))
    (False, True)
    """

    def __init__(self, source: Any = None, /, **keys: Any) -> None:
        self._ground, self._family, document = read_constraint(document_of(source, keys), POINT_KEYS)
        self._document: Document | None = document

    @property
    def elements(self) -> tuple[str, ...]:
        return self._ground.labels

    def is_feasible(self, chosen: Labels) -> bool:
        return self._family.feasible(self._mask(chosen))

    def maximal_sets(self) -> list[frozenset[str]]:
        return [self._set(chosen) for chosen in self._family.maximal_sets()]

    def membership(self, x: Any) -> Membership:
        """Decide exactly whether x lies in the convex hull of the feasible sets."""
        answer = decompose(self._family, self._ground.read_each(x, "x", read_probability))
        if isinstance(answer, Inequality):
            return Membership(None, {self.elements[i]: a for i, a in answer.coefficients.items()}, answer.bound)
        return Membership(weighted_sets(self._ground, answer))

    def to_dict(self) -> Document:
        """The keys of an instance file. A minor, a dual or a sum is written by its bases."""
        return copy.deepcopy(self._document or foreign.bases_document(self._ground, self._family))

    def __repr__(self) -> str:
        if self._document is None:
            return f"<Matroid on {self._ground.size} elements>"
        return constructor_call(type(self).__name__, self._document)

    def _mask(self, chosen: Labels) -> int:
        return self._ground.read_set(chosen, "set")

    def _set(self, chosen: int) -> frozenset[str]:
        return frozenset(self._ground.names(chosen))


class Matroid(Constraint):
    """A constraint of a matroid kind.

    >>> fano = Matroid("fano")
    >>> fano.rank(), sorted(fano.span([1, 2])), fano.dual().rank()
    (3, ['1', '2', '3'], 4)
    """

    _family: MatroidFamily

    def __init__(self, source: Any = None, /, **keys: Any) -> None:
        super().__init__(source, **keys)
        family: Family = self._family
        if not isinstance(family, MatroidFamily):
            raise InputError(f"kind {self.to_dict()['kind']!r} is not a kind of matroid; use Constraint")

    @classmethod
    def from_independence(cls, elements: Labels, independent: Callable[[frozenset[Any]], bool]) -> Self:
        """The matroid of the sets on which the function is true. The axioms are checked."""
        return cls(foreign.from_independence(elements, independent))

    @classmethod
    def from_revlex(cls, string: str, size: int, rank: int) -> Self:
        """The string marks each set of `rank` elements, in reverse lexicographic order: * for a basis, else 0."""
        return cls(kind="revlex", string=string, elements=size, rank=rank)

    def rank(self, chosen: Labels | None = None) -> int:
        """The size of a largest independent subset; by default, of all the elements."""
        return self._family.rank(self._family.ground if chosen is None else self._mask(chosen))

    def span(self, chosen: Labels) -> frozenset[str]:
        """The set, and every element that does not raise its rank."""
        return self._set(self._family.span(self._mask(chosen)))

    def greedy(self, weights: Any) -> frozenset[str]:
        """An independent set of greatest weight. Of equal weights, the earlier element goes first."""
        return self._set(self._family.greedy(self._ground.read_each(weights, "weights", read_number)))

    def minor(self, *, delete: Labels = (), contract: Labels = ()) -> "Matroid":
        deleted, contracted = self._mask(delete), self._mask(contract)
        if deleted & contracted:
            raise InputError(f"minor: {self._ground.braces(deleted & contracted)} is both deleted and contracted")
        minor = Minor(self._family, deleted, contracted)
        return _derived(self._ground.in_order(minor.kept), minor)

    def dual(self) -> "Matroid":
        return _derived(self.elements, Dual(self._family))

    def direct_sum(self, other: "Matroid") -> "Matroid":
        """Both matroids side by side. If they share a label, the elements are numbered afresh from 1."""
        labels = [*self.elements, *other.elements]
        if len(set(labels)) < len(labels):
            labels = [str(i + 1) for i in range(len(labels))]
        return _derived(labels, DirectSum(self._family, other._family))


def _derived(labels: Iterable[str], family: MatroidFamily) -> Matroid:
    matroid = Matroid.__new__(Matroid)
    matroid._ground, matroid._family, matroid._document = (Ground(read_labels(labels, "elements")), family, None)
    return matroid


def document_of(source: Any, keys: Mapping[str, Any]) -> Document:
    """The keys that `source` stands for, with `keys` laid over them. A key set to None is removed."""
    if is_path(source):
        keys = dict(keys)
        document = read_source(source, keys.pop("encoding", None))
    elif source is None:
        document = {}
    elif isinstance(source, Mapping):
        document = read_table(source, "instance")
    elif hasattr(source, "elements") and hasattr(source, "to_dict"):
        document = source.to_dict()
        if document.get("order") == document["elements"]:  # A default order follows new labels.
            del document["order"]
    elif foreign.is_graph(source):
        document = foreign.from_graph(source)
    elif foreign.is_ranked(source):
        document = foreign.from_ranks(source)
    else:
        raise InputError(
            f"expected a file name, a built-in, a table of keys, a graph or a matroid, found {quoted(source)}"
        )
    removed = {key for key, value in keys.items() if value is None}
    return {key: value for key, value in document.items() if key not in removed} | read_table(keys, "instance")


def weighted_sets(ground: Ground, decomposition: Decomposition) -> WeightedSets:
    return [(weight, frozenset(ground.names(chosen))) for weight, chosen in decomposition]


def constructor_call(name: str, document: Document) -> str:
    """Python that rebuilds the object, without the keys that hold their defaults."""
    elements = document["elements"]
    shown = {key: value for key, value in document.items() if (key, value) != ("order", elements)}
    if elements == [str(i + 1) for i in range(len(elements))]:
        shown["elements"] = len(elements)
        if "x" in shown or "values" in shown:
            del shown["elements"]
    return f"{name}({', '.join(f'{key}={value!r}' for key, value in shown.items())})"
