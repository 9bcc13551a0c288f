"""Input that resembles a list of edges is read as meant, noted or refused, and never silently as another graph."""

from fractions import Fraction

import networkx
import numpy
import pytest
import sympy

from exact_ocrs import Constraint, InputError, Instance
from exact_ocrs.reading.formats import parse
from tests.support import notes_of

TRIANGLE = [["1", "2"], ["2", "3"], ["1", "3"]]


@pytest.mark.parametrize(
    "text",
    [
        "(1, 2)\n(2, 3)\n(1, 3)\n",
        "(1,2),\n(2,3), # the base\n(1,3)\n",
        "[1, 2],\n[2, 3],\n[1, 3]\n",
        "[(1, 2),\n (2, 3),\n (1, 3)]\n",
        str(numpy.array([[1, 2], [2, 3], [1, 3]])),
    ],
)
def test_brackets_around_each_row_are_no_part_of_a_name(text):
    document, notes = notes_of(parse, text.encode())
    assert document["edges"] == TRIANGLE
    assert not notes


def test_names_may_hold_whole_brackets():
    assert parse(b"(0,0) (0,1)\n(0,1) (1,1)\n".replace(b" ", b"\t"))["edges"][0] == ["(0,0)", "(0,1)"]
    assert parse(b'"(a" b\nb c\n')["edges"][0] == ["(a", "b"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("(1, 2) 0.5\n(2, 3) 0.5\n", "bracket"),
        ("(1, 2)\n2, 3\n", "bracket"),
        ("1 -> 2\n2 -> 3\n", "'->' stands between the ends"),
        ("1 - 2\n2 - 3\n", "'-' stands between the ends"),
        ("1: 2\n2: 3\n3: 1\n", "colon"),
        ("kind: uniform\nrank: 1\n", "colon"),
        ("e 1 2\ne 2 3\ne 1 3\n", "p edge"),
    ],
)
def test_other_notations_are_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        parse(text.encode())


@pytest.mark.parametrize(
    ("text", "is_doubted"),
    [("0,1\n1,2\n2,3\n", True), ("0,1\na,b\n", True), ("0,1\n0,1\n1,2\n", True), ("0,1\n0,2\n1,2\n", False)],
)
def test_the_default_header_of_pandas_is_noted(text, is_doubted):
    _, notes = notes_of(parse, text.encode())
    assert ("line 1 is read as the edge 0-1" in notes) == is_doubted


def test_a_weight_or_a_key_that_passes_for_a_third_vertex_is_noted():
    graph = networkx.MultiGraph([(1, 2, {"weight": 0.5}), (3, 4, {"weight": 0.5}), (3, 4, {"weight": 1})])
    for edges in (list(graph.edges), list(graph.edges(data="weight"))):
        _, notes = notes_of(Constraint, kind="matching", edges=edges)
        assert "third vertex" in notes
    _, notes = notes_of(Constraint, kind="matching", edges=[(1, 2, 0), (3, 4, 5)])
    assert not notes


def test_the_floats_of_sympy_and_numpy_are_numbers():
    x = [sympy.Float(0.1), sympy.Float("0.1", 30), numpy.longdouble("0.1")]
    assert set(Instance(kind="uniform", rank=1, x=x).x.values()) == {Fraction(1, 10)}
