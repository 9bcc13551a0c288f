"""Copies of one distribution, SciPy's distributions, and the search over distributions."""

import warnings
from fractions import Fraction

import pytest

from exact_ocrs import InputError, InputNote, Instance, check, evaluate, search, solve
from exact_ocrs.limits import Budget
from exact_ocrs.problems.ex_ante import solve_ex_ante
from exact_ocrs.reading.point import read_problem

LAW = [[0, "1/2"], [1, "1/4"], [5, "1/4"]]


def units(rank, elements, values):
    return {"kind": "uniform", "rank": rank, "elements": elements, "values": values}


@pytest.mark.parametrize("rank", [0, 1, 2, 3])
@pytest.mark.parametrize("law", [LAW, dict(LAW), [[2, 1]]])
def test_copies_are_the_written_out_list_at_a_symmetric_optimum(rank, law):
    problem = read_problem(units(rank, 4, law))
    assert problem.document == read_problem(units(rank, 4, [law] * 4)).document
    assert len(set(problem.x)) == 1
    assert problem.ex_ante.value == solve_ex_ante([problem.family], False, problem.values, Budget()).value
    assert check(solve(units(rank, 4, law)).certificate)


def test_many_copies():
    assert read_problem(units(3, 200, LAW)).x == [Fraction(3, 200)] * 200


def test_only_identical_elements_are_averaged():
    instance = units(1, 3, [LAW, [[9, "1/2"], [0, "1/2"]], [[1, "1/4"], [5, "1/4"], [0, "1/2"]]])
    assert read_problem(instance).x == [Fraction(1, 4), Fraction(1, 2), Fraction(1, 4)]
    assert read_problem(units(1, 3, [[[2, 1]], [[1, 1]], [[2, 1]]])).x == [Fraction(1, 2), 0, Fraction(1, 2)]


def test_what_is_ambiguous_is_refused_or_noted():
    with pytest.raises(InputError, match="could be elements or values"):
        read_problem(units(1, 2, {1: "1/2", 2: "1/2"}))
    with pytest.raises(InputError, match="number of elements is unknown"):
        read_problem({"kind": "uniform", "rank": 1, "values": LAW})
    with pytest.warns(InputNote, match="read as one distribution"):
        read_problem(units(1, 3, LAW))


@pytest.mark.filterwarnings("ignore::exact_ocrs.InputNote")
def test_copies_with_a_parameter_are_symmetric():
    result = solve(units(1, 2, [["1 + t", 1]]) | {"parameter": "t=0..1"})
    assert [piece["formula"] for piece in result.to_json()["pieces"]] == ["2/3"]
    assert check(result.certificate)


def test_scipy_agrees_with_its_own_pmf():
    stats = pytest.importorskip("scipy.stats")
    listed = stats.rv_discrete(values=([1, 4], [0.3, 0.7]))
    laws = [stats.bernoulli(0.3, 2), stats.binom(4, p=0.1), stats.randint(-1, 3, loc=1), listed, listed(loc=2)]
    for law in [*laws, stats.hypergeom(9, 7, 4), stats.betabinom(3, 0.5, 2)]:
        for value, probability in read_problem(units(1, 2, law)).values[1]:
            assert float(probability) == pytest.approx(law.pmf(int(value)))
    assert evaluate(units(1, 2, laws[:2]), "best-online").certificate
    for law in (stats.poisson(1), stats.norm()):
        with pytest.raises(InputError, match="round this one"):
            read_problem(units(1, 2, law))


def test_search_finds_hard_identical_values():
    found = search("uniform:1,2", identical=True, below="0.87", workers=0)
    assert found.quantity == "prophet-ratio"
    assert 0.853 < found.lowest < 0.87
    first, second = found.instance.to_dict()["values"]
    assert first == second
    assert check(found.certificate)


@pytest.mark.parametrize(
    ("values", "is_tied"),
    [
        ([[[1, 1]], [[1, "1/2"], [0, "1/2"]]], True),
        ([[[1, 1]], [[1, "1/4"], [3, "1/4"], [0, "1/2"]]], True),
        ([[[1, 1]], [["1 + 1/10^80", "1/2"], [0, "1/2"]]], False),
        ([[[1, 1]], [[1, 1]]], False),
        ([[[1, "1/2"], [0, "1/2"]], [[1, "1/4"], [0, "3/4"]]], False),
    ],
)
@pytest.mark.parametrize("constraint", [{"kind": "uniform", "rank": 1}, {"kind": "maximal", "sets": [[1], [2]]}])
def test_a_broken_tie_is_noted(constraint, values, is_tied):
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always")
        Instance(constraint | {"values": values})
    assert any("several optima" in str(each.message) for each in notes) == is_tied


@pytest.mark.parametrize("source", ["uniform:1,4", {"kind": "uniform", "rank": 1, "values": [[[1, 1]]] * 4}])
def test_copies_keep_the_elements_of_the_point_that_they_replace(source):
    assert list(Instance(source, x=None, values=LAW).x.values()) == [Fraction(1, 4)] * 4


def test_a_ratio_with_no_algorithm_is_evaluated_for_the_best_online_one(run):
    assert (
        run("evaluate", "uniform:1,2", "--y", "1", "--quantity", "ratio", "--json").json["algorithm"] == "best-online"
    )
    unnamed = run("evaluate", "uniform:1,2")
    assert unnamed.status == 2
    assert "name an --algorithm" in unnamed.err


def test_a_search_says_that_it_ignores_the_values():
    copies = {"kind": "uniform", "rank": 1, "elements": 3, "values": [[1, "1/2"], [10, "1/2"]]}
    with pytest.warns(InputNote, match="they are ignored"):
        search(copies, quantity="prophet-ratio", restarts=1, steps=1, workers=0)
