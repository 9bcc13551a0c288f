"""Slow definitions, on sets of labels, against which the fast paths are tested."""

from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import combinations_with_replacement, permutations, product
from math import factorial, prod

import mpmath

from exact_ocrs.arithmetic.simplex import LinearProgram
from exact_ocrs.testing.definitions import subsets


def active_sets(x):
    outcomes = ((prod(p if i in active else 1 - p for i, p in x.items()), active) for active in subsets(x))
    return [(chance, active) for chance, active in outcomes if chance]


def selection(instance, orders, accept):
    """Run accept(arrived in order, selected, element) on every order, every active set and every coin."""
    total = dict.fromkeys(instance.elements, Fraction(0))
    for order, (chance, active) in product(orders, active_sets(instance.x)):
        runs = [(chance / len(orders), frozenset())]
        for k, i in enumerate(order):
            if i in active:
                split = [(p, chosen, accept(tuple(order[:k]), chosen, i)) for p, chosen in runs]
                runs = [
                    run for p, chosen, q in split for run in ((p * q, chosen | {i}), (p * (1 - q), chosen)) if run[0]
                ]
        for p, chosen in runs:
            assert instance.constraint.is_feasible(chosen)
            for i in chosen:
                total[i] += p
    return total


def draws(instance):
    """Every vector of values, with its probability."""
    document = instance.to_dict()
    bernoulli = ([(instance.y[i], x), (0, 1 - x)] for i, x in instance.x.items())
    atoms = [[tuple(map(Fraction, atom)) for atom in own] for own in document.get("values", bernoulli)]
    for draw in product(*atoms):
        if chance := prod(p for _, p in draw):
            yield chance, dict(zip(instance.elements, (value for value, _ in draw)))


def expected_best(instance, accepted=frozenset()):
    """E[the most that can be added to `accepted`], for an independent sample of the values."""
    feasible = instance.constraint.is_feasible
    additions = [S for S in subsets(set(instance.elements) - accepted) if feasible(S | accepted)]
    return sum(chance * max(sum(v[i] for i in S) for S in additions) for chance, v in draws(instance))


def chain_rule(instance):
    matroid, half = instance.constraint, Fraction(1, 2)
    layers = [frozenset(instance.elements)]
    while True:
        halved, inner = active_sets({i: instance.x[i] / 2 for i in layers[-1]}), frozenset()
        for _ in range(len(layers[-1]) + 1):
            inner = frozenset(
                e for e in layers[-1] if sum(p for p, R in halved if e in matroid.span((R | inner) - {e})) > half
            )
        if inner == layers[-1]:
            break
        layers.append(inner)
    layers.append(frozenset())

    def accept(arrived, selected, i):
        outer, inner = next((a, b) for a, b in zip(layers, layers[1:]) if i not in b)
        minor = matroid.minor(delete=set(matroid.elements) - outer, contract=inner)
        return half * minor.is_feasible(selected & (outer - inner) | {i})

    return accept


def timed_threshold(setting):
    """Every active set, every order, and every way for the arrivals to fall between the opening times."""

    def real(number):
        return mpmath.mpf(number.numerator) / number.denominator

    @cache
    def opens(A, i):
        if not setting.y[i] or not setting.independent(A | {i}):
            return 1
        return max(0, 1 + mpmath.log(real(1 - setting.y[i] / setting.b(A, i)))) if setting.y[i] < setting.b(A, i) else 0

    total = dict.fromkeys(setting.N, 0)
    times = sorted(
        {0, 1, *(opens(A, i) for A in subsets(setting.N) if setting.independent(A) for i in set(setting.N) - A)}
    )
    for chance, active in setting.D:
        for slots in combinations_with_replacement(range(len(times) - 1), len(active)):
            volume = prod(mpmath.mpf(times[s + 1] - times[s]) ** k / factorial(k) for s, k in Counter(slots).items())
            for order in permutations(active):
                A = frozenset()
                for i, slot in zip(order, slots):
                    if times[slot] >= opens(A, i):
                        A |= {i}
                        total[i] += real(Fraction(chance)) * volume
    return total


def max_min(columns):
    """The greatest c that a mixture of the columns gives every row."""
    rows = len(columns[0])
    program = LinearProgram([0] * rows + [1])
    program.add_column(1, dict.fromkeys(range(rows), 1))
    for column in columns:
        program.add_column(0, {**{row: -entry for row, entry in enumerate(column)}, rows: 1})
    return program.solve().value if rows else 1


def almighty_optimum(instance):
    x, feasible = instance.x, list(filter(instance.constraint.is_feasible, subsets(instance.elements)))
    subfamilies = [{frozenset()}]
    for S in feasible[1:]:
        subfamilies += [own | {S} for own in subfamilies if all(S - {i} in own for i in S)]
    outcomes = active_sets(x)
    return max_min(
        [
            [sum(p for p, R in outcomes if all(S | {i} in own for S in own if S <= R)) for i in x if x[i]]
            for own in subfamilies
        ]
    )


def unknown_optimum(instance):
    """The LP in sequence form: a variable for each prefix, selected set and answer, with nothing merged."""
    x, feasible = instance.x, instance.constraint.is_feasible
    prefixes = [p for k in range(1, len(x) + 1) for p in permutations(x, k)]
    states = [(p, S) for p in prefixes for S in subsets(p[:-1]) if feasible(S)]
    row = {name: k for k, name in enumerate([*prefixes, *states, "cap"])}
    program = LinearProgram([0] * len(prefixes) + [int(len(p) == 1) for p, _ in states] + [1])
    program.add_column(1, {row[p]: 1 for p in prefixes if x[p[-1]]} | {row["cap"]: 1})
    for p, S in states:
        i, following = p[-1], [(*p, j) for j in x if j not in p]
        program.add_column(0, {row[p, S]: 1} | {row[q, S]: -1 for q in following})
        if feasible(S | {i}):
            moved = {row[q, S]: x[i] - 1 for q in following} | {row[q, S | {i}]: -x[i] for q in following}
            program.add_column(0, {row[p]: -1, row[p, S]: 1} | moved)
    return program.solve().value
