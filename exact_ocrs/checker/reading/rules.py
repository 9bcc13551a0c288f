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
        if known_orders:
            keys = table(written, "a decision", "selected element probability", "order")
        else:
            keys = table(written, "a decision", "arrived selected element probability")
        history = History(
            root=whole(keys.get("order", 0), "a decision's order", max(0, known_orders - 1)),
            arrived=read_sequence(elements, keys.get("arrived", []), "arrived"),
            selected=read_set(elements, keys["selected"], "selected"),
            element=read_element(elements, keys["element"]),
        )
        probability = number(keys["probability"], "a decision's probability", 0, 1)
        decisions.append((history, probability))
    denominator = whole(entry.get("denominator", 1), "denominator") or 1
    return OnlineRule(weights, decisions, denominator)
