"""A report shows the instance, why it is hard, and what its values are worth."""

import pickle
import sys
from fractions import Fraction
from itertools import combinations
from pathlib import Path

import networkx
import pytest

from exact_ocrs import InputError, Instance, evaluate, report, solve, sweep
from exact_ocrs.algorithms import ALGORITHMS
from exact_ocrs.models import MODELS
from exact_ocrs.presentation.figures.layout import lay_out
from tests.test_report import HOSTILE, Page

PROPHET = Path(__file__).parents[1] / "examples" / "prophet.json"
PAIR = Instance("uniform:1,2", parameter="eps=0..1", x=["1 - eps", "eps"])
PLANAR = {
    "edge": networkx.path_graph(2),
    "K4": networkx.complete_graph(4),
    "K2,6": networkx.complete_bipartite_graph(2, 6),
    "hat": networkx.complete_multipartite_graph(1, 1, 8),
    "dodecahedron": networkx.dodecahedral_graph(),
    "nested triangles": networkx.cartesian_product(networkx.cycle_graph(3), networkx.path_graph(12)),
    "in pieces": networkx.disjoint_union_all([networkx.wheel_graph(6), networkx.star_graph(4), networkx.path_graph(1)]),
}


@pytest.fixture
def without_figures(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)


def separates(start, end, one, other):
    return ((one - start) / (end - start)).imag * ((other - start) / (end - start)).imag < -1e-12


@pytest.mark.parametrize("name", PLANAR)
def test_a_planar_graph_has_no_crossings(name):
    graph = PLANAR[name]
    layout = lay_out(graph)
    assert min(layout.room.values()) > 0.01
    segments = [(layout.place[u], layout.place[v]) for u, v in graph.edges]
    for one, other in combinations(segments, 2):
        assert not (separates(*one, *other) and separates(*other, *one))


@pytest.mark.parametrize(
    ("keys", "shown"),
    [
        ({"kind": "uniform", "rank": 1, "elements": 2}, "at most 1 of"),
        ({"kind": "partition", "sets": [["a", "b"]], "capacities": [1]}, "at most 1 from {a, b}"),
        ({"kind": "linear", "field": 3, "vectors": [[1, 2], [0, 1]]}, "(1, 2)"),
        ({"kind": "transversal", "neighbors": [["p", "q"], ["q"]]}, "p, q"),
        ({"kind": "bases", "sets": [["a"], ["b"]]}, "bases {a}, {b}"),
        ({"kind": "circuits", "sets": [["a", "b"]]}, "circuits {a, b}"),
        ({"kind": "maximal", "sets": [["a"], ["b"]]}, "sets {a}, {b}"),
        ({"kind": "revlex", "rank": 1, "string": "**"}, "bases {a}, {b}"),
        ({"kind": "matching", "edges": [["p", "q", "r"], ["r", "s"]]}, "p – q – r"),
        ({"kind": "knapsack", "sizes": ["1/3", "3/4"], "capacity": 1}, "3/4"),
        ({"kind": "intersection", "of": [{"kind": "knapsack", "sizes": [5, 7], "capacity": 9}]}, "size (1)"),
        ({"kind": "uniform", "rank": 1, "parameter": "t=0..1", "x": ["t/2", "1/2"]}, "t/2"),
    ],
)
def test_an_instance_of_any_kind_displays(keys, shown, without_figures):
    assert shown in Page(Instance({"elements": ["a", "b"], "x": "1/4"} | keys)._repr_html_()).text


def test_the_dual_weights_are_a_prophet_instance_on_which_nothing_beats_c():
    instance = Instance("uniform:1,3", x=["1/4", "1/4", "1/2"])
    result = report(instance)
    worst = result._worst_values()
    assert list(worst) == ["fixed", "random", "offline", "worst"]
    for arrival, weights in worst.items():
        solution = result.solutions[arrival]
        hard = Instance(instance, y=weights, order=list(solution.order or instance.order))
        found = evaluate(hard, "greedy", "random" if arrival == "random" else "fixed")
        assert found.ex_ante == 1
        assert (found.prophet if arrival == "offline" else found.best_online) == solution.value


def test_the_ladder_has_each_algorithm_or_says_why_not(without_figures):
    result = pickle.loads(pickle.dumps(report(PROPHET, "fixed,offline")))
    ladder = result._ladder
    assert (ladder.ex_ante, ladder.prophet) == (Fraction(41, 4), Fraction(163, 16))
    assert ladder.earned["best-online"] == {"fixed": 9}
    text = Page(result._repr_html_()).text
    assert "163/16" in text
    assert "20 with probability 1/4" in text
    assert f"price {evaluate(PROPHET, 'static', price='best').price}" in text
    for name in ALGORITHMS:
        try:
            expected = evaluate(PROPHET, name, price="best" if name == "static" else None).expected_value
        except InputError as refusal:
            assert str(refusal) in text
        else:
            assert ladder.earned[name] == {"fixed": expected}


def test_each_model_left_out_is_named_with_its_reason(without_figures):
    text = Page(report("fano", "fixed")._repr_html_()).text
    assert all(name in text for name in MODELS)
    for reason in ("not asked for", "more than 6 elements", "has no orders", "only on request"):
        assert reason in text
    assert "only at one value" in Page(report(PAIR, "fixed")._repr_html_()).text


def test_no_figure_is_flat_and_huge_values_are_drawn():
    figures = report(Instance("uniform:1,2", y=["1e400", "3e400"]), "fixed")._figures("svg")
    assert "selectability" not in figures
    assert b"in units of 1e400" in figures["ladder"]


@pytest.mark.filterwarnings("error:constrained_layout")
def test_a_notebook_shows_the_figures():
    for shown in (HOSTILE, report("uniform:1,2", "fixed"), solve(PAIR), sweep("hat:N", "N=1,2")):
        page = Page(shown._repr_html_())
        assert "img" in page.tags
        assert not page.tags & {"b", "i", "script"}
