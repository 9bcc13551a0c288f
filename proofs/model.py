"""Sections 3.1 and 3.3, written as the paper has them: sets, sums and no merging.

Of the package, this uses only the instance and its test for feasible sets.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property
from itertools import combinations
from math import prod

from exact_ocrs import Instance

Set = frozenset[str]
ALPHA = Fraction(1, 2)


def subsets(elements: Iterable[str]) -> list[Set]:
    listed = sorted(elements)
    return [frozenset(chosen) for size in range(len(listed) + 1) for chosen in combinations(listed, size)]


class Setting:
    """A Bernoulli instance. A value vector, v or v-hat, is given by the set on which it is y."""

    def __init__(self, instance: Instance) -> None:
        self.N, self.x, self.y = instance.elements, instance.x, instance.y or {}
        self.independent = cache(instance.constraint.is_feasible)
        self.ex_ante = sum(self.x[i] * self.y[i] for i in self.N)
        chances = ((prod(x if i in v else 1 - x for i, x in self.x.items()), v) for v in subsets(self.N))
        self.D = [(chance, v) for chance, v in chances if chance]
        self.D_hat = correlated_distribution(instance)
        self.Opt, self.R = cache(self._opt), cache(self._remaining_value)
        self.price = cache(lambda A, i, v_hat: base_price(self, A, i, v_hat))
        self.b = cache(lambda A, i: self.E_hat(lambda v_hat: self.price(A, i, v_hat)))
        self.mean_R = cache(lambda A: self.E_hat(lambda v_hat: self.R(A, v_hat)))

    def value(self, v: Set, i: str) -> Fraction:
        return self.y[i] if i in v else Fraction(0)

    def E_hat(self, f: Callable[[Set], Fraction]) -> Fraction:
        return sum((chance * f(v_hat) for chance, v_hat in self.D_hat), Fraction(0))

    def spans(self, A: Set, i: str) -> bool:
        return i in A or not self.independent(A | {i})

    def _opt(self, v_hat: Set, A: Set) -> Set:
        """Definition 3.1, by trying every set. Of several, the first among the smallest."""
        basis = max((B for B in subsets(A) if self.independent(B)), key=len)
        candidates = (S for S in subsets(v_hat - A) if self.independent(basis | S))
        return max(candidates, key=lambda S: sum(self.y[i] for i in S))

    def _remaining_value(self, A: Set, v_hat: Set) -> Fraction:
        return sum((self.y[i] for i in self.Opt(v_hat, A)), Fraction(0))


def correlated_distribution(instance: Instance) -> list[tuple[Fraction, Set]]:
    return instance.decomposition or []


def base_price(setting: Setting, A: Set, i: str, v_hat: Set) -> Fraction:
    """Definition 3.2."""
    return setting.R(A, v_hat) - setting.R(A | {i}, v_hat)


def may_select(setting: Setting, A: Set, i: str) -> bool:
    return setting.independent(A | {i})


@dataclass(frozen=True)
class Run:
    """The algorithm on one v. `before[i]` is the accepted set when i arrives, and `T[i]` its threshold as printed."""

    chance: Fraction
    v: Set
    A: Set
    before: dict[str, Set]
    T: dict[str, Fraction]


class InOrder:
    """The algorithm of Section 3.3 in the instance's order, on every v."""

    def __init__(self, instance: Instance) -> None:
        self.order = instance.order
        self.setting = setting_of(instance)
        self.runs = list(self._runs())
        y = self.setting.y
        self.Alg = self.E(lambda run: sum(y[i] for i in run.A))
        self.Revenue = self.E(lambda run: sum(run.T[i] for i in run.A))
        self.Utility = self.E(lambda run: sum(max(y[i] - run.T[i], 0) for i in run.A))

    def _runs(self) -> Iterator[Run]:
        setting = self.setting
        for chance, v in setting.D:
            A = Set()
            before = {}
            T = {}
            for i in self.order:
                before[i] = A
                T[i] = ALPHA * setting.b(A, i)
                if setting.value(v, i) > T[i] and may_select(setting, A, i):
                    A |= {i}
            yield Run(chance, v, A, before, T)

    def E(self, f: Callable[[Run], Fraction | int]) -> Fraction:
        return sum((run.chance * f(run) for run in self.runs), Fraction(0))

    def r(self, k: int) -> Fraction:
        """The residual after k arrivals, from A_k. The paper prints A_(k-1)."""
        return self.E(lambda run: self.setting.mean_R(run.A & set(self.order[:k])))

    def surplus(self, run: Run, i: str) -> Fraction:
        """(y_i - T_i)+ with the repaired threshold, which is infinite on the span of the accepted set."""
        if self.setting.spans(run.before[i], i):
            return Fraction(0)
        return max(self.setting.y[i] - run.T[i], Fraction(0))

    def surplus_as_printed(self) -> Fraction:
        """E[the sum of (v_i - T_i)+ over all i], with no repair."""
        return self.E(lambda run: sum(max(self.setting.y[i] - run.T[i], 0) for i in run.v))

    def over_opt(self, f: Callable[[Run, str], Fraction | int]) -> Fraction:
        """E[the sum of f over the i in Opt(v-hat | A)], where v and v-hat are independent."""
        return self.E(lambda run: sum(chance * f(run, i) for i, chance in chances_in_opt(self.setting, run.A).items()))

    @cached_property
    def surplus_of_opt(self) -> Fraction:
        """The right side of (3), and the left side of (4)."""
        return self.over_opt(lambda run, i: max(self.setting.y[i] - run.T[i], 0))


@cache
def chances_in_opt(setting: Setting, A: Set) -> dict[str, Fraction]:
    """Pr[i is in Opt(v-hat | A)], where that is not 0."""
    chances: dict[str, Fraction] = defaultdict(Fraction)
    for chance, v_hat in setting.D_hat:
        for i in setting.Opt(v_hat, A):
            chances[i] += chance
    return chances


_SETTINGS: dict[str, Setting] = {}


def setting_of(instance: Instance) -> Setting:
    """One for all the orders of an instance."""
    key = repr(instance.to_dict() | {"order": None})
    if key not in _SETTINGS:
        _SETTINGS[key] = Setting(instance)
    return _SETTINGS[key]


in_order = cache(InOrder)


def forget() -> None:
    """Drop all that is cached, after a change to the model."""
    _SETTINGS.clear()
    in_order.cache_clear()
    chances_in_opt.cache_clear()
