"""The figures of a report. Labels are always drawn as text, never as formulas."""

import io
import math
import threading
import warnings
from collections import Counter
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

import numpy as np

from exact_ocrs.constraints.family import MatroidFamily
from exact_ocrs.errors import printable
from exact_ocrs.evaluation.prices import CorrelatedPrices
from exact_ocrs.extras import require_extra
from exact_ocrs.instances.instance import Instance, problem_of
from exact_ocrs.results.values import Solution

_LABELLED_UP_TO = 45
_CURVES = 12
_MARKERS = "osD^vP*X"
_STYLE = {
    "text.parse_math": False,
    "text.usetex": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "exact-ocrs",
    "pdf.fonttype": 42,
    "axes.spines.top": False,
    "axes.spines.right": False,
}
# The style and the filter on warnings belong to the whole process, so threads take turns to set and restore them.
_DRAWING = threading.Lock()


@np.errstate(all="ignore")
def draw_figures(instance: Instance, solutions: Mapping[str, Solution], format: str) -> dict[str, bytes]:
    """Each figure that the instance has, by name, as SVG or PDF."""
    matplotlib, figure_module = require_extra("matplotlib"), require_extra("matplotlib.figure")
    drawn = {}
    with _DRAWING, matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        for name, draw in (("graph", _graph), ("selectability", _selectability), ("thresholds", _thresholds)):
            figure = figure_module.Figure(figsize=(8, 4.2), layout="constrained")
            if draw(figure.subplots(), instance, solutions):
                file = io.BytesIO()
                undated = (
                    {"Date": None, "Creator": None, "Format": None, "Type": None}
                    if format == "svg"
                    else {"CreationDate": None}
                )
                figure.savefig(file, format=format, metadata=undated)
                drawn[name] = file.getvalue()
    return drawn


def _short(label: str) -> str:
    text = printable(label)
    return text if len(text) <= 16 else text[:15] + "…"


def _graph(axes: Any, instance: Instance, solutions: Mapping[str, Solution]) -> bool:
    import networkx

    edges = instance.to_dict().get("edges", [])
    if not edges or len(edges) > 400:
        return False
    # A hyperedge is drawn as a hub, joined to each of its vertices.
    links = [[tuple(edge)] if len(edge) == 2 else [(k, v) for v in edge] for k, edge in enumerate(edges)]
    graph = networkx.Graph(link for own in links for link in own)
    if len(graph) > 450:
        return False
    place = networkx.spring_layout(graph, pos=networkx.circular_layout(graph), iterations=200, seed=0)
    seen: Counter[frozenset[Any]] = Counter()
    for (label, x), own in zip(instance.x.items(), links):
        for u, v in own:
            copies = seen[frozenset((u, v))]
            seen[frozenset((u, v))] += 1
            a, b = sorted((complex(*place[u]), complex(*place[v])), key=lambda z: (z.real, z.imag))
            turns = [k / 24 for k in range(25)]
            if u == v:
                radius = 0.08 * (copies + 1)
                curve = [a + 1j * radius * (1 - complex(math.cos(math.tau * t), math.sin(math.tau * t))) for t in turns]
            else:
                bend = 0.5 * ((copies + 1) // 2) * (-1) ** copies
                curve = [a + (b - a) * (t + 1j * bend * t * (1 - t)) for t in turns]
            style = {"linewidth": 0.6 + 4 * float(x), "linestyle": "-" if x else ":", "color": "#4c78a8"}
            axes.plot([z.real for z in curve], [z.imag for z in curve], **style)
        if len(edges) <= _LABELLED_UP_TO:
            box = {"facecolor": "white", "edgecolor": "none", "pad": 1}
            axes.text(curve[10].real, curve[10].imag, _short(label), ha="center", va="center", fontsize=8, bbox=box)
    for vertex, (a, b) in place.items():
        if isinstance(vertex, str):
            box = {"boxstyle": "round", "facecolor": "#eeeeee", "edgecolor": "#555555"}
            axes.text(
                a,
                b,
                _short(vertex) if len(place) <= _LABELLED_UP_TO else " ",
                ha="center",
                va="center",
                fontsize=9,
                bbox=box,
            )
    axes.set_axis_off()
    axes.margins(0.1)
    return True


def _selectability(axes: Any, instance: Instance, solutions: Mapping[str, Solution]) -> bool:
    x = instance.x
    if not (live := [label for label in instance.order if x[label]]):
        return False
    for k, (arrival, solution) in enumerate(solutions.items()):
        chances = solution._chances
        shifted = [position + 0.5 * (k + 0.5) / len(solutions) - 0.25 for position in range(len(live))]
        axes.plot(
            shifted, [float(chances[label]) for label in live], _MARKERS[k], label=arrival, markersize=5, clip_on=False
        )
    for level, name, style in ((0.5, "1/2", "--"), (1 - 1 / math.e, "1 − 1/e", ":")):
        axes.axhline(level, color="#555555", linestyle=style, linewidth=1, label=name)
    if len(live) <= _LABELLED_UP_TO:
        axes.set_xticks(range(len(live)), list(map(_short, live)), rotation=90 if sum(map(len, live)) > 60 else 0)
    axes.set(xlabel="element, in the instance's order", ylabel="Pr[selected | active]", ylim=(0, 1))
    axes.legend(loc="center left", bbox_to_anchor=(1, 0.5), frameon=False)
    return True


def _thresholds(axes: Any, instance: Instance, solutions: Mapping[str, Solution]) -> bool:
    problem = problem_of(instance)
    source = solutions.get("random") or next(iter(solutions.values()), None)
    if not isinstance(problem.family, MatroidFamily) or (problem.y is None and source is None):
        return False
    y = problem.y if problem.y is not None else list(source.y.values()) if source else []
    if not (shown := [i for i in problem.live if y[i]][:_CURVES]):
        return False
    prices, times = (CorrelatedPrices(problem.family, problem.decompositions[0], y), [k / 100 for k in range(101)])
    ratios = {i: float(min(prices.base_price(0, i) / y[i], Fraction(10**6))) for i in shown}
    curves = [axes.plot(times, [ratio * (1 - math.exp(t - 1)) for t in times])[0] for ratio in ratios.values()]
    limit = axes.axhline(1, color="#555555", linestyle="--", linewidth=1)
    axes.set(
        xlabel="time t",
        ylabel="α(t) b(∅) / y",
        xlim=(0, 1),
        ylim=(0, min(5, 1.1 * max(1, *(0.64 * r for r in ratios.values())))),
    )
    # Given outright, since a legend would pass over a label that begins with an underscore.
    names = [f"element {_short(problem.ground.labels[i])}" for i in shown]
    axes.legend([*curves, limit], [*names, "accepted below"], loc="center left", bbox_to_anchor=(1, 0.5), frameon=False)
    return True
