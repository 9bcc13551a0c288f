"""The search for one automorphism, by individualisation and refinement.

Elements have colours, at first by their x. Refining tells apart elements that lie in differently coloured sets,
and an automorphism must respect the refined colours too. Where several elements still share a colour, one is
marked, and each possible image of it is tried in turn.

Colours are hashes and can collide, and the search gives up after a fixed effort. Both only lose automorphisms,
since a permutation is returned only after an exact test: it keeps x, and it keeps the coloured sets that
describe the family.
"""

from collections import Counter
from collections.abc import Hashable, Sequence
from fractions import Fraction

from exact_ocrs.constraints.family import Incidence
from exact_ocrs.constraints.sets import mask_of, members
from exact_ocrs.limits import Budget

# The image of each element.
Permutation = list[int]
# The colour of each element.
Colours = list[int]

_REFINEMENTS_PER_SEARCH = 200


def marked(colours: Colours, i: int) -> Colours:
    """The colours, with a new one for element i."""
    changed = list(colours)
    changed[i] = hash((colours[i], 1))
    return changed


class AutomorphismSearch:
    """Looks for permutations that keep x and the incidence. `start` is the colouring by x."""

    def __init__(self, incidence: Incidence, x: Sequence[Fraction], budget: Budget) -> None:
        self._x = x
        self._budget = budget
        self._effort_left = 0
        # Colours are numbered, since the hash of a text changes from run to run.
        numbers: dict[Hashable, int] = {}
        self.start = [numbers.setdefault(probability, len(numbers)) for probability in x]
        self._sets: list[tuple[int, list[int]]] = []
        self._copies: Counter[tuple[int, int]] = Counter()
        for description, chosen in incidence:
            kind = numbers.setdefault((description,), len(numbers))
            self._sets.append((kind, members(chosen)))
            self._copies[kind, chosen] += 1

    def refined(self, colours: Colours) -> Colours:
        """Mix into each element's colour those of the sets that hold it, until that parts no more elements."""
        self._budget.tick()
        while True:
            finer = [hash((colour, 0)) for colour in colours]
            for kind, inside in self._sets:
                colours_inside = sorted([colours[i] for i in inside])
                signature = hash((kind, *colours_inside))
                for i in inside:
                    finer[i] += signature
            if len(set(finer)) <= len(set(colours)):
                return finer
            colours = finer

    def swaps(self, i: int, j: int) -> bool:
        """Whether exchanging i and j is an automorphism. This is exact."""
        if self._x[i] != self._x[j]:
            return False
        pair = 1 << i | 1 << j
        for (kind, chosen), copies in self._copies.items():
            holds_just_one = chosen & pair not in (0, pair)
            if holds_just_one and self._copies[kind, chosen ^ pair] != copies:
                return False
        return True

    def automorphism(self, source: Colours, target: Colours) -> Permutation | None:
        """One that carries the first colouring to the second, if one is found."""
        self._effort_left = _REFINEMENTS_PER_SEARCH
        return self._search(source, target)

    def _search(self, source: Colours, target: Colours) -> Permutation | None:
        self._effort_left -= 1
        source = self.refined(source)
        target = self.refined(target)
        if self._effort_left < 0 or sorted(source) != sorted(target):
            return None
        candidate = _matched_by_colour(source, target)
        if self._is_automorphism(candidate):
            return candidate

        i = _first_with_shared_colour(source)
        if i is None:
            return None
        for j, colour in enumerate(target):
            if colour == source[i] and self._effort_left > 0:
                found = self._search(marked(source, i), marked(target, j))
                if found is not None:
                    return found
        return None

    def _is_automorphism(self, image: Permutation) -> bool:
        moved = []
        for kind, inside in self._sets:
            moved.append((kind, mask_of([image[i] for i in inside])))
        if Counter(moved) != self._copies:
            return False
        return all(self._x[i] == self._x[j] for i, j in enumerate(image))


def _matched_by_colour(source: Colours, target: Colours) -> Permutation:
    """Takes the k-th element of each colour in the source to the k-th of that colour in the target."""
    elements = range(len(source))
    by_source_colour = sorted(elements, key=source.__getitem__)
    by_target_colour = sorted(elements, key=target.__getitem__)
    image = dict(zip(by_source_colour, by_target_colour))
    return [image[i] for i in elements]


def _first_with_shared_colour(colours: Colours) -> int | None:
    counts = Counter(colours)
    for i, colour in enumerate(colours):
        if counts[colour] > 1:
            return i
    return None
