"""What a mixture of named algorithms achieves, against the figures that a certificate states."""

from fractions import Fraction
from itertools import permutations, product
from math import factorial, prod

from . import algorithms
from .continuous import threshold_in_time
from .graphs import Graph
from .optimum import Model, selectability
from .problem import Order, Problem, heaviest
from .reading import Json, Rejected, limit_states, listed, number, require, show, table, weighted, word
from .reals import Interval, Tree, enclose
from .symmetry import Symmetry
from .walks import Walk

QUANTITIES = {
    "value": "the selectability",
    "ratio": "the ratio to the ex-ante relaxation",
    "prophet-ratio": "the ratio to the prophet",
}
_KEYS = {
    "threshold": ("", "alpha y"),
    "kleinberg-weinberg": ("alpha", "y"),
    "magician": ("alpha", ""),
    "greedy": ("", "symmetry"),
    "halving": ("", ""),
    "chain": ("", ""),
    "exponential": ("", ""),
    "table": ("table", ""),
    "scheme": ("scheme y", "symmetry"),
}


def evaluate(
    problem: Problem, arrival: str, certificate: Json, value: Interval
) -> tuple[str, dict[str, tuple[Tree, Tree]]]:
    """What the sentence is about, and bounds on each quantity that a claim may name."""
    entries = weighted(certificate["algorithms"], "algorithms", "name", "alpha y table scheme symmetry")
    names = [word(entry["name"], "an algorithm's name", _KEYS) for _, entry in entries]
    for name, (_, entry) in zip(names, entries):
        table(entry, f"the algorithm {name}", f"weight name {_KEYS[name][0]}", _KEYS[name][1])
    stated = [_interval(own) for own in listed(certificate["selection"], "selection", problem.n)]
    figures = table(certificate.get("figures", {}), "figures", "", "expected_value ex_ante ratio prophet best_online")
    require(problem.values is not None or not figures, "figures need an instance with values")
    intervals = {key: _interval(own) for key, own in figures.items()}
    widths = [high - low for low, high in (value, *stated, *intervals.values()) if high > low]
    magnified = (1 + sum(problem.y)) / min([problem.ex_ante or Fraction(1), *(problem.x[i] for i in problem.live)])
    digits = 12 + int(magnified / min([Fraction(1), *widths])).bit_length() // 3
    require(digits <= 100_000, "an enclosure is narrower than the limit")

    order = problem.whole_order(certificate["order"]) if arrival == "worst" else None
    low, high = [Fraction(0)] * (problem.n + 1), [Fraction(0)] * (problem.n + 1)
    for weight, entry in entries:
        selection, expected, error = _run(problem, arrival, entry, order, digits)
        # An element that is never selected is so whatever the rounding.
        errors = [error * bool(q) for q in selection] + [error * sum(problem.y)]
        low = [sum_ + weight * max(Fraction(0), own - e) for sum_, own, e in zip(low, [*selection, expected], errors)]
        high = [sum_ + weight * (own + e) for sum_, own, e in zip(high, [*selection, expected], errors)]
    found = {
        "value": (selectability(problem, low), selectability(problem, high)),
        "expected_value": (low[-1], high[-1]),
    }
    found["ratio"] = _ratio(found["expected_value"], problem.ex_ante)
    exact = {
        "ex_ante": lambda: problem.ex_ante,
        "prophet": lambda: _prophet(problem),
        "best_online": lambda: _best_online(problem, arrival),
    }
    found |= {key: (exact[key](),) * 2 for key in exact if key in intervals}
    for what, (a, b), (c, d) in [
        ("the value", value, found["value"]),
        *((f"the selection of {name!r}", own, pair) for name, own, pair in zip(problem.labels, stated, zip(low, high))),
        *((key, own, found[key]) for key, own in intervals.items()),
    ]:
        # Where a figure is rational, it must be stated exactly.
        agrees = a <= c and d <= b and (a == b or low != high)
        require(agrees, f"{what} is stated as {show(a)}, but comes to {show(c)}")

    quantities: dict[str, tuple[Tree, Tree]] = {"value": value} | (
        {"ratio": intervals["ratio"]} if "ratio" in intervals else {}
    )
    if {"prophet", "expected_value"} <= set(intervals):
        quantities["prophet-ratio"] = _ratio(intervals["expected_value"], found["prophet"][0])
    if names == ["exponential"] and problem.live:
        quantities |= dict.fromkeys(
            {"value", "ratio"} & set(quantities) if problem.ex_ante else ["value"], (_exponential(problem),) * 2
        )
    what = f"the selectability of {names[0] if len(names) == 1 else f'a mixture of {len(names)} algorithms'}"
    if arrival != "worst":
        return what, quantities
    by_value = word(certificate["minimises"], "minimises", ["value", "expected_value"]) == "value"
    require(
        len(entries) == 1 and (by_value or problem.values is not None),
        "the worst order is for one algorithm and one figure",
    )
    least, reached = _least(problem, entries[0][1], by_value), found[certificate["minimises"]][0]
    require(least == reached, f"the stated order gives {show(reached)}, but another gives {show(least)}")
    what += " in its worst order" if by_value else " in the order of least expected value"
    return what, {key: own for key, own in quantities.items() if (key == "value") == by_value}


