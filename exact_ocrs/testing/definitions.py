"""The literal definitions to write lemmas in: sets, sums and no merging. They take exponential time.

Of the package, they use only the instance and its test for feasible sets. So they can check its solvers too.
They are about independent elements that arrive one by one, and refuse `batches`, `exclusive` and `joint`.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import cache
from itertools import combinations, product
from math import prod

from exact_ocrs.errors import InputError, quoted
from exact_ocrs.instances.instance import Instance, problem_of

__all__ = ["Setting", "active_sets", "prophet_value", "selection_probabilities", "subsets", "value_draws"]

Set = frozenset[str]
# The probability of accepting an active element, from the accepted set and that element.
Rule = Callable[[Set, str], Fraction | int]


def subsets(elements: Iterable[str]) -> list[Set]:
    """Every subset, the smallest first.

    >>> [sorted(chosen) for chosen in subsets("ab")]
    [[], ['a'], ['b'], ['a', 'b']]
    """
    listed = sorted(elements)
    found: list[Set] = []
    for size in range(len(listed) + 1):
        found += map(frozenset, combinations(listed, size))
    return found


def active_sets(instance: Instance) -> list[tuple[Fraction, Set]]:
    """Each set that can be the active one, after its probability. Each i is active independently, with chance x_i.

    >>> [(str(chance), sorted(active)) for chance, active in active_sets(Instance("uniform:2,2", x=[1, "1/3"]))]
    [('2/3', ['1']), ('1/3', ['1', '2'])]
    """
    problem_of(instance).require_independence("active_sets")
    x = instance.x
    outcomes = []
    for active in subsets(x):
        factors = [x[i] if i in active else 1 - x[i] for i in x]
        if all(factors):
            outcomes.append((prod(factors, start=Fraction(1)), active))
    return outcomes


def value_draws(instance: Instance) -> list[tuple[Fraction, dict[str, Fraction]]]:
    """Each vector of values, after its probability: from `values`, or else y_i with probability x_i and 0 otherwise.

    >>> [(str(chance), str(v["1"])) for chance, v in value_draws(Instance("uniform:1,1", x=["1/3"], y=[5]))]
    [('1/3', '5'), ('2/3', '0')]
    """
    problem_of(instance).require_independence("value_draws")
    elements = instance.elements
    draws = []
    for atoms in product(*_distributions(instance)):
        chance = prod((probability for _, probability in atoms), start=Fraction(1))
        values = [value for value, _ in atoms]
        if chance:
            draws.append((chance, dict(zip(elements, values))))
    return draws


def prophet_value(instance: Instance) -> Fraction:
    """The expected value of the best feasible set, for one who sees all the values.

    >>> prophet_value(Instance("uniform:1,2", x=["1/2", "1/2"], y=[1, 2]))
    Fraction(5, 4)
    """
    problem_of(instance).require_independence("prophet_value")
    feasible = list(filter(instance.constraint.is_feasible, subsets(instance.elements)))
    expected = Fraction(0)
    for chance, v in value_draws(instance):
        expected += chance * max(_total(v, chosen) for chosen in feasible)
    return expected


def selection_probabilities(
    instance: Instance, rule: Rule, orders: Iterable[Sequence[str]] | None = None
) -> dict[str, Fraction]:
    """Pr[i is selected] for each i, in an order drawn uniformly from `orders`: by default, in the instance's own.

    `rule(accepted, i)` is the probability of accepting i. It is asked only if i is active and can be added.

    >>> selection_probabilities(Instance("uniform:1,2"), lambda accepted, i: 1)
    {'1': Fraction(1, 2), '2': Fraction(1, 4)}
    """
    problem_of(instance).require_independence("selection_probabilities")
    listed = [instance.order] if orders is None else list(orders)
    if not listed:
        raise InputError("orders: give at least one")
    selected = dict.fromkeys(instance.elements, Fraction(0))
    for order in listed:
        for accepted, chance in _accepted_sets(instance, rule, order).items():
            for i in accepted:
                selected[i] += chance / len(listed)
    return selected


class Setting:
    """A Bernoulli instance, in the letters of Lee and Singla. A vector of values is the set on which it is y.

    `N` has the elements, and `ex_ante` is the sum of x_i y_i. `D` lists the independent vectors v, each after its
    probability, and `D_hat` the correlated ones, v-hat, which are the instance's decomposition.
    `Opt(v_hat, A)` is the best part of v-hat that can be added to A, and `R(A, v_hat)` is its value.
    `price(A, i, v_hat)` is what R loses when i joins A. `mean_R(A)` and the base price `b(A, i)` average over v-hat.

    >>> setting = Setting(Instance("uniform:1,2", x=["1/2", "1/2"], y=[1, 5]))
    >>> setting.b(frozenset(), "1")
    Fraction(3, 1)
    """

    def __init__(self, instance: Instance) -> None:
        problem_of(instance).require_independence("Setting")
        self.N = instance.elements
        self.x = instance.x
        self.y = _y_of(instance)
        self.ex_ante = sum((self.x[i] * self.y[i] for i in self.N), Fraction(0))
        self.D = active_sets(instance)
        self.D_hat = correlated_distribution(instance)
        self.independent = cache(instance.constraint.is_feasible)
        self.Opt = cache(self._opt)
        self.R = cache(self._remaining_value)
        self.price = cache(lambda A, i, v_hat: base_price(self, A, i, v_hat))
        self.b = cache(lambda A, i: self.E_hat(lambda v_hat: self.price(A, i, v_hat)))
        self.mean_R = cache(lambda A: self.E_hat(lambda v_hat: self.R(A, v_hat)))

    def value(self, v: Set, i: str) -> Fraction:
        """v_i.

        >>> Setting(Instance("uniform:1,2", y=[1, 5])).value(frozenset("2"), "2")
        Fraction(5, 1)
        """
        return self.y[i] if i in v else Fraction(0)

    def E_hat(self, f: Callable[[Set], Fraction | int]) -> Fraction:
        """The expectation of f(v-hat).

        >>> Setting(Instance("uniform:1,2", y=[1, 5])).E_hat(len)
        Fraction(1, 1)
        """
        return sum((chance * f(v_hat) for chance, v_hat in self.D_hat), Fraction(0))

    def spans(self, A: Set, i: str) -> bool:
        """Whether i is in the feasible set A, or cannot be added to it.

        >>> Setting(Instance("uniform:1,2", y=[1, 5])).spans(frozenset("1"), "2")
        True
        """
        return i in A or not self.independent(A | {i})

    def _opt(self, v_hat: Set, A: Set) -> Set:
        """Definition 3.1, by trying every set. Of several, the first among the smallest."""
        basis = max((B for B in subsets(A) if self.independent(B)), key=len)
        candidates = (S for S in subsets(v_hat - A) if self.independent(basis | S))
        return max(candidates, key=lambda S: _total(self.y, S))

    def _remaining_value(self, A: Set, v_hat: Set) -> Fraction:
        return _total(self.y, self.Opt(v_hat, A))


def correlated_distribution(instance: Instance) -> list[tuple[Fraction, Set]]:
    """Feasible sets, each after its probability, whose marginals are x."""
    decomposition = instance.decomposition
    if decomposition is None:
        raise InputError("x: it is only in a relaxation, so no distribution of feasible sets has these marginals")
    return decomposition


def base_price(setting: Setting, A: Set, i: str, v_hat: Set) -> Fraction:
    """Definition 3.2."""
    return setting.R(A, v_hat) - setting.R(A | {i}, v_hat)


def _accepted_sets(instance: Instance, rule: Rule, order: Sequence[str]) -> dict[Set, Fraction]:
    """The distribution of the accepted set, once all have arrived."""
    labels = [str(i) for i in order]
    if sorted(labels) != sorted(instance.elements):
        raise InputError(f"orders: {quoted(order)} does not list each element once")
    x = instance.x
    is_feasible = instance.constraint.is_feasible
    chances = {Set(): Fraction(1)}
    for i in labels:
        after: dict[Set, Fraction] = defaultdict(Fraction)
        for accepted, chance in chances.items():
            can_be_taken = x[i] and is_feasible(accepted | {i})
            taken = x[i] * _probability(rule(accepted, i)) if can_be_taken else 0
            after[accepted | {i}] += chance * taken
            after[accepted] += chance * (1 - taken)
        chances = {accepted: chance for accepted, chance in after.items() if chance}
    return chances


def _probability(answer: object) -> Fraction:
    if not isinstance(answer, int | Fraction) or not 0 <= answer <= 1:
        raise InputError(f"rule: it must return a Fraction or an integer from 0 to 1, not {quoted(answer)}")
    return Fraction(answer)


def _distributions(instance: Instance) -> list[list[tuple[Fraction, Fraction]]]:
    """Each element's atoms: a value, and its probability."""
    spelled = instance.to_dict().get("values")
    if spelled is None:
        y = _y_of(instance)
        return [[(y[i], x), (Fraction(0), 1 - x)] for i, x in instance.x.items()]
    distributions = []
    for atoms in spelled:
        distributions.append([(Fraction(value), Fraction(probability)) for value, probability in atoms])
    return distributions


def _y_of(instance: Instance) -> dict[str, Fraction]:
    y = instance.y
    if y is None:
        raise InputError("the instance has no values; give it y or values")
    return y


def _total(values: dict[str, Fraction], chosen: Set) -> Fraction:
    return sum((values[i] for i in chosen), Fraction(0))
