"""The selection probabilities that Coq computes from its definitions are those of `evaluate`.

Coq proves the fractions that formal/Examples.v states. These tests only read them, so they need no Coq.
"""

import re
from fractions import Fraction
from pathlib import Path

import pytest

from exact_ocrs import Instance, evaluate

SOURCE = Path(__file__).parent / "formal" / "Examples.v"
ORDERS = {"fixed": "fixed_order (elements 3)", "random": "random_order 3"}


def coin(arrived, selected, element):
    """`coin` of Examples.v. There a run refuses an infeasible element by itself, and here the rule must."""
    if len(selected) == 2:
        return 0
    return Fraction(1 + len(arrived), 3 + len(selected))


def list_after(words):
    """The Coq list of fractions that follows these words, which stand once in the file."""
    (listed,) = re.findall(re.escape(words) + r" \[(.*?)\]", SOURCE.read_text(encoding="utf-8"))
    return [Fraction(entry.replace(" # ", "/")) for entry in listed.split(";")]


@pytest.mark.parametrize("arrival", ORDERS)
@pytest.mark.parametrize(("name", "rule"), [("greedy", "greedy"), ("coin", coin)], ids=["greedy", "coin"])
def test_coq_and_python_give_the_same_selection_probabilities(name, rule, arrival):
    x = list_after("Definition point (i : nat) : Q := nth i")
    triangle = Instance(kind="graphic", edges=[[0, 1], [1, 2], [0, 2]], x=x)
    stated = list_after(f"Example {name}_{arrival} : chances {name} ({ORDERS[arrival]}) =")
    selection = evaluate(triangle, rule, arrival).selection
    assert [selection[i] for i in triangle.elements] == stated
