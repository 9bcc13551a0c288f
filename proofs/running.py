"""Exact probabilities from a scheme that runs, with no use of the figures that exact-ocrs reports.

A scheme takes all its randomness from the `random.Random` that it is given as its seed. Ours answers each draw from
a script, and the experiment is replayed once for each script that it can meet. That walks the whole tree of its
coins, and the probability of a leaf is the product of those on its path. A draw from a huge range stays cheap, since
it is settled only as far as it is compared.

Arrival times are continuous, so they are not walked. They are given, and the probabilities are conditional on them.
"""

import random
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any

from exact_ocrs import Instance, Scheme

Set = frozenset[str]


class Coins(random.Random):
    """One path through the tree. Past the end of its script it takes the first branch, and notes the others."""

    def __init__(self, script: Sequence[int], times: Iterable[Fraction]) -> None:
        super().__init__(0)
        self._script = script
        self._times = iter(times)
        self._path: list[int] = []
        self.probability = Fraction(1)
        self.other_scripts: list[list[int]] = []

    def branch(self, weights: Sequence[Fraction | int]) -> int:
        """A position, with a probability in proportion to its weight."""
        depth = len(self._path)
        if depth < len(self._script):
            taken = self._script[depth]
        else:
            taken, *others = (position for position, weight in enumerate(weights) if weight)
            self.other_scripts += [[*self._path, other] for other in others]
        self._path.append(taken)
        self.probability *= Fraction(weights[taken], sum(weights))
        return taken

    def flip(self, chance: Fraction) -> bool:
        return self.branch([1 - chance, chance]) == 1

    def randrange(self, stop: int) -> Any:
        return _Uniform(self, stop)

    def choice(self, options: Sequence[Any]) -> Any:
        return options[self.branch([1] * len(options))]

    def sample(self, population: Iterable[Any], k: int) -> list[Any]:
        left = list(population)
        return [left.pop(self.branch([1] * len(left))) for _ in range(k)]

    def getrandbits(self, bits: int) -> int:
        """A scheme draws each arrival time as a binary fraction."""
        time = next(self._times, None)
        assert time is not None, "this scheme draws an arrival time for each element, so give `times`"
        scaled = time * 2**bits
        assert scaled.denominator == 1, f"the time {time} is no binary fraction"
        return int(scaled)

    def random(self) -> float:
        raise AssertionError("the scheme drew a float, which has no exact probabilities")


class _Uniform:
    """A uniform integer, of which it is known so far that low <= it < high."""

    def __init__(self, coins: Coins, stop: int) -> None:
        self._coins = coins
        self._low = 0
        self._high = stop

    def __lt__(self, cut: int) -> bool:
        if self._low < cut < self._high:
            is_below = self._coins.branch([cut - self._low, self._high - cut]) == 0
            if is_below:
                self._high = cut
            else:
                self._low = cut
        return self._high <= cut

    def __eq__(self, other: object) -> bool:
        raise AssertionError("a draw can be compared only by <")

    def __bool__(self) -> bool:
        raise AssertionError("a draw can be compared only by <")


def outcomes(experiment: Callable[[Coins], Hashable], times: Sequence[Fraction] = ()) -> dict[Any, Fraction]:
    """The probability of each thing that the experiment can return. It must pass the coins as the scheme's seed.

    The k-th element to arrive does so at the k-th smallest of `times`, which are binary fractions in [0, 1].
    """
    law: dict[Any, Fraction] = defaultdict(Fraction)
    scripts: list[list[int]] = [[]]
    while scripts:
        coins = Coins(scripts.pop(), times)
        outcome = experiment(coins)
        law[outcome] += coins.probability
        scripts += coins.other_scripts
    assert sum(law.values()) == 1, "the experiment has randomness besides its coins"
    return dict(law)


def selected_sets(
    scheme: Scheme, active: Iterable[str], order: Sequence[str] | None = None, times: Sequence[Fraction] = ()
) -> dict[Set, Fraction]:
    """The law of what is selected from one active set. Without `order`, it is drawn as the arrival model says."""
    listed = list(active)
    return outcomes(lambda coins: scheme.run(listed, order, seed=coins), times)


def selected_by_value(
    scheme: Scheme, values: Mapping[str, Fraction], order: Sequence[str], times: Sequence[Fraction] = ()
) -> dict[Set, Fraction]:
    """The law of what is selected when the elements arrive in this order, with these values."""

    def experiment(coins: Coins) -> Set:
        run = scheme.start(coins, order)
        for i in order:
            run.offer_value(i, values[i])
        return run.selected

    return outcomes(experiment, times)


def active_and_selected(
    scheme: Scheme, instance: Instance, order: Sequence[str] | None = None, times: Sequence[Fraction] = ()
) -> dict[tuple[Set, Set], Fraction]:
    """The joint law of R(x) and of what the scheme selects from it."""
    x = instance.x

    def experiment(coins: Coins) -> tuple[Set, Set]:
        active = frozenset(i for i in x if coins.flip(x[i]))
        return active, scheme.run(active, order, seed=coins)

    return outcomes(experiment, times)


def selection(
    scheme: Scheme, instance: Instance, order: Sequence[str] | None = None, times: Sequence[Fraction] = ()
) -> dict[str, Fraction]:
    """Pr[i is selected] for each i, over R(x) and the scheme's coins."""
    chances = dict.fromkeys(instance.elements, Fraction(0))
    for (_, selected), probability in active_and_selected(scheme, instance, order, times).items():
        for i in selected:
            chances[i] += probability
    return chances
