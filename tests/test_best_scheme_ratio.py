"""A ratio of `optimal` is never passed off as that of the best online algorithm."""

import re

import pytest

from exact_ocrs import Instance, census, evaluate, search, verify

CAVEAT = "the best scheme, not the best online algorithm (for best-online"
FILE = 'kind = "uniform"\nrank = 1\nx = ["1/2", "1/2"]\ny = [2, 1]\n'


def headline(result):
    """The first line, with those that continue it."""
    return " ".join(re.match(r".*(\n    .*)*", str(result))[0].split())


@pytest.mark.parametrize("quantity", ["value", "ratio", "prophet-ratio"])
@pytest.mark.parametrize("algorithm", ["optimal", "greedy"])
def test_the_headline_says_whose_ratio_it_is(algorithm, quantity, tmp_path):
    (tmp_path / "two.toml").write_text(FILE)
    question = {"algorithm": algorithm, "quantity": quantity}
    results = [
        verify(tmp_path / "two.toml", at_least=1, **question),
        search("uniform:1,2", below=1, restarts=1, steps=3, workers=0, **question),
        census(tmp_path, workers=0, **question),
    ]
    for result in results:
        assert (CAVEAT in headline(result)) == (algorithm == "optimal" and quantity != "value")


def test_evaluate_says_so_where_it_shows_ratios():
    result = evaluate(Instance("uniform:1,2", y=[2, 1]), "optimal")
    assert result.expected_value < result.best_online == result.prophet
    assert CAVEAT in headline(result)
    assert result.to_json()["algorithm"] == "optimal"
    assert CAVEAT not in headline(evaluate("uniform:1,2", "optimal"))
