"""The rules of an online scheme."""

from ..core.constraint import Elements
from ..core.duality import Weights
from ..core.graphs import History
from ..core.online import OnlineRule
from .elements import read_element, read_sequence, read_set
from .numbers import number, whole
from .shapes import Json, listed, table

ONLINE_RULE_KEYS = "y decisions denominator"


def read_online_rule(elements: Elements, entry: Json, weights: Weights, known_orders: int = 0) -> OnlineRule:
    """A decision names one of the `known_orders`. Where there are none, it lists what has arrived."""
    decisions = []
    for written in listed(entry.get("decisions", []), "decisions"):
        history = read_history(elements, written, known_orders, "a decision", "probability")
        probability = number(written["probability"], "a decision's probability", 0, 1)
        decisions.append((history, probability))
    denominator = whole(entry.get("denominator", 1), "denominator") or 1
    return OnlineRule(weights, decisions, denominator)


def read_history(elements: Elements, written: Json, known_orders: int, place: str, other_keys: str = "") -> History:
    """The moment at which an element arrives. The object must also have `other_keys`, which the caller must read."""
    if known_orders:
        keys = table(written, place, f"selected element {other_keys}", "order")
    else:
        keys = table(written, place, f"arrived selected element {other_keys}")
    return History(
        root=whole(keys.get("order", 0), f"{place}'s order", max(0, known_orders - 1)),
        arrived=read_sequence(elements, keys.get("arrived", []), "arrived"),
        selected=read_set(elements, keys["selected"], "selected"),
        element=read_element(elements, keys["element"]),
    )