def _interval(written: Json) -> Interval:
    low, high = listed(written, "an enclosure", 2) if isinstance(written, list) else (written, written)
    return number(low, "a figure", None), number(high, "a figure", None)


def _ratio(expected: Interval, benchmark: Fraction) -> Interval:
    return (expected[0] / benchmark, expected[1] / benchmark) if benchmark else (Fraction(1), Fraction(1))


def _run(
    problem: Problem, arrival: str, entry: Json, order: Order | None, digits: int
) -> tuple[list[Fraction], Fraction, Fraction]:
    """The selection probabilities, the expected value, and a bound on the error of each probability."""
    name, error = entry["name"], Fraction(0)
    orders = problem.known_orders(arrival) if order is None else [(Fraction(1), order)]
    require(orders or arrival == "random" or name == "scheme", f"{name} is not defined under arrival {arrival}")
    if name == "scheme":
        require(order is None, "a listed scheme is not defined under arrival worst")
        model = Model(problem, arrival, Symmetry(problem, entry.get("symmetry")))
        selection = model.selection(entry["scheme"], entry["y"])
    elif name == "greedy":
        model = Model(problem, arrival, Symmetry(problem, entry.get("symmetry")), order)
        graph = _graph(model)
        selection = model.by_element(graph.selection([-1] * len(graph.moves), {}))
    elif name == "magician":
        k, alpha = algorithms.uniform_rank(problem), number(entry["alpha"], "alpha", 0, 1)
        runs = [
            (weight, algorithms.magician(problem, k, alpha, own)) for weight, own in orders or _every_order(problem)
        ]
        selection = [sum((weight * own[i] for weight, own in runs), Fraction(0)) for i in range(problem.n)]
    elif name == "exponential":
        require(
            not orders and algorithms.uniform_rank(problem) <= 1,
            "exponential is defined only for rank 1 in random order",
        )
        low, high = enclose(_exponential(problem), 2 * digits) if problem.live else (error, error)
        selection, error = [x * low for x in problem.x], high - low
    elif name == "threshold" and "alpha" not in entry:
        require(not orders, "threshold needs alpha unless the order is random")
        selection, _, error = threshold_in_time(problem, _y(problem, entry), problem.x, digits)
    else:
        walk = _walk(problem, entry)
        walks = [(weight, walk.run(own)) for weight, own in orders] or [(Fraction(1), walk.run([None] * problem.n))]
        selection = [sum((weight * own[0][i] for weight, own in walks), Fraction(0)) for i in range(problem.n)]
        if "y" not in entry:
            return selection, sum((weight * own[1] for weight, own in walks), Fraction(0)), error
    return selection, sum((q * y for q, y in zip(selection, problem.y)), Fraction(0)), error


