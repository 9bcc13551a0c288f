"""Constraints and matroids as users see them: by label."""

import copy
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Self

from exact_ocrs.arithmetic.rationals import read_number, read_probability
from exact_ocrs.constraints.combined import DirectSum, Dual, Minor
from exact_ocrs.constraints.diagram import have_same_sets
from exact_ocrs.constraints.family import Family, MatroidFamily
from exact_ocrs.constraints.packing import Inequality
from exact_ocrs.constraints.polytope import Decomposition, decompose
from exact_ocrs.errors import InputError
from exact_ocrs.limits import Budget
from exact_ocrs.problems.fields import Document, read_labels
from exact_ocrs.problems.ground import Ground
from exact_ocrs.problems.labels import ByLabel
from exact_ocrs.reading.kinds import read_constraint
from exact_ocrs.reading.libraries.oracle import bases_document, from_independence
from exact_ocrs.reading.matching_up import origin_of
from exact_ocrs.reading.sources import document_of

Labels = Iterable[Any]
WeightedSets = list[tuple[Fraction, frozenset[str]]]


@dataclass(frozen=True)
class Membership:
    """Whether x is in the polytope, which is also its truth value.

    If so, `decomposition` has marginals x. If not, x violates the valid inequality that the sum of
    `coefficients[i]` times x_i is at most `bound`.

    >>> one_of_two = Constraint("uniform:1,2")
    >>> one_of_two.membership("1/2").decomposition
    [(Fraction(1, 2), frozenset({'1'})), (Fraction(1, 2), frozenset({'2'}))]
    >>> outside = one_of_two.membership("2/3")
    >>> bool(outside), outside.coefficients, outside.bound
    (False, {'1': Fraction(1, 1), '2': Fraction(1, 1)}, Fraction(1, 1))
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

    # Whose order the elements are in, if the user did not type it.
    _origin: str | None = None

    def __init__(self, source: Any = None, /, **keys: Any) -> None:
        given = document_of(source, keys)
        self._origin = origin_of(given)
        self._ground, self._family, document = read_constraint(given)
        self._document: Document | None = document

    @property
    def elements(self) -> tuple[str, ...]:
        """The labels of the elements.

        >>> Constraint("hat:1").elements
        ('1', '2', '3')
        """
        return self._ground.labels

    def is_feasible(self, chosen: Labels) -> bool:
        """Whether the set is in the family. In a matroid, whether it is independent.

        >>> path = Constraint(kind="matching", edges=[["a", "b"], ["b", "c"], ["c", "d"]])
        >>> path.is_feasible([1, 3]), path.is_feasible([1, 2])
        (True, False)
        """
        return self._family.feasible(self._mask(chosen))

    def maximal_sets(self) -> list[frozenset[str]]:
        """The feasible sets to which nothing can be added. In a matroid, the bases.

        >>> path = Constraint(kind="matching", edges=[["a", "b"], ["b", "c"], ["c", "d"]])
        >>> [sorted(matching) for matching in path.maximal_sets()]
        [['1', '3'], ['2']]
        """
        return [self._set(chosen) for chosen in self._family.maximal_sets()]

    def membership(self, x: Any) -> Membership:
        """Decide exactly whether x lies in the convex hull of the feasible sets.

        >>> triangle = Constraint("complete:3")
        >>> bool(triangle.membership("2/3")), bool(triangle.membership("3/4"))
        (True, False)
        """
        point = self._ground.read_each(x, "x", read_probability)
        answer = decompose(self._family, point)
        if isinstance(answer, Inequality):
            coefficients = ByLabel((self.elements[i], size) for i, size in answer.coefficients.items())
            return Membership(coefficients=coefficients, bound=answer.bound)
        return Membership(decomposition=weighted_sets(self._ground, answer))

    def to_dict(self) -> Document:
        """The keys of an instance file. A minor, a dual or a sum is written by its bases.

        >>> Constraint("uniform:1,2").to_dict()
        {'kind': 'uniform', 'rank': 1, 'elements': ['1', '2']}
        """
        if self._document is None:
            return bases_document(self._ground, self._family)
        return copy.deepcopy(self._document)

    def __eq__(self, other: object) -> bool:
        """The same labels and the same feasible sets, however they are described."""
        if not isinstance(other, Constraint):
            return NotImplemented
        if self._document is not None and self._document == other._document:
            return True
        if set(self.elements) != set(other.elements):
            return False
        counterparts = other._ground.read_order(self.elements, "elements")
        return have_same_sets(self._family, other._family, counterparts, Budget())

    def __hash__(self) -> int:
        return hash(frozenset(self.elements))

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
        """The matroid of the sets on which the function is true. The axioms are checked.

        >>> line = Matroid.from_independence(["a", "b", "c"], lambda chosen: len(chosen) <= 2)
        >>> line.rank()
        2
        """
        return cls(from_independence(elements, independent))

    @classmethod
    def from_revlex(cls, string: str, size: int, rank: int) -> Self:
        """The string marks each set of `rank` elements, in reverse lexicographic order: * for a basis, else 0.

        >>> Matroid.from_revlex("***", size=3, rank=2) == Matroid("uniform:2,3")
        True
        """
        return cls(kind="revlex", string=string, elements=size, rank=rank)

    def rank(self, chosen: Labels | None = None) -> int:
        """The size of a largest independent subset; by default, of all the elements.

        >>> fano = Matroid("fano")
        >>> fano.rank(), fano.rank([1, 2, 3])
        (3, 2)
        """
        subset = self._family.ground if chosen is None else self._mask(chosen)
        return self._family.rank(subset)

    def span(self, chosen: Labels) -> frozenset[str]:
        """The set, and every element that does not raise its rank.

        >>> fano = Matroid("fano")
        >>> sorted(fano.span([1, 2]))
        ['1', '2', '3']
        """
        return self._set(self._family.span(self._mask(chosen)))

    def greedy(self, weights: Any) -> frozenset[str]:
        """An independent set of greatest weight. Of equal weights, the earlier element goes first.

        >>> triangle = Matroid("complete:3")
        >>> sorted(triangle.greedy([1, 5, 3]))
        ['2', '3']
        """
        by_position = self._ground.read_each(weights, "weights", read_number)
        return self._set(self._family.greedy(by_position))

    def minor(self, *, delete: Labels = (), contract: Labels = ()) -> "Matroid":
        """M / contract \\ delete: the sets of other elements that are independent beside a basis of `contract`.

        >>> fano = Matroid("fano")
        >>> minor = fano.minor(contract=[1], delete=[7])
        >>> minor.elements, minor.rank()
        (('2', '3', '4', '5', '6'), 2)
        """
        deleted = self._mask(delete)
        contracted = self._mask(contract)
        if deleted & contracted:
            raise InputError(f"minor: {self._ground.braces(deleted & contracted)} is both deleted and contracted")
        minor = Minor(self._family, deleted, contracted)
        return _derived(self._ground.in_order(minor.kept), minor)

    def dual(self) -> "Matroid":
        """The matroid whose bases are the complements of this one's.

        >>> Matroid("uniform:1,3").dual() == Matroid("uniform:2,3")
        True
        """
        return _derived(self.elements, Dual(self._family))

    def direct_sum(self, other: "Matroid") -> "Matroid":
        """Both matroids side by side. If they share a label, the elements are numbered afresh from 1.

        >>> both = Matroid("fano").direct_sum(Matroid("uniform:1,2"))
        >>> len(both.elements), both.rank()
        (9, 4)
        """
        labels = [*self.elements, *other.elements]
        if len(set(labels)) < len(labels):
            labels = [str(i + 1) for i in range(len(labels))]
        return _derived(labels, DirectSum(self._family, other._family))


def _derived(labels: Iterable[str], family: MatroidFamily) -> Matroid:
    """A matroid that was made from others, and so has no document."""
    matroid = Matroid.__new__(Matroid)
    matroid._ground = Ground(read_labels(labels, "elements"))
    matroid._family = family
    matroid._document = None
    return matroid


def weighted_sets(ground: Ground, decomposition: Decomposition) -> WeightedSets:
    """The decomposition by label."""
    return [(share, frozenset(ground.names(chosen))) for share, chosen in decomposition]


def constructor_call(name: str, document: Document) -> str:
    """Python that rebuilds the object, without the keys that hold their defaults."""
    elements = document["elements"]
    shown = dict(document)
    if shown.get("order") == elements:
        del shown["order"]
    if elements == [str(i + 1) for i in range(len(elements))]:
        shown["elements"] = len(elements)
        if "x" in shown or "values" in shown:
            del shown["elements"]
    arguments = ", ".join(f"{key}={value!r}" for key, value in shown.items())
    return f"{name}({arguments})"
