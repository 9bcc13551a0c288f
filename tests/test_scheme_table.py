"""A scheme's table, followed as a reader would follow it, selects what the result says."""

import json
import pickle
import re
from collections import Counter, defaultdict
from fractions import Fraction
from itertools import permutations
from xml.etree import ElementTree

import networkx as nx
import pandas as pd
import pytest

from exact_ocrs import InputError, Instance, LimitError, evaluate, reduce, report, solve
from exact_ocrs.cli import main
from exact_ocrs.results import scheme_view

UNITS = Instance(kind="uniform", rank=2, x=["1/2", "1/3", "2/3", "1/2"], y=[1, 5, 2, 3])
KNAPSACK = Instance(kind="knapsack", sizes=["1/2", "1/3", "2/3", "1/2"], capacity=1, x="1/3")
GRAPH = Instance(kind="graphic", edges=[list(edge) for edge in ("ab", "bc", "ac", "cd", "ad")], x="1/2")
MATCHING = Instance(kind="matching", edges=[list(edge) for edge in ("ab", "bc", "cd", "ad")], x="1/2")
PARTS = Instance(kind="partition", sets=[[1, 3], [2, 4]], capacities=[1, 1], x=["1/2", "1/3", "1/2", "2/3"])
LINEAR = Instance(kind="linear", vectors=[[1, 0], [2, 0], [0, 1], [1, 1]], x=["1/3", "1/3", 0, 1], y=[3, 1, 1, 2])
LISTED = Instance(kind="maximal", sets=[[1, 2], [2, 3], [4]], x="1/4")
VALUES = Instance(kind="uniform", rank=2, values=[[[1, "1/2"], [n, "1/4"], [0, "1/4"]] for n in (2, 7, 3, 9)])


def braces(labels):
    return "{" + ", ".join(sorted(labels)) + "}"


# Each of these names a situation as the manual describes it, from the selected set and the elements to come.
def units(instance, selected, to_come):
    left = instance.to_dict()["rank"] - len(selected)
    return f"{left} unit left" if left == 1 else f"{left} units left"


def capacity(instance, selected, to_come):
    sizes = instance.to_dict()["sizes"]
    return f"capacity {1 - sum(Fraction(sizes[int(i) - 1]) for i in selected)} left"


def graph_of(instance, labels):
    return nx.Graph([instance.to_dict()["edges"][int(i) - 1] for i in labels])


def joined(instance, selected, to_come):
    needed = set(graph_of(instance, to_come))
    groups = [tree & needed for tree in nx.connected_components(graph_of(instance, selected))]
    names = sorted(braces(group) for group in groups if len(group) > 1)
    return f"joined {', '.join(names)}" if names else "none joined"


def matched(instance, selected, to_come):
    vertices = set(graph_of(instance, selected)) & set(graph_of(instance, to_come))
    return f"matched {braces(vertices)}" if vertices else "none matched"


def by_set(instance, selected, to_come):
    used = [part for part in ({"1", "3"}, {"2", "4"}) if part & set(selected) and part & set(to_come)]
    return ", ".join(f"0 left in {braces(part)}" for part in used) or "all units left"


def span(instance, selected, to_come):
    flat = "1234" if len(selected) == 2 else "12" if {"1", "2"} & set(selected) else selected
    return f"span {braces(flat)}"


def chosen(instance, selected, to_come):
    return f"selected {braces(selected)}"


NAMED = [
    (UNITS, units),
    (KNAPSACK, capacity),
    (GRAPH, joined),
    (MATCHING, matched),
    (PARTS, by_set),
    (LINEAR, span),
    (LISTED, chosen),
]


def printed_table(scheme):
    """The last column of the text, by situation and element."""
    _, table = str(scheme).split("\n\n")
    cells = [re.split(r"  +", line) for line in table.splitlines()[1:]]
    return {(row[0], row[1].split()[0]): Fraction(row[-1]) for row in cells}


def table_of(scheme):
    rows = scheme.rows()
    table = {(row["situation"], row["element"]): row["accept"] for row in rows}
    assert len(table) == len(rows)
    return table


