"""The figures of a report, one to a file. Labels are always drawn as text, never as formulas."""

import io
import threading
import warnings
from typing import Any

import numpy as np

from exact_ocrs.extras import require_extra
from exact_ocrs.presentation.figures import graph, selectability, thresholds
from exact_ocrs.presentation.figures.subject import Subject

# Each draws on the axes, and returns False if the instance has no such figure.
_FIGURES = {"graph": graph.draw, "selectability": selectability.draw, "thresholds": thresholds.draw}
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
_METADATA_LEFT_OUT = {"svg": ("Date", "Creator", "Format", "Type"), "pdf": ("CreationDate",)}
# The style and the filter on warnings belong to the whole process, so threads take turns to set and restore them.
_DRAWING = threading.Lock()


@np.errstate(all="ignore")
def draw_figures(subject: Subject, format: str) -> dict[str, bytes]:
    """Each figure that the instance has, by name, as SVG or PDF."""
    matplotlib = require_extra("matplotlib")
    figure_module = require_extra("matplotlib.figure")
    drawn = {}
    with _DRAWING, matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        for name, draw in _FIGURES.items():
            figure = figure_module.Figure(figsize=(8, 4.2), layout="constrained")
            if draw(figure.subplots(), subject):
                drawn[name] = _saved(figure, format)
    return drawn


def _saved(figure: Any, format: str) -> bytes:
    file = io.BytesIO()
    figure.savefig(file, format=format, metadata=dict.fromkeys(_METADATA_LEFT_OUT[format]))
    return file.getvalue()