def _exponential(problem: Problem) -> Tree:
    """Accept i at time t with probability exp(-t x_i). Then j blocks time t with probability 1 - exp(-t x_j),
    so an active element is selected with probability the integral of exp(-t s), where s is the sum of x."""
    s = sum(problem.x, Fraction(0))
    return ("/", ("-", Fraction(1), ("exp", -s)), s)


def _y(problem: Problem, entry: Json) -> list[Fraction]:
    require("y" in entry or problem.values is not None, f"{entry['name']} needs values")
    return problem.numbers(entry["y"], "y") if "y" in entry else problem.y


def _walk(problem: Problem, entry: Json) -> Walk:
    name, feasible = entry["name"], problem.family.feasible
    if name in ("threshold", "kleinberg-weinberg"):
        y, alpha = _y(problem, entry), number(entry.get("alpha"), "alpha")
        if name == "threshold":
            return Walk(problem, algorithms.threshold(problem, y, alpha), True)
        values = [[(v, x)] for v, x in zip(y, problem.x)] if "y" in entry else problem.values or []
        return Walk(problem, algorithms.kleinberg_weinberg(problem, values, alpha), True)
    if name in ("halving", "greedy"):
        require(name == "greedy" or algorithms.uniform_rank(problem) <= 1, "halving is defined only for rank 1")
        chance = algorithms.HALF if name == "halving" else Fraction(1)
        return Walk(problem, algorithms.when_active(problem, lambda _, s, i: chance * feasible(s | 1 << i)), False)
    return Walk(
        problem,
        algorithms.chain(problem) if name == "chain" else algorithms.decision_table(problem, entry["table"]),
        False,
    )


def _every_order(problem: Problem) -> list[tuple[Fraction, Order]]:
    limit_states(20 * factorial(problem.n))
    return [(Fraction(1, factorial(problem.n)), order) for order in permutations(range(problem.n))]


def _least(problem: Problem, entry: Json, by_value: bool) -> Fraction:
    require("y" not in entry, "the worst order is for the instance's own values")
    if entry["name"] != "magician":
        return _walk(problem, entry).least(problem.x if by_value else None)
    k, alpha = algorithms.uniform_rank(problem), number(entry["alpha"], "alpha")
    runs = (algorithms.magician(problem, k, alpha, order) for _, order in _every_order(problem))
    return min(
        selectability(problem, q) if by_value else sum(map(Fraction.__mul__, q, problem.y), Fraction(0)) for q in runs
    )


def _graph(model: Model) -> Graph:
    if not isinstance(model.engine, Graph) or model.arrival == "unknown":
        raise Rejected(f"best_online is not defined under arrival {model.arrival}")
    return model.engine


def _prophet(problem: Problem) -> Fraction:
    values = [[atom for atom in own if atom[1]] for own in problem.values or []]
    if problem.family.is_matroid:
        return algorithms.sampled_remaining_value(problem, values)(0)
    limit_states(100 * prod(map(len, values)))
    return sum(
        (prod(p for _, p in draw) * heaviest(problem.family, [v for v, _ in draw]) for draw in product(*values)),
        Fraction(0),
    )


def _best_online(problem: Problem, arrival: str) -> Fraction:
    """The recurrence of `Graph.best_algorithm`, on the values themselves."""
    require(arrival != "worst", "best_online is not defined under arrival worst")
    values, seen = (
        problem.values or [],
        problem.with_x([Fraction(any(v * p for v, p in own)) for own in problem.values or []]),
    )
    graph, best = _graph(Model(seen, arrival, Symmetry(seen))), dict[int, Fraction]()
    for state in graph.rising:
        worths = []
        for i, _, skip, take in graph.moves[state]:
            skipped, taken = (sum((best[s] for s in own), Fraction(0)) for own in (skip, take))
            worths.append(skipped + sum(p * max(Fraction(0), v + taken - skipped) for v, p in values[i]))
        best[state] = sum(worths, Fraction(0)) / len(worths)
    return sum((weight * best[state] for weight, root in graph.roots for state in root), Fraction(0))
