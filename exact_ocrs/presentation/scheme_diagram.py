"""An online scheme as inline SVG: a box for each situation, and a line of boxes for each arrival."""

import html
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from exact_ocrs.errors import printable
from exact_ocrs.evaluation.behaviour import Arrival
from exact_ocrs.presentation.columns import width_of, wrapped
from exact_ocrs.presentation.numbers import brief

_MOST_STEPS = 8
_MOST_BOXES = 6
_MOST_ELEMENTS = 4
_MOST_NAME_LINES = 3
_COLUMNS = 32
# In pixels.
_LETTER = 7.3
_LINE = 16
_MARGIN = 8
_GAP_ACROSS = 14
_GAP_DOWN = 44
_LEAST_WIDTH = 540
_TAKEN = 'stroke="#0b6bb3" stroke-width="2"'
_NOT_TAKEN = 'stroke="#777" stroke-dasharray="4 3"'

# A step, and the name of a situation at that step.
_Key = tuple[int, str]


class _Box(NamedTuple):
    left: float
    top: float
    width: float
    height: float


def diagram(arrivals: Sequence[Arrival], labels: Sequence[str], is_whole: bool) -> str:
    """Of a large scheme, the likeliest situations of the first arrivals are drawn, and the picture says so."""
    situations: dict[_Key, list[Arrival]] = {}
    for arrival in arrivals:
        situations.setdefault((arrival.step, arrival.situation), []).append(arrival)
    if not situations:
        return ""
    levels = _levels(situations)
    texts = {key: _lines(situations[key], labels) for level in levels for key in level}
    boxes = _placed(levels, texts)
    parts = _links(situations, boxes)
    for key, box in boxes.items():
        parts.append(_drawn(box, key[1], *texts[key]))

    notes = ["Read downward. Solid: selected. Dashed: not selected.", "No line: nothing more can be selected."]
    if not is_whole or len(boxes) < len(situations):
        notes[1] = "Abridged: only some situations of the first arrivals are drawn."
    bottom = max(box.top + box.height for box in boxes.values()) + _MARGIN
    for note in notes:
        bottom += _LINE
        parts.append(_text(_MARGIN, bottom, note, 'fill="#555"'))
    width = max(_LEAST_WIDTH, *(box.left + box.width + _MARGIN for box in boxes.values()))
    height = bottom + _MARGIN
    return (
        f'<svg role="img" aria-label="The situations of the scheme" viewBox="0 0 {width:.0f} {height:.0f}" '
        f'width="{width:.0f}" style="max-width:100%;height:auto;background:#fff" font-family="monospace" '
        f'font-size="12">{"".join(parts)}</svg>'
    )


def _levels(situations: dict[_Key, list[Arrival]]) -> list[list[_Key]]:
    """The situations to draw at each step. Each but the first follows one that is drawn."""
    levels: list[list[_Key]] = []
    candidates = [key for key in situations if key[0] == 0]
    while candidates and len(levels) < _MOST_STEPS:
        likeliest = sorted(candidates, key=lambda key: -situations[key][0].reached)[:_MOST_BOXES]
        levels.append([key for key in candidates if key in likeliest])
        following = [(len(levels), name) for key in levels[-1] for name, _ in _following(situations[key])]
        candidates = [key for key in dict.fromkeys(following) if key in situations]
    return levels


def _following(arrivals: list[Arrival]) -> list[tuple[str, bool]]:
    return [link for arrival in arrivals for link in arrival.following]


def _lines(arrivals: list[Arrival], labels: Sequence[str]) -> tuple[list[str], list[str]]:
    """The lines of a box's name, and those under it."""
    name = wrapped(printable(arrivals[0].situation), _COLUMNS)
    if len(name) > _MOST_NAME_LINES:
        name[_MOST_NAME_LINES - 1 :] = ["..."]
    reached: Fraction = arrivals[0].reached
    lines = [f"reached {brief(reached)}" if len(arrivals) == 1 else f"each reached {brief(reached)}"]
    for arrival in arrivals[:_MOST_ELEMENTS]:
        line = f"{printable(labels[arrival.element])}: {_decision(arrival)}"
        lines += wrapped(line, _COLUMNS)
    if len(arrivals) > _MOST_ELEMENTS:
        lines.append("...")
    return name, lines


def _decision(arrival: Arrival) -> str:
    if arrival.accept is None:
        return "refuse"
    price = "" if arrival.price is None else f"price {brief(arrival.price)}, "
    return f"{price}accept {brief(arrival.accept)}"


def _placed(levels: list[list[_Key]], texts: dict[_Key, tuple[list[str], list[str]]]) -> dict[_Key, _Box]:
    """Boxes of one width, with each level in the middle."""
    lines = {key: name + rest for key, (name, rest) in texts.items()}
    longest = max(width_of(line) for each in lines.values() for line in each)
    width = longest * _LETTER + 2 * _MARGIN
    most = max(map(len, levels))
    boxes = {}
    top = _MARGIN
    for level in levels:
        height = _LINE * max(len(lines[key]) for key in level) + _MARGIN
        for place, key in enumerate(level):
            column = place + (most - len(level)) / 2
            boxes[key] = _Box(_MARGIN + column * (width + _GAP_ACROSS), top, width, height)
        top += height + _GAP_DOWN
    return boxes


def _links(situations: dict[_Key, list[Arrival]], boxes: dict[_Key, _Box]) -> list[str]:
    links = []
    for (step, name), box in boxes.items():
        for next_name, is_taken in _following(situations[step, name]):
            target = boxes.get((step + 1, next_name))
            if target is None:
                continue
            # Both decisions can lead to one box, so their lines are set apart.
            across = box.width / 2 + (_MARGIN if is_taken else -_MARGIN)
            path = f"M{box.left + across:.0f} {box.top + box.height:.0f} L{target.left + across:.0f} {target.top:.0f}"
            links.append(f'<path d="{path}" {_TAKEN if is_taken else _NOT_TAKEN}/>')
    return links


def _drawn(box: _Box, full_name: str, name: list[str], rest: list[str]) -> str:
    parts = [
        f"<title>{html.escape(printable(full_name))}</title>",
        f'<rect x="{box.left:.0f}" y="{box.top:.0f}" width="{box.width:.0f}" height="{box.height:.0f}" rx="5" '
        'fill="#f3f7fb" stroke="#8aa4ba"/>',
    ]
    for number, line in enumerate(name + rest):
        weight = "bold" if number < len(name) else "normal"
        baseline = box.top + _LINE * (number + 1)
        parts.append(_text(box.left + _MARGIN, baseline, line, f'fill="#1c1c1c" font-weight="{weight}"'))
    return f"<g>{''.join(parts)}</g>"


def _text(left: float, baseline: float, text: str, style: str) -> str:
    # A notebook would take a dollar sign to start a formula.
    escaped = html.escape(text).replace("$", "<tspan>$</tspan>")
    return f'<text x="{left:.0f}" y="{baseline:.0f}" {style}>{escaped}</text>'
