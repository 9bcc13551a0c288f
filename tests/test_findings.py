"""The figures of docs/findings.md on the open question, as far as they are quick to find again."""

from fractions import Fraction

import pytest

from exact_ocrs import Instance, check, solve, verify
from exact_ocrs.explore.small_matroids import connected_matroids_on, matroids_on
from tests.support import ROOT, certified

PAGE = (ROOT / "docs/findings.md").read_text()


def row_of(first_cell, heading):
    """The other cells of the first such row under the heading."""
    section = PAGE[PAGE.index(heading) :]
    line = next(line for line in section.splitlines() if line.startswith(f"| {first_cell} |"))
    return [cell.strip(" `") for cell in line.split("|")[2:-1]]


def at_the_average(name):
    size = int(name[1])
    return Instance(next(each for each in matroids_on(size) if each["name"] == name), x="average")


@pytest.mark.parametrize("size", [2, 3, 4])
def test_one_half_survives_an_adaptive_adversary_at_every_x(size):
    for matroid in connected_matroids_on(size):
        proof = verify(matroid, "adaptive", every_x=True, at_least="1/2", workers=0)
        assert proof.verdict == "holds"
        assert check(proof).verdict == "holds"


@pytest.mark.parametrize("models", ["`unknown` to `adaptive`", "`adaptive` to `stationary`"])
def test_the_largest_loss_from_each_model_to_the_next(models):
    _, name, values = row_of(models, "### An adaptive adversary")
    instance = at_the_average(name)
    for arrival, value in zip(models.replace("`", "").split(" to "), values.split(" to "), strict=True):
        assert certified(solve(instance, arrival)).value == Fraction(value)


@pytest.mark.parametrize("rank", range(2, 8))
def test_the_lowest_stationary_value_without_parallel_elements(rank):
    _, value, name = row_of(rank, "### Stationary laws")
    assert certified(solve(at_the_average(name), "stationary")).value == Fraction(value)


@pytest.mark.parametrize("source", ["hat:8", "complete:6", "uniform:2,40", "examples/binary/projective-space.toml"])
def test_the_larger_stationary_values(source):
    _, value, _ = row_of(f"`{source}`", "### Larger matroids")
    path = ROOT / source
    assert solve(path if path.suffix else source, "stationary").value == Fraction(value)
