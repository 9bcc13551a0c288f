"""The keys `batches`, `exclusive` and `joint` in words, for every result that depends on them.

A key is in its standard spelling, or is a word such as "vertices" where it stands for several instances at once.
"""

from collections.abc import Sequence
from typing import Any

from exact_ocrs.arithmetic.rationals import abridged, read_number
from exact_ocrs.errors import InputError
from exact_ocrs.models import MODELS
from exact_ocrs.models.model import BatchOrder
from exact_ocrs.presentation.summary import Fact
from exact_ocrs.problems.dependence import KEYS
from exact_ocrs.problems.fields import Document

_MOST_LISTED = 12
_MOST_LAWS_LISTED = 3
_BATCH_ORDERS = {
    BatchOrder.GIVEN: "the batches in their given order, known in advance",
    BatchOrder.RANDOM: "the batches in a uniformly random order, seen as it unfolds",
    BatchOrder.WORST: "the batches in their worst order, known in advance",
    BatchOrder.CHOSEN: "the scheme names each next batch itself",
}
_WORDS = {
    "vertices": "each vertex's edges to earlier ones; a model reorders the batches, not the vertices",
    "batches": "at most one element is active in each batch",
}


def keys_in(document: Document) -> Document:
    """Those of the three keys that the document has."""
    return {key: document[key] for key in KEYS if document.get(key) is not None}


def model_meaning(arrival: str, document: Document) -> str:
    """What the model does with the instance's elements, or with its batches if it has any.

    >>> model_meaning("free", {"batches": "vertices"})
    'the scheme names each next batch itself'
    """
    model = MODELS[arrival]
    if "batches" not in document or model.batch_order is None:
        return model.meaning
    return _BATCH_ORDERS.get(model.batch_order, model.meaning)


def facts(document: Document) -> list[Fact]:
    """One for each key, and for each law. What is too long to read is abridged, and says so.

    >>> facts({"batches": [["1"], ["2", "3"]], "exclusive": [["1", "2"]]})
    [('batches', '{1}, {2, 3}'), ('exclusive', 'at most one element is active in {1, 2}')]
    """
    keys = keys_in(document)
    stated = []
    if "batches" in keys:
        batches = keys["batches"]
        stated.append(("batches", _WORDS[batches] if isinstance(batches, str) else _sets_text(batches)))
    if "exclusive" in keys:
        stated.append(("exclusive", _exclusive_text(keys["exclusive"], keys.get("batches"))))
    laws = keys.get("joint", [])
    stated += [("joint", _law_text(law)) for law in laws[:_MOST_LAWS_LISTED]]
    if len(laws) > _MOST_LAWS_LISTED:
        stated.append(("joint", f"and {len(laws) - _MOST_LAWS_LISTED:,} more"))
    return stated


def sentences(document: Document) -> list[str]:
    """The same facts for running text."""
    return [f"{name.capitalize()}: {fact}." for name, fact in facts(document)]


def in_brief(document: Document) -> str:
    """A few words for a caption, which are empty without the keys.

    >>> in_brief({"batches": "vertices", "exclusive": "batches"})
    'with vertex batches and exclusive batches'
    """
    keys = keys_in(document)
    parts = []
    if "batches" in keys:
        parts.append("vertex batches" if keys["batches"] == "vertices" else "batches")
    if "exclusive" in keys:
        parts.append("exclusive batches" if keys["exclusive"] == "batches" else "exclusive sets")
    if "joint" in keys:
        parts.append("joint laws")
    return f"with {' and '.join(parts)}" if parts else ""


def fields(document: Document) -> Document:
    """The keys for programs, with nothing abridged and the weights as numbers."""
    keys = keys_in(document)
    if "joint" in keys:
        keys["joint"] = [list(map(_with_weight_read, law)) for law in keys["joint"]]
    return keys


def columns(document: Document) -> dict[str, list[str]]:
    """The number of each element's batch, exclusive set and law, under those headings."""
    laws = [[label for outcome in law for label in outcome["set"]] for law in document.get("joint", [])]
    groups = {"batch": document.get("batches"), "exclusive set": document.get("exclusive"), "joint law": laws}
    cells = {}
    for heading, sets in groups.items():
        if sets:
            number_of = {label: str(number) for number, labels in enumerate(sets, 1) for label in labels}
            cells[heading] = [number_of.get(label, "") for label in document["elements"]]
    return cells


def order_text(order: Sequence[str], document: Document) -> str:
    """An order of the elements, batch by batch if there are batches.

    >>> order_text(["2", "3", "1"], {"batches": [["1"], ["2", "3"]]})
    '{2, 3}, {1}'
    """
    if "batches" not in document:
        return ", ".join(order)
    place = {label: position for position, label in enumerate(order)}
    batches = sorted(filter(None, document["batches"]), key=lambda batch: place[batch[0]])
    return ", ".join(map(_set_text, batches))


def _sets_text(sets: Sequence[Sequence[str]]) -> str:
    return _listed(list(map(_set_text, sets))) or "none"


def _exclusive_text(sets: Any, batches: Any) -> str:
    if not sets:
        return "none"
    if sets in ("batches", batches):
        return _WORDS["batches"]
    where = "in" if len(sets) == 1 else "in each of"
    return f"at most one element is active {where} {_sets_text(sets)}"


def _law_text(law: list[Document]) -> str:
    named = dict.fromkeys(label for outcome in law for label in outcome["set"])
    outcomes = []
    for outcome in map(_with_weight_read, law):
        weight = outcome["weight"]
        chance = weight if isinstance(weight, str) else abridged(weight)
        outcomes.append(f"{_set_text(outcome['set'])} with probability {chance}")
    return f"the active part of {_set_text(list(named))} is {_listed(outcomes)}"


def _with_weight_read(outcome: Document) -> Document:
    try:
        return outcome | {"weight": read_number(outcome["weight"], "joint")}
    except InputError:  # A formula in a parameter stays text.
        return outcome


def _set_text(labels: Sequence[str]) -> str:
    return f"{{{_listed(labels)}}}"


def _listed(items: Sequence[str]) -> str:
    if len(items) <= _MOST_LISTED:
        return ", ".join(items)
    return f"{', '.join(items[:_MOST_LISTED])}, and {len(items) - _MOST_LISTED:,} more"
