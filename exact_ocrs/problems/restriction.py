"""A constraint on fewer elements, of the same kind."""

from exact_ocrs.problems.fields import Document
from exact_ocrs.problems.ground import Ground


def restricted(keys: Document, ground: Ground, kept: list[int]) -> Document:
    """The keys, which must be in their standard spelling, without the other elements."""
    labels = set(ground.in_order(kept))
    smaller = keys | {
        key: [keys[key][i] for i in kept] for key in ("edges", "vectors", "neighbors", "sizes") if key in keys
    }
    if "elements" in keys:
        smaller["elements"] = ground.in_order(kept)
    if "of" in keys:
        smaller["of"] = [restricted(part, ground, kept) for part in keys["of"]]
    if "sets" in keys:
        sets = [[label for label in own if label in labels] for own in keys["sets"]]
        if keys["kind"] == "circuits":
            sets = [own for own, whole in zip(sets, keys["sets"]) if own == whole]
        smaller["sets"] = [own for own in sets if keys["kind"] != "bases" or len(own) == max(map(len, sets))]
    return smaller
