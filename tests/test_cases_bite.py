"""The strategies and the domains give cases that can tell a true statement from a slightly stronger one."""

from fractions import Fraction
from itertools import accumulate

import pytest
from hypothesis import find, given, seed

from exact_ocrs import evaluate, solve
from exact_ocrs.testing import domains, families, has_contention, instances, matroids, prophet_instances
from exact_ocrs.testing.definitions import Setting, subsets
from exact_ocrs.testing.harness.domain import seeded_settings


def share(strategy, has_trait, draws, start=0):
    seen = []

    @seed(start)
    @seeded_settings(draws)
    @given(strategy)
    def look(case):
        seen.append(bool(has_trait(case)))

    look()
    return sum(seen) / len(seen)


def is_on_the_boundary(instance):
    return sum(instance.x.values()) == instance.constraint.rank()


def has_a_binding_price(instance):
    """Some element of positive value is refused at half its base price, though it could be added."""
    setting = Setting(instance)
    for A in filter(setting.independent, subsets(setting.N)):
        addable = [i for i in setting.N if setting.x[i] and not setting.spans(A, i)]
        if any(0 < setting.y[i] < setting.b(A, i) / 2 for i in addable):
            return True
    return False


def has_a_straddling_atom(instance):
    for x, atoms in zip(instance.x.values(), instance.to_dict()["values"]):
        highest_first = sorted(atoms, key=lambda atom: -Fraction(atom[0]))
        if x not in accumulate((Fraction(chance) for _, chance in highest_first), initial=0):
            return True
    return False


def is_no_matroid(family):
    """In a matroid, the maximal feasible parts of any set are equally large."""
    feasible = list(filter(family.is_feasible, subsets(family.elements)))
    for within in subsets(family.elements):
        parts = [part for part in feasible if part <= within]
        sizes = {len(part) for part in parts if not any(part < other for other in parts)}
        if len(sizes) > 1:
            return True
    return False


@pytest.mark.parametrize(("draws", "start"), [(200, 0), *((25, start) for start in range(8))])
def test_most_instances_have_contention(draws, start):
    assert share(instances(), has_contention, draws, start) >= 0.7


@pytest.mark.parametrize(
    ("strategy", "has_trait"),
    [
        (instances(), is_on_the_boundary),
        (prophet_instances(), has_a_binding_price),
        (prophet_instances(bernoulli=False), has_a_straddling_atom),
        (prophet_instances(bernoulli=False), has_contention),
        (families(), is_no_matroid),
    ],
)
def test_most_draws_are_hard(strategy, has_trait):
    assert share(strategy, has_trait, 100) > 0.5


def test_easy_cases_can_still_be_drawn():
    many = seeded_settings(1000)
    assert len(find(matroids(), lambda matroid: True, settings=many).elements) == 1
    assert find(matroids(3, 3), lambda matroid: matroid.rank() == 3, settings=many)
    assert find(instances(matroids(2, 2)), lambda case: list(case.x.values()) == [1, 0], settings=many)


@pytest.mark.parametrize("name", domains.__all__)
def test_every_domain_has_tight_examples(name):
    on_matroids = [case for case in getattr(domains, name).examples() if case.to_dict()["kind"] == "uniform"]
    assert min(evaluate(case, "threshold").ratio for case in on_matroids) < Fraction(505, 1000)
    assert min(solve(case).value for case in on_matroids) < Fraction(505, 1000)
    assert min(solve(case, "random").value for case in on_matroids) < Fraction(2, 3)
    hardest = [case for case in on_matroids if len(case.elements) == 4]
    assert evaluate(hardest[0], "threshold", "random").ratio.upper < Fraction(2, 3)


def test_the_small_families_are_all_listed():
    """The Dedekind numbers, less the family without even the empty set."""
    sizes = [len(case.elements) for case in domains.ANY_DISTRIBUTIONS.every(4)]
    assert [sizes.count(n) for n in (1, 2, 3, 4)] == [2, 5, 19, 167]


def test_most_stated_points_with_contention_bind():
    cases = list(filter(has_contention, domains.MATROIDS.every(4)))
    assert sum(map(has_a_binding_price, cases)) > len(cases) / 2
