"""That x is admissible throughout a span; and with `values`, that it is an optimum of the ex-ante relaxation.

A family is downward closed. So x is in its polytope if x >= 0 and feasible sets, with shares that sum to at most 1,
cover it.

For optimality, charge each element a price p_i >= 0, as `core/admissibility.py` does. What i earns in its top x_i
quantile is at most p_i x_i + E[(v_i - p_i)+], and equals that if x_i lies between Pr[v_i > p_i] and Pr[v_i >= p_i].
If x is also charged as much as any admissible point can be, then no such point earns more.
"""

from functools import cmp_to_key

from ..core.constraint import Constraint
from ..core.diagrams import Nodes, diagram
from ..core.families import Family
from ..core.sets import members
from ..errors import require
from .polynomials import ZERO, Polynomial, Quotient, total
from .signs import Span

Vector = list[Quotient]
# Pairs of a value and its probability.
Distribution = list[tuple[Quotient, Quotient]]

_ONE = Quotient.of(1)


def require_distribution(atoms: Distribution, span: Span) -> None:
    """No value or probability is negative, and the probabilities sum to 1."""
    for atom in atoms:
        require(all(map(span.is_nonnegative, atom)), "a value or its probability is negative somewhere")
    excess = total(probability for _, probability in atoms) - _ONE
    require(span.sign(excess) == 0, "the probabilities of a distribution do not sum to 1")


def live_elements(constraint: Constraint, x: Vector, span: Span) -> list[int]:
    """Those with x > 0 throughout. Every other x_i must be 0 throughout, and x must keep the relaxed inequalities."""
    live = [i for i, chance in enumerate(x) if span.sign(chance) != 0]
    for i in live:
        name = constraint.elements.labels[i][:60]
        is_positive = not span.has_zero(x[i].numerator) and span.sign(x[i]) == 1
        require(is_positive, f"x of {name!r} is neither positive throughout nor 0 throughout")
        require(span.is_nonnegative(_ONE - x[i]), f"x of {name!r} is over 1 somewhere")
        require(constraint.family.feasible(1 << i), f"x is positive on the loop {name!r}")
    for part in constraint.parts():
        for sizes, capacity in constraint.inequalities(part) or []:
            load = total(x[i] * size for i, size in sizes.items())
            require(span.is_nonnegative(Quotient.of(capacity) - load), "x is over a capacity somewhere")
    return live


def require_cover(family: Family, x: Vector, sets: list[tuple[Polynomial, int]], whole: Polynomial, span: Span) -> None:
    """Each set's share is its polynomial over `whole`, which is positive."""
    covered = [ZERO] * len(x)
    for share, chosen in sets:
        require(family.feasible(chosen), "a set is infeasible")
        require(span.is_nonnegative(share), "the share of a set is negative somewhere")
        for i in members(chosen):
            covered[i] += share
    spare = whole - sum((share for share, _ in sets), ZERO)
    require(span.is_nonnegative(spare), "the shares of the sets sum to over 1 somewhere")
    for amount, chance in zip(covered, x):
        require(span.is_nonnegative(Quotient(amount, whole) - chance), "the sets do not cover x throughout")


def require_optimal(
    constraint: Constraint, values: list[Distribution], x: Vector, prices: list[Vector], span: Span
) -> None:
    """Each part has a price for each element; or, if it is relaxed, for each inequality."""
    charges = [Quotient(ZERO)] * len(x)
    most_charged = Quotient(ZERO)
    for part, own_prices in zip(constraint.parts(), prices):
        require(all(map(span.is_nonnegative, own_prices)), "a price is negative somewhere")
        inequalities = constraint.inequalities(part)
        if inequalities is None:
            most_charged += heaviest(part, own_prices, span)
            charges = [charge + price for charge, price in zip(charges, own_prices)]
            continue
        for rate, (sizes, capacity) in zip(own_prices, inequalities):
            most_charged += rate * capacity
            for i, size in sizes.items():
                charges[i] += rate * size
    charged = total(charge * chance for charge, chance in zip(charges, x))
    require(span.sign(most_charged - charged) == 0, "x is not charged the most that the prices allow")
    for i, atoms in enumerate(values):
        if constraint.family.feasible(1 << i):  # Every admissible x is 0 on a loop.
            _require_quantile(atoms, x[i], charges[i], span)


def _require_quantile(atoms: Distribution, chance: Quotient, price: Quotient, span: Span) -> None:
    signs = []
    for value, probability in atoms:
        if span.sign(probability) != 0:
            signs.append((span.steady_sign(value - price), probability))
    above = total(probability for sign, probability in signs if sign > 0)
    at_least = total(probability for sign, probability in signs if sign >= 0)
    is_between = span.is_nonnegative(chance - above) and span.is_nonnegative(at_least - chance)
    require(is_between, "x is not the chance that a value beats its price")


def heaviest(family: Family, prices: Vector, span: Span) -> Quotient:
    """The greatest total price of a feasible set."""

    def dearer_first(i: int, j: int) -> int:
        return span.steady_sign(prices[j] - prices[i])

    if family.is_matroid:
        order = sorted(range(family.size), key=cmp_to_key(dearer_first))
        return total(prices[i] for i in members(family.basis(order)))
    nodes: Nodes = {}
    root = diagram(family, range(family.size), nodes)
    best = [Quotient(ZERO)]
    for i, skip, take in nodes:
        with_i = prices[i] + best[take]
        best.append(with_i if span.steady_sign(with_i - best[skip]) > 0 else best[skip])
    return best[root]
