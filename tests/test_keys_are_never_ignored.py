"""Every way of asking either honours `batches`, `exclusive` and `joint`, or refuses them by name.

Each instance has two elements with x = 1/2, of which one may be selected. Its answers can be seen by hand.
"""

from fractions import Fraction

import pytest

import exact_ocrs
from exact_ocrs import InputError, Instance, census, evaluate, export, reduce, report, search, solve, sweep, verify
from exact_ocrs.algorithms import ALGORITHMS
from exact_ocrs.exports import EXPORT_FORMATS
from exact_ocrs.models import MODELS
from exact_ocrs.reading.formats.toml_keys import to_toml
from exact_ocrs.testing import definitions
from tests.support import ROOT, certified

pytestmark = pytest.mark.filterwarnings("ignore::exact_ocrs.InputNote")

KEYS = {
    "batches": [[1, 2]],
    "exclusive": [[1, 2]],
    "joint": [[{"weight": "1/2", "set": [1, 2]}, {"weight": "1/2", "set": []}]],
}
# The best scheme selects an active element whenever there is one, and treats the two alike.
BEST = {"batches": Fraction(3, 4), "exclusive": 1, "joint": Fraction(1, 2)}
# With y = (1, 2), the expectation of the greatest value.
PROPHET = {"batches": Fraction(5, 4), "exclusive": Fraction(3, 2), "joint": 1}
# Greedy favours the element that comes first. Inside a batch, no model changes which one that is.
GREEDY = {"batches": Fraction(1, 2), "exclusive": 1, "joint": 0}
GREEDY_IN_A_DRAWN_ORDER = GREEDY | {"joint": Fraction(1, 2)}


@pytest.fixture(params=KEYS)
def key(request):
    return request.param


def pair(key, **keys):
    return Instance("uniform:1,2", **{key: KEYS[key]}, **keys)


def answer(key, ask):
    """None for a refusal that names the key."""
    try:
        return ask()
    except InputError as refusal:
        assert key in str(refusal)
        return None


def is_defined(ask):
    try:
        ask()
    except InputError:
        return False
    return True


@pytest.mark.parametrize("arrival", MODELS)
@pytest.mark.parametrize("literal", [None, "enumeration", "all-algorithms"])
def test_each_model(key, arrival, literal):
    orders = [{"weight": 1, "order": [2, 1]}] if key != "batches" else None
    solution = answer(key, lambda: solve(pair(key, orders=orders), arrival, literal=literal))
    is_promised = MODELS[arrival].batch_order is not None and literal != "all-algorithms"
    assert solution is not None or not is_promised
    assert solution is None or certified(solution).value == BEST[key]


@pytest.mark.parametrize("name", ALGORITHMS)
@pytest.mark.parametrize("arrival", ["fixed", "random", "free"])
def test_each_algorithm(key, name, arrival):
    options = {"arrival": arrival} | ({"price": 1} if ALGORITHMS[name].takes_price else {})
    try:
        evaluation = evaluate(pair(key, y=[1, 2]), name, **options)
    except InputError as refusal:
        plain = Instance("uniform:1,2", y=[1, 2])
        assert key in str(refusal) or not is_defined(lambda: evaluate(plain, name, **options))
        return
    right = {"optimal": BEST, "greedy": GREEDY if arrival == "fixed" else GREEDY_IN_A_DRAWN_ORDER}
    assert certified(evaluation).value == right[name][key]
    assert evaluation.prophet in (None, PROPHET[key])


def test_a_ratio_to_the_prophet(key):
    def ask():
        return evaluate(pair(key, y=[1, 2]), "greedy", quantity="prophet-ratio")

    evaluation = answer(key, ask)
    assert evaluation is None or certified(evaluation).prophet == PROPHET[key]


def test_the_commands_that_answer(key, tmp_path):
    assert verify(pair(key), equals=BEST[key]).verdict == "holds"
    assert {solution.value for solution in report(pair(key)).solutions.values()} == {BEST[key]}
    (tmp_path / "pair.toml").write_text(to_toml(pair(key).to_dict()))
    for points in ("own", "average"):
        (row,) = census(tmp_path, point=points, workers=0).rows
        if row["status"] == "done":
            assert Fraction(row["value"]) == BEST[key]
        else:
            assert key in row["message"]
    (row,) = sweep(pair(key, parameter="t=0..1", x=["t", "1 - t"]), over="t=1/2").rows
    assert Fraction(row["value"]) == BEST[key]


def test_a_search_keeps_the_key(key):
    found = answer(key, lambda: search(pair(key), steps=3, workers=0))
    assert found is None or key in found.instance.to_dict()


REFUSING = {
    **{f"export {name}": lambda instance, name=name: export(instance, name) for name in EXPORT_FORMATS},
    "reduce": reduce,
    "solve for every x": lambda instance: solve(instance, every_x=True, workers=0),
    "verify for every x": lambda instance: verify(instance, at_least="1/2", every_x=True, workers=0),
    "selection_probabilities": lambda instance: definitions.selection_probabilities(instance, lambda *_: 1),
    **{name: getattr(definitions, name) for name in ("active_sets", "value_draws", "prophet_value", "Setting")},
}


@pytest.mark.parametrize("name", REFUSING)
def test_what_assumes_independence_refuses(key, name):
    with pytest.raises(InputError, match=key):
        REFUSING[name](pair(key, y=[1, 2]))


@pytest.mark.parametrize(
    "ask",
    [solve, report, lambda family: verify(family, at_least="1/2"), lambda family: evaluate(family, "best-online")],
)
def test_a_whole_range_is_refused_with_a_pointer_to_one_value(key, ask):
    family = pair(key, parameter="t=0..1", y=[1, "t"])
    with pytest.raises(InputError, match=f"{key}.*--at t=1/2"):
        ask(family)
    assert solve(family, at="t=1/3").value == BEST[key]


def test_every_public_command_is_asked_here():
    commands = {name for name in exact_ocrs.__all__ if name.islower()} - {"check"}
    assert commands <= set(globals())


@pytest.mark.parametrize(
    ("file", "value"),
    [("examples/batches/k4-vertex-arrivals.toml", "3/5"), ("tests/data/stored/batches-and-laws-1.toml", "7/9")],
)
def test_the_files_with_the_keys_have_their_values(file, value):
    assert certified(solve(ROOT / file, literal="enumeration")).value == Fraction(value)
