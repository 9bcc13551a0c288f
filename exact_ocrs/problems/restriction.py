"""A constraint on fewer elements, of the same kind."""

from exact_ocrs.problems.fields import Document
from exact_ocrs.problems.ground import Ground


def restricted(keys: Document, ground: Ground, kept: list[int]) -> Document:
    """The keys, which must be in their standard spelling, without the other elements."""
    smaller = dict(keys)
    for key in ("edges", "vectors", "neighbors", "sizes"):
        if key in keys:
            smaller[key] = [keys[key][i] for i in kept]
    if "elements" in keys:
        smaller["elements"] = ground.in_order(kept)
    if "of" in keys:
        smaller["of"] = [restricted(part, ground, kept) for part in keys["of"]]
    if "sets" in keys:
        smaller["sets"] = _restricted_sets(keys["kind"], keys["sets"], set(ground.in_order(kept)))
    return smaller


def _restricted_sets(kind: str, sets: list[list[str]], kept: set[str]) -> list[list[str]]:
    if kind == "circuits":
        return [list(circuit) for circuit in sets if kept.issuperset(circuit)]
    traces = []
    for listed in sets:
        traces.append([label for label in listed if label in kept])
    if kind == "bases":
        rank = max(map(len, traces))
        return [trace for trace in traces if len(trace) == rank]
    return traces
