"""A scheme that names each next element itself."""

import random
from abc import abstractmethod
from collections.abc import Callable

from exact_ocrs.models.model import Rules
from exact_ocrs.problems.problem import Order

# From the elements named so far and the set selected, the next element; or None if the scheme wants no more.
Namer = Callable[[Order, int], int | None]


class NamingRules(Rules):
    """A run asks the rule's namer for an element, and then its responder about that element."""

    @abstractmethod
    def namer(self, number: int, rng: random.Random) -> Namer:
        """How the rule of this number names elements in one run. It is asked once for each step."""


def at_random(candidates: Callable[[Order, int], list[int]], rng: random.Random) -> Namer:
    """The namer that draws uniformly among the candidates, and stops once there are none."""

    def name(arrived: Order, selected: int) -> int | None:
        elements = candidates(arrived, selected)
        return rng.choice(elements) if elements else None

    return name