def followed(table, offered, order, name):
    """By enumeration in one order: each element's chance of selection, and each row's of being reached."""
    selection = Counter()
    reached = Counter()
    paths = [((), Fraction(1))]
    for step, element in enumerate(order):
        longer = []
        for selected, mass in paths:
            key = (name(selected, order[:step], order[step:]), element)
            reached[key] += mass
            taken = mass * offered[element] * table.get(key, 0)
            selection[element] += taken
            longer += [(selected, mass - taken), ((*selected, element), taken)]
        paths = [path for path in longer if path[1]]
    return selection, reached


def after(arrived):
    return f"after {', '.join(arrived)}" if arrived else "at the start"


def assert_table_gives(result, namer, sees_values=False, recalls_order=False):
    instance = result.instance
    labels = tuple(instance.x)
    orders = [result.order or labels]
    if result.arrival == "random":
        orders = list(permutations(labels))
    if result.arrival == "forward-backward":
        orders = [labels, labels[::-1]]

    def name(selected, arrived, to_come):
        room = namer(instance, selected, to_come)
        if result.arrival == "forward-backward":
            return f"order {orders.index(arrived + to_come) + 1}; {room}"
        if result.arrival == "random":
            return f"{room}; {after(arrived)}" if recalls_order else f"{room}; to come {', '.join(sorted(to_come))}"
        return room

    table = table_of(result.scheme)
    offered = dict.fromkeys(labels, 1) if sees_values else instance.x
    selection = Counter()
    reached = Counter()
    for order in orders:
        selected_here, reached_here = followed(table, offered, order, name)
        selection.update(selected_here)
        reached.update(reached_here)
    assert {label: selection[label] / len(orders) for label in labels} == result.selection
    for row in result.scheme.rows():
        assert row["reached"] == reached[row["situation"], row["element"]] / len(orders)


@pytest.mark.parametrize(("instance", "namer"), NAMED)
def test_the_printed_table_as_an_own_rule_selects_the_same(instance, namer):
    result = solve(instance)
    table = printed_table(result.scheme)

    def rule(arrived, selected, element):
        return table.get((namer(instance, selected, set(instance.x) - arrived), element), 0)

    assert evaluate(instance, rule).selection == result.selection


@pytest.mark.parametrize("arrival", ["fixed", "random", "worst", "forward-backward"])
@pytest.mark.parametrize(("instance", "namer"), [each for each in NAMED if each[1] is not joined])
def test_the_best_scheme_by_enumeration(instance, namer, arrival):
    assert_table_gives(solve(instance, arrival), namer)


@pytest.mark.parametrize("arrival", ["fixed", "random", "worst"])
def test_algorithms_by_enumeration(arrival):
    assert_table_gives(evaluate(KNAPSACK, "greedy", arrival), capacity)
    assert_table_gives(evaluate(UNITS, "magician", arrival), units, recalls_order=True)
    assert_table_gives(evaluate(LINEAR, "chain", arrival), chosen)
    assert_table_gives(evaluate(LINEAR, "kleinberg-weinberg", arrival), span, sees_values=True)
    assert_table_gives(evaluate(VALUES, "best-online", arrival), units, sees_values=True)
    assert_table_gives(evaluate(VALUES, "static", arrival, price=3), units, sees_values=True)


def test_a_mixture_becomes_one_rule():
    mixed = reduce(LINEAR)
    assert len(mixed.mixture) > 1
    assert_table_gives(mixed, span)
    assert_table_gives(evaluate(UNITS, "optimal", "random"), units)


def test_symmetry_is_written_out():
    result = solve(Instance(kind="uniform", rank=1, x=["1/12"] * 6 + ["1/6"] * 3), "random")
    assert result.scheme._rules._optimum.symmetry.twins
    selection = Counter()
    for row in result.scheme.rows():
        selection[row["element"]] += row["reached"] * row["accept"] * result.instance.x[row["element"]]
    assert selection == result.selection


