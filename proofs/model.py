"""The algorithm of Section 3.3, as the paper has it: sets, sums and no merging. It shares nothing with the engine."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property

from exact_ocrs import Instance
from exact_ocrs.testing.definitions import Setting

Set = frozenset[str]
ALPHA = Fraction(1, 2)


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
