"""The symmetry that a certificate claims."""

from ..core.constraint import Elements
from ..core.symmetry import Symmetry
from .elements import read_order, read_sequence
from .shapes import Json, flag, listed, table


def read_symmetry(elements: Elements, written: Json) -> Symmetry:
    """None claims no symmetry. Nothing says yet that a claimed one is true."""
    if written is None:
        return Symmetry(elements.size)
    keys = table(written, "symmetry", "", "twins generators isomorphic_minors")
    twins = listed(keys.get("twins", []), "twins")
    generators = listed(keys.get("generators", []), "generators")
    return Symmetry(
        elements.size,
        twins=[sorted(read_sequence(elements, names, "twins")) for names in twins],
        generators=[read_order(elements, images) for images in generators],
        isomorphic_minors=flag(keys.get("isomorphic_minors", False), "isomorphic_minors"),
        is_claimed=True,
    )