def test_under_unknown_the_table_keeps_the_guarantee_in_every_order():
    result = solve(MATCHING, "unknown")
    table = table_of(result.scheme)

    def name(selected, arrived, to_come):
        return f"{matched(MATCHING, selected, to_come)}; {after(arrived)}"

    selections = [followed(table, MATCHING.x, order, name)[0] for order in permutations("1234")]
    assert {label: min(each[label] for each in selections) for label in "1234"} == result.selection


@pytest.mark.parametrize("instance", [UNITS, KNAPSACK, GRAPH, LINEAR])
def test_offline_rows_give_the_selection_and_hold_every_run(instance):
    result = solve(instance, "offline")
    selection = dict.fromkeys(instance.x, 0)
    outcomes = defaultdict(set)
    for row in result.scheme.rows():
        outcomes[row["situation"]].add(row["selected"])
        for label in re.findall(r"\d", row["selected"]):
            selection[label] += row["reached"] * row["accept"]
    assert selection == result.selection
    for situation, listed in outcomes.items():
        assert {braces(result.scheme.run(re.findall(r"\d", situation), seed=seed)) for seed in range(5)} <= listed


def test_the_subfamilies_of_a_greedy_scheme():
    rows = solve("uniform:1,2", "almighty-greedy").scheme.rows()
    assert sum(row["reached"] for row in rows) == 1
    assert {row["situation"] for row in rows} <= {"within {1}", "within {2}", "within {1}, {2}"}


def test_best_online_shows_its_prices():
    instance = Instance(kind="uniform", rank=1, values=[[[1, "1/2"], [4, "1/2"]]] * 3)
    frame = pd.DataFrame(evaluate(instance, "best-online").scheme.rows())
    assert list(frame.price) == [Fraction(13, 4), Fraction(5, 2), 0]


def test_under_worst_a_run_is_in_the_order_of_the_table():
    result = evaluate(Instance(kind="uniform", rank=1, x=["1/10", "9/10"]), "greedy", "worst")
    assert result.scheme.rows()[0]["element"] == "2"
    assert result.scheme.run(active=[1, 2]) == {"2"}


def test_a_rule_that_goes_by_the_clock_is_one_line():
    scheme = evaluate("uniform:1,2", "exponential", "random").scheme
    assert " ".join(repr(scheme).split()).endswith("at time t with probability exp(-t x_i))")
    with pytest.raises(InputError, match="no table"):
        scheme.rows()


def test_labels_stay_apart_and_stay_text():
    labels = ["a", "b", "a, b", "<script>$&"]
    instance = Instance(kind="uniform", rank=3, elements=labels, x="1/2")
    scheme = evaluate(instance, lambda arrived, selected, element: len(selected) < 3).scheme
    assert {"selected {a, b}", 'selected {"a, b"}'} <= {row["situation"] for row in scheme.rows()}
    page = scheme._repr_html_()
    assert "<script>" not in page
    picture = ElementTree.fromstring(page[page.index("<svg") : page.index("</svg>") + 6])
    assert "<script>$&: accept 1" in "".join(picture.itertext())


def test_a_large_table_is_abridged(monkeypatch):
    scheme = pickle.loads(pickle.dumps(solve("uniform:2,40", "random").scheme))
    assert "only the first 60 rows" in str(scheme)
    assert max(map(len, str(scheme).splitlines())) <= 100
    assert "Abridged" in scheme._repr_html_()
    assert len(scheme.rows(limit=70)) == 70
    monkeypatch.setattr(scheme_view, "MOST_ROWS", 50)
    with pytest.raises(LimitError, match="limit=N"):
        scheme.rows()


def test_the_report_draws_the_scheme():
    page = report("uniform:1,3", "fixed").html()
    assert re.search(r"<svg.*2: accept 3/4.*</svg>", page)


def test_the_command_line(capsys):
    assert main(["evaluate", "uniform:1,2", "--algorithm", "halving", "--show-scheme", "--json"]) == 0
    shown = json.loads(capsys.readouterr().out)["scheme"]
    assert shown["complete"]
    assert [row["reached"]["exact"] for row in shown["rows"]] == ["1", "3/4"]
    assert main(["solve", "uniform:1,2", "--show-scheme", "--every-x"]) == 2
    assert "for one x" in capsys.readouterr().err
