"""Turns a function of one case into a check that runs over a domain, and counts its cases for the ledger."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import permutations
from typing import Any

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exact_ocrs import Instance, Matroid
from exact_ocrs.testing import all_matroids, families, matroids, prophet_instances
from proofs.ledger import EXAMPLES, SAMPLED, STATEMENTS, SYMBOLIC, exhaustive

Check = Callable[..., None]


@dataclass(frozen=True)
class Domain:
    """`sizes` and `samples` are for the quick and the thorough profile. `samples` bounds the random instances' size."""

    cases: Callable[[int], Iterable[Any]] | None
    sizes: tuple[int, int]
    strategy: Callable[[int], st.SearchStrategy[Any]]
    samples: tuple[int, int]

    def size(self, sampled: bool = False) -> int:
        thorough = settings.default is settings.get_profile("thorough")
        return (self.samples if sampled else self.sizes)[thorough]


def stated_instances(matroid: Matroid) -> Iterator[Instance]:
    """The points and values of the exhaustive runs.

    The average of the bases, with equal values; half of that, with the values 0, 1, 2, ...; and the first basis
    with weight 99/100, worth 1 an element, against the others' elements at 50 and at 200. The last two
    are nearly tight for the threshold algorithm.
    """
    bases, elements = matroid.maximal_sets(), matroid.elements
    average = [(Fraction(1, len(bases)), basis) for basis in bases]
    halved = [(Fraction(1, 2), frozenset[str]()), *((weight / 2, basis) for weight, basis in average)]
    lopsided = [
        (Fraction(99, 100), bases[0]),
        *((Fraction(1, 100 * len(rest)), b) for rest in [bases[1:] or bases] for b in rest),
    ]
    points = [(average, [1] * len(elements)), (halved, list(range(len(elements))))]
    points += [(lopsided, [1 if e in bases[0] else high for e in elements]) for high in (50, 200)]
    for sets, y in points:
        x = [sum(weight for weight, chosen in sets if e in chosen) for e in elements]
        yield Instance(matroid, x=x, y=y, decomposition=[{"weight": weight, "set": chosen} for weight, chosen in sets])


@cache
def _every_instance(size: int) -> list[Instance]:
    return [instance for matroid in all_matroids(size) for instance in stated_instances(matroid)]


@cache
def _in_every_order(size: int) -> list[Instance]:
    return [Instance(each, order=order) for each in _every_instance(size) for order in permutations(each.elements)]


def _rank_one(size: int) -> list[Instance]:
    return [each for each in _in_every_order(size) if Matroid(each).rank() == 1]


def random_instances(size: int) -> st.SearchStrategy[Instance]:
    """Mostly small, and if `size` allows, sometimes on 8 elements, where the non-representable matroids begin."""
    return prophet_instances(st.one_of(matroids(1, min(size, 6)), matroids(2, min(size, 6)), matroids(size, size)))


def _random_rank_one(size: int) -> st.SearchStrategy[Instance]:
    return prophet_instances(st.integers(1, size).map(lambda n: Matroid(kind="uniform", rank=1, elements=n)))


def _with_distributions(size: int) -> list[Instance]:
    atoms = ([(0, "1/2"), (2, "1/2")], [(1, 1)], [(1, "1/2"), (2, "1/3"), (9, "1/6")])
    return [Instance(m, values=[atoms[i % 3] for i in range(len(m.elements))]) for m in all_matroids(size)]


EVERY_ORDER = Domain(_in_every_order, (4, 5), random_instances, (6, 8))
MATROIDS = Domain(_every_instance, (5, 6), random_instances, (8, 8))
SMALL_MATROIDS = Domain(_every_instance, (4, 5), random_instances, (5, 6))
TINY_MATROIDS = Domain(_every_instance, (3, 4), lambda size: prophet_instances(matroids(1, size)), (3, 5))
RANK_ONE = Domain(_rank_one, (4, 5), _random_rank_one, (6, 8))
FAMILIES = Domain(None, (0, 0), lambda size: prophet_instances(families(1, size)), (4, 5))
DISTRIBUTIONS = Domain(
    _with_distributions, (4, 6), lambda n: prophet_instances(matroids(1, n), bernoulli=False), (4, 5)
)
ANY_DISTRIBUTIONS = Domain(None, (0, 0), lambda n: prophet_instances(families(1, n), bernoulli=False), (4, 5))


def _recorded(record: Callable[[str, object], None], statements: tuple[str, ...], evidence: str) -> list[int]:
    """A counter that the ledger reads when the test ends."""
    entry = [statements, evidence, 0]
    record("ledger", entry)
    return entry


def _named(test: Check, check: Check, statements: tuple[str, ...]) -> Check:
    unknown = set(statements) - set(STATEMENTS)
    if unknown or not statements:
        raise LookupError(f"not in the ledger: {unknown}")
    test.__name__, test.__doc__ = check.__name__, check.__doc__
    test.check = check
    return test


def checks(*statements: str, over: Domain) -> Callable[[Check], Check]:
    """Two tests: one on every case up to the domain's size, and one on random cases."""

    def decorate(check: Check) -> Check:
        @pytest.mark.parametrize("how", ["exhaustive", "sampled"][over.cases is None :])
        def test(how: str, record_property: Callable[[str, object], None]) -> None:
            entry = _recorded(record_property, statements, SAMPLED if how == "sampled" else exhaustive(over.size()))

            def run(case: Any) -> None:
                try:
                    check(case)
                except AssertionError as failure:
                    failure.add_note(f"on {case!r}")
                    raise
                entry[2] += 1

            if how == "sampled":
                given(over.strategy(over.size(sampled=True)))(run)()
            elif over.cases is not None:
                for case in over.cases(over.size()):
                    run(case)

        return _named(test, check, statements)

    return decorate


def checks_each(*statements: str, cases: Iterable[Any], evidence: str = EXAMPLES) -> Callable[[Check], Check]:
    """One test, on the listed cases."""

    def decorate(check: Check) -> Check:
        listed = list(cases)

        def test(record_property: Callable[[str, object], None]) -> None:
            entry = _recorded(record_property, statements, evidence)
            for case in listed:
                check(case)
                entry[2] += 1

        return _named(test, check, statements)

    return decorate


def proves(*statements: str) -> Callable[[Check], Check]:
    """One symbolic argument, which holds at every size."""

    def decorate(check: Check) -> Check:
        return _named(checks_each(*statements, cases=[None], evidence=SYMBOLIC)(lambda _: check()), check, statements)

    return decorate
