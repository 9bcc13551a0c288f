"""The keys of a linear matroid."""

from fractions import Fraction

import numpy
import pandas
import pytest
import sympy

from exact_ocrs import InputError, Instance, Matroid, check, solve
from tests.support import ROOT, certified, notes_of

GF9 = {"kind": "linear", "field": 9, "vectors": [[1, 3], [3, 4]], "x": "1/2"}
ROWS = [[1, 0, 1, 1], [0, 1, 1, 2]]


@pytest.mark.parametrize(
    "modulus", ["conway", " Conway", "t^2 + 2t + 2", "x**2 - x - 1", "t² + 2*t + 2", [2, 2, 1], 17]
)
def test_a_modulus_in_any_spelling(modulus):
    instance, notes = notes_of(Instance, GF9, modulus=modulus)
    assert (instance.to_dict()["modulus"], notes) == ("t^2 + 2t + 2", "")
    solution = certified(solve(instance))
    assert solution.value == Fraction(2, 3)
    assert "t^2 + 2t + 2" in str(check(solution))


def test_without_a_modulus_there_is_a_note_just_where_conways_would_differ():
    instance, notes = notes_of(Instance, GF9)
    assert solve(instance).value == 1
    assert "modulo t^2 + 1" in notes
    for unaffected in (
        {"modulus": "least"},
        {"field": 8},
        {"vectors": [[1, 2], [2, 1]]},
        {"vectors": [[1, 3], [0, 4]]},
    ):
        assert notes_of(Instance, GF9 | unaffected)[1] == ""


def test_a_list_that_could_be_read_from_either_end_is_noted():
    assert "read as t^3 + t + 1" in notes_of(Instance, GF9, field=8, modulus=[1, 1, 0, 1])[1]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"modulus": "t^2 + 2"}, "has factors over GF"),
        ({"modulus": "t^3 + 2t + 1"}, "must begin with t\\^2"),
        ({"modulus": [1, 2, 2]}, "read as 2t\\^2 \\+ 2t \\+ 1"),
        ({"modulus": "t^2 + s + 2"}, "a polynomial such as"),
        ({"modulus": "konway"}, "a polynomial such as"),
        ({"modulus": ""}, "a polynomial such as"),
        ({"modulus": "t + 1", "field": 5}, "its order is prime"),
        ({"modulus": "conway", "field": "Q"}, "the rationals have none"),
        ({"matrix": ROWS}, "one or the other"),
        ({"matrix": [[1, 0], [1]], "vectors": None}, "row 2: its length is 1"),
    ],
)
def test_bad_keys(keys, message):
    with pytest.raises(InputError, match=message):
        Instance(GF9 | keys)


@pytest.mark.parametrize("matrix", [list, numpy.array, sympy.Matrix, pandas.DataFrame])
def test_the_columns_of_a_matrix_are_the_elements(matrix):
    instance, notes = notes_of(Instance, kind="linear", field=3, matrix=matrix(ROWS), x="1/2")
    assert (certified(solve(instance)).value, notes) == (Fraction(14, 19), "")
    assert "name the key 'matrix'" in notes_of(Matroid, kind="linear", vectors=matrix(ROWS))[1]


def test_a_matrix_in_a_file(tmp_path):
    text = (ROOT / "tests/data/inputs/matrix-rows.toml").read_text()
    (tmp_path / "matrix.toml").write_text(text.replace("vectors", "matrix"))
    assert solve(tmp_path / "matrix.toml").value == Fraction(14, 19)


def test_a_tall_matrix_is_never_taken_for_transposed():
    assert notes_of(lambda: Instance(Matroid(kind="linear", matrix=[[1], [2]]), x=1).constraint)[1] == ""
