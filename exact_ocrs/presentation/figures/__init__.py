"""The figures of a report, one to a file. Labels are always drawn as text, never as formulas."""

import io
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from exact_ocrs.errors import InputError
from exact_ocrs.extras import require_extra
from exact_ocrs.presentation.figures import distributions, graph, ladder, selectability, thresholds, weights
from exact_ocrs.presentation.figures.subject import Subject

# Each draws on the axes, and returns False if the instance has no such figure.
_FIGURES = {
    "graph": graph.draw,
    "distributions": distributions.draw,
    "ladder": ladder.draw,
    "weights": weights.draw,
    "selectability": selectability.draw,
    "thresholds": thresholds.draw,
}
_STYLE = {
    "text.parse_math": False,
    "text.usetex": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "exact-ocrs",
    "pdf.fonttype": 42,
    "axes.spines.top": False,
    "axes.spines.right": False,
}
# Without these, a file is the same in every run.
_METADATA_LEFT_OUT = {"svg": ("Date", "Creator", "Format", "Type"), "pdf": ("CreationDate",), "png": ()}
# The style and the filter on warnings belong to the whole process, so threads take turns to set and restore them.
_DRAWING = threading.Lock()


def draw_figures(subject: Subject, format: str) -> dict[str, bytes]:
    """Each figure that the instance has, by name, as SVG or PDF."""
    files = {}
    for name, draw in _FIGURES.items():
        with _new_figure() as figure:
            if draw(figure.subplots(), subject):
                files[name] = _saved(figure, format)
    return files


def drawn(draw: Callable[[Any], object], format: str) -> bytes:
    """One figure, from a function that draws on its axes."""
    with _new_figure() as figure:
        draw(figure.subplots())
        return _saved(figure, format)


def figure_if_possible(draw: Callable[[Any], object]) -> bytes | None:
    """As SVG. None if `draw` returns False or refuses, or if matplotlib is not installed."""
    try:
        with _new_figure() as figure:
            return None if draw(figure.subplots()) is False else _saved(figure, "svg")
    except InputError:
        return None


@contextmanager
def _new_figure() -> Iterator[Any]:
    matplotlib = require_extra("matplotlib")
    figure_module = require_extra("matplotlib.figure")
    with _DRAWING, np.errstate(all="ignore"), matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        yield figure_module.Figure(figsize=(8, 4.2), layout="constrained")


def _saved(figure: Any, format: str) -> bytes:
    file = io.BytesIO()
    figure.savefig(file, format=format, metadata=dict.fromkeys(_METADATA_LEFT_OUT[format]))
    return file.getvalue()
