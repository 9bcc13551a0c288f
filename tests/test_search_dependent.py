"""`search` keeps `batches`, `exclusive` and `joint`, and moves x only as they allow."""

import random
from fractions import Fraction

import pytest

from exact_ocrs import InputError, check, search, solve
from exact_ocrs.explore.search.climb import Plan, space_of
from exact_ocrs.explore.search.objective import Objective
from exact_ocrs.questions.question import Question
from exact_ocrs.reading.point import read_problem

BRIEFLY = {"restarts": 2, "steps": 10, "workers": 0}
ONE_OF_THREE = {"kind": "uniform", "rank": 1, "elements": 3}
TWO_OF_FIVE = {"kind": "uniform", "rank": 2, "elements": 5}
K4 = {"kind": "matching", "edges": [[1, 2], [3, 4], [2, 3], [4, 1], [1, 3], [2, 4]]}
TOGETHER = [[{"weight": "1/3", "set": ["1", "2"]}, {"weight": "2/3", "set": []}]]
INSTANCES = {
    "batches": TWO_OF_FIVE | {"batches": [["5", "1"], ["2", "4", "3"]]},
    "exclusive": TWO_OF_FIVE | {"exclusive": [["1", "2", "3"]]},
    "joint": TWO_OF_FIVE | {"joint": TOGETHER},
    "all": TWO_OF_FIVE | {"batches": [["5", "1"], ["2", "4", "3"]], "exclusive": [["3", "5"]], "joint": TOGETHER},
    "relaxed": K4 | {"relaxation": True, "exclusive": [["3", "4"]], "joint": TOGETHER},
}


def keys_of(document):
    return {key: document.get(key) for key in ("batches", "exclusive", "joint", "relaxation")}


@pytest.mark.parametrize("name", INSTANCES)
def test_every_candidate_is_admissible_and_has_the_keys(name):
    objective = Objective(Question.read("fixed", None, None, None))
    space = space_of(INSTANCES[name], Plan(objective, None, {}, 0, 1, None, None))
    rng = random.Random(name)
    candidate = space.start(rng)
    points = set()
    for _ in range(60):
        candidate = space.neighbour(candidate, rng)
        problem = read_problem(space.document(candidate))
        assert keys_of(problem.document) == keys_of(INSTANCES[name])
        points.add(tuple(problem.x))
    assert len(points) > 5


@pytest.mark.parametrize(
    ("name", "arrival"),
    [("batches", "worst"), ("exclusive", "random"), ("joint", "free"), ("all", "fixed"), ("relaxed", "offline")],
)
def test_the_lowest_instance_has_the_keys_and_its_exact_value(name, arrival):
    found = search(INSTANCES[name], arrival, **BRIEFLY)
    assert keys_of(found.instance.to_dict()) == keys_of(INSTANCES[name])
    assert found.lowest == solve(found.instance, arrival).value
    assert check(found).verdict == "holds"


def test_one_exclusive_set_leaves_no_contention():
    assert search(ONE_OF_THREE | {"exclusive": [[1, 2, 3]]}, **BRIEFLY).lowest == 1


def test_a_simplified_counterexample_keeps_the_keys():
    found = search(K4 | {"batches": [[1, 2], [3, 4], [5, 6]], "exclusive": "batches"}, below="2/5", workers=0)
    assert found
    assert found.instance.to_dict()["exclusive"] == [["1", "2"], ["3", "4"], ["5", "6"]]
    assert check(found).verdict == "holds"


def test_laws_on_every_element_leave_only_the_order():
    pair = {"kind": "uniform", "rank": 1, "elements": 2, "joint": TOGETHER}
    found = search(pair, **BRIEFLY)
    assert found.lowest == Fraction(1, 2)
    assert found.evaluations <= 4


def test_a_law_may_name_the_parameter():
    law = [{"weight": "p", "set": [1, 2]}, {"weight": "1 - p", "set": []}]
    instance = ONE_OF_THREE | {"joint": [law], "x": ["p", "p", 0], "parameter": {"name": "p", "from": 0, "to": "1/2"}}
    assert search(instance, at="p=1/3", **BRIEFLY).instance.to_dict()["joint"] == TOGETHER


@pytest.mark.parametrize(
    ("keys", "options", "message"),
    [
        ({"joint": TOGETHER}, {"x": "1/4"}, "but its x is 1/4"),
        ({"exclusive": [[1, 2, 3]]}, {"x": "2/5"}, "over 1"),
        ({"batches": [[1, 2]]}, {}, "in no batch"),
        ({"exclusive": [[1, 2]]}, {"support": 2}, "`values` are independent"),
        ({"exclusive": [[1, 2]]}, {"arrival": "adaptive"}, "exclusive"),
        ({"exclusive": [[1, 2]]}, {"relative_to": "adaptive"}, "exclusive"),
    ],
)
def test_what_cannot_keep_the_keys_is_refused(keys, options, message):
    with pytest.raises(InputError, match=message):
        search(TWO_OF_FIVE | keys, **options, **BRIEFLY)
