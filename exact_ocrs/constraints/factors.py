"""The factors of a family: the finest split of its elements such that a set is feasible if each of its parts is.

Two elements belong together if some minimal infeasible set holds both. For a matroid these are its connected
components, and the fundamental circuits of one basis already link them.
"""

from collections.abc import Iterator

from exact_ocrs.constraints.family import Family, MatroidFamily
from exact_ocrs.constraints.sets import members
from exact_ocrs.limits import Budget


def factors(family: Family, budget: Budget) -> list[list[int]]:
    """Each factor's elements, by their least. A loop is in none.

    >>> from exact_ocrs.constraints.graphic import Graphic
    >>> factors(Graphic(["ab", "cd", "ab", "ee"]), Budget())
    [[0, 2], [1]]
    """
    classes = [1 << i for i in range(family.size) if family.feasible(1 << i)]
    for circuit in _circuits(family, budget):
        linked = sum(each for each in classes if each & circuit)
        if linked:
            classes = [each for each in classes if not each & circuit] + [linked]
        if len(classes) == 1:
            break
    return sorted(map(members, classes))


def _circuits(family: Family, budget: Budget) -> Iterator[int]:
    if isinstance(family, MatroidFamily):
        basis = family.extend(0, range(family.size))
        yield from map(family.circuits_with(basis), members(family.ground & ~basis))
        return
    for count, chosen in enumerate(family.feasible_sets()):
        budget.hold(count)
        for i in range(chosen.bit_length(), family.size):
            grown = chosen | 1 << i
            if not family.feasible(grown) and all(family.feasible(grown ^ 1 << j) for j in members(chosen)):
                yield grown
