"""The wider models, and batches and dependence, in census, sweep, report and on the command line."""

import json
import re
import shutil
from fractions import Fraction

import pytest

from exact_ocrs import InputError, Instance, census, check, evaluate, report, solve, sweep
from exact_ocrs.cli import main
from exact_ocrs.cli.sets import read_sets
from exact_ocrs.explore.census.sources import graphs_up_to
from exact_ocrs.models import MODELS
from exact_ocrs.presentation.figures.subject import colour_of
from tests.support import ROOT, notes_of

pytestmark = pytest.mark.filterwarnings("ignore::exact_ocrs.InputNote")

VERTEX_ARRIVALS = {"batches": "vertices", "exclusive": "batches"}
PAIRWISE = [{"weight": "1/9", "set": [1, 2, 3]}, *({"weight": "2/9", "set": s} for s in ([], [1], [2], [3]))]
JOINT = {"kind": "uniform", "rank": 1, "joint": [PAIRWISE]}
NEEDS_INDEPENDENCE = "needs independent elements"


@pytest.fixture
def run(capsys):
    def command(*arguments):
        status = main(list(map(str, arguments)))
        captured = capsys.readouterr()
        return status, captured.out + captured.err

    return command


def folder_of(path, **documents):
    path.mkdir()
    for name, document in documents.items():
        (path / f"{name}.json").write_text(json.dumps(document))
    return path


# The flags.


@pytest.mark.parametrize("text", ["1;2,3", " 1 ; 2, 3;", "[[1], [2, 3]]", "{1},{2,3}", '[["1"],["2","3"]]', "[1][2,3]"])
def test_sets_have_several_spellings(text):
    assert read_sets(text, "batches") == [["1"], ["2", "3"]]


@pytest.mark.parametrize("text", ["", "vertex", "1,,2", "1;;2", "[1,[2,3]]", "[[1],[2]", "[]", "batches"])
def test_other_text_is_no_list_of_sets(text):
    with pytest.raises(InputError, match="--batches: expected vertices"):
        read_sets(text, "batches")


def test_the_flags_give_what_the_keys_give(run):
    status, text = run("solve", "uniform:1,3", "--batches", "3;1,2", "--exclusive", "1,3", "--json")
    expected = solve(Instance("uniform:1,3", batches=[[3], [1, 2]], exclusive=[[1, 3]]))
    assert (status, json.loads(text)) == (0, expected.to_json())
    assert expected.to_json()["batches"] == [["3"], ["1", "2"]]
    assert expected.value != solve("uniform:1,3").value


@pytest.mark.parametrize(
    "command",
    [
        ["solve"],
        ["verify", "--at-least", "1/2"],
        ["evaluate", "--algorithm", "greedy"],
        ["report", "--latex"],
        ["sweep", "--parameter", "t=0..1", "--x", "t/3", "--over", "t=1/2"],
    ],
    ids=lambda command: command[0],
)
def test_a_result_states_its_keys(run, command):
    status, text = run(command[0], "uniform:1,3", *command[1:], "--batches", "3;1,2", "--exclusive", "1,3")
    plain = text.replace("\\", "")
    assert status == 0
    assert "{3}, {1, 2}" in plain
    assert "at most one element is active in {1, 3}" in plain


@pytest.mark.parametrize(
    "command", [["export"], ["reduce"], ["solve", "--every-x"], ["report", "--arrival", "unknown"]]
)
def test_what_needs_independence_refuses_the_flags(run, command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    status, text = run(command[0], "uniform:1,3", *command[1:], "--exclusive", "1,2")
    assert status == 2
    assert NEEDS_INDEPENDENCE in text


def test_a_second_list_of_sets_is_refused(run):
    status, text = run("solve", "uniform:2,4", "--exclusive", "1,2", "--exclusive", "3,4")
    assert status == 2
    assert "only once" in text


def test_a_printed_built_in_keeps_its_batches_until_none_removes_them(run, tmp_path):
    path = tmp_path / "batches.toml"
    path.write_text(run("builtins", "uniform:1,3", "--batches", "1,2,3")[1])
    assert solve(path).value == Fraction(19, 27)
    assert "c = 3/5" in run("solve", path, "--batches", "none")[1]


def test_a_worst_order_is_one_of_batches():
    text = str(solve(Instance("matchings:4", **VERTEX_ARRIVALS), "worst"))
    assert "the batches in their worst order" in text
    assert "{3, 5, 6}, {2, 4}, {1}" in text


def test_json_has_the_weights_of_a_law_as_numbers():
    (law,) = solve(JOINT).to_json()["joint"]
    assert (law[0]["weight"]["exact"], law[0]["set"]) == ("1/9", ["1", "2", "3"])


def test_the_help_of_evaluate_lists_free_but_not_adaptive(run):
    _, text = run("evaluate", "--help")
    assert MODELS["free"].meaning in text
    assert MODELS["adaptive"].meaning not in text


# Census.


def test_the_graphs_are_all_the_connected_ones_with_their_vertices_in_order():
    sources = graphs_up_to(5)
    assert len(sources) == 1 + 2 + 6 + 21
    for source in sources:
        named = list(dict.fromkeys(vertex for edge in source.content["edges"] for vertex in edge))
        assert named == list(range(1, len(named) + 1))


def test_workers_receive_the_keys(tmp_path):
    result = census(graphs=4, kind="matching", **VERTEX_ARRIVALS, workers=1, certificates=tmp_path)
    assert all(Fraction(row["value"]) >= Fraction(1, 2) for row in result.rows)
    k4 = result.rows[-1]
    assert Fraction(k4["value"]) == solve(Instance("matchings:4", **VERTEX_ARRIVALS)).value
    assert k4["point"] == "average kind=matching batches=vertices exclusive=batches"
    assert check(tmp_path / k4["certificate"])
    assert "each vertex's edges" in str(result)


def test_resuming_never_mixes_questions(tmp_path):
    folder = folder_of(tmp_path / "cases", a={"kind": "uniform", "rank": 1, "x": ["1/3"] * 3})
    questions = [{}, {"exclusive": [[1, 2]]}, {"exclusive": [[2, 3]]}, {"batches": [[1, 2, 3]]}]
    for resumed in (0, 1):
        for keys in questions:
            result = census(folder, output=tmp_path / "rows.csv", workers=0, **keys)
            assert result.resumed == resumed
            assert Fraction(result.rows[0]["value"]) == solve(Instance(folder / "a.json", **keys)).value


def test_a_released_census_answers_no_question_with_keys(tmp_path):
    released = ROOT / "tests/data/stored/census-1.csv"
    output = shutil.copy(released, tmp_path)
    assert census(graphs=2, batches="vertices", output=output, workers=0).resumed == 0
    assert (tmp_path / released.name).read_bytes().startswith(released.read_bytes())


def test_a_stored_census_with_batches_resumes_whole(tmp_path):
    output = shutil.copy(ROOT / "tests/data/stored/census-batches-1.csv", tmp_path)
    result = census(arrival="fixed,free", graphs=3, kind="matching", **VERTEX_ARRIVALS, output=output, workers=0)
    assert result.resumed == len(result.rows) == 6


def test_a_standard_point_keeps_the_keys_of_a_file_and_respects_its_exclusive_sets(tmp_path):
    document = {"kind": "uniform", "rank": 2, "elements": 4, "exclusive": [[1, 2, 3]]}
    result = census(folder_of(tmp_path / "cases", a=document), point="average", workers=0)
    assert Fraction(result.rows[0]["value"]) == solve(document | {"x": ["1/3", "1/3", "1/3", "1/2"]}).value
    assert "scaled down" in str(result)
    assert result.to_json()["own_keys"]["exclusive"]["exact"] == "1"


def test_the_law_of_a_file_is_never_dropped(tmp_path):
    folder = folder_of(tmp_path / "cases", a=JOINT)
    assert census(folder, workers=0).rows[0]["value"] == "5/7"
    for options in ({"point": "generic"}, {"every_x": True}, {"arrival": "adaptive"}):
        (row,) = census(folder, workers=0, **options).rows
        assert row["status"] == "invalid"
        assert "joint" in row["message"]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"size": 3, "batches": "vertices"}, "no vertices"),
        ({"graphs": 3, "exclusive": [[1, 2]]}, "only for a folder"),
        ({"graphs": 3, "exclusive": "batches"}, "no batches"),
        ({"graphs": 3, "kind": "uniform"}, "graphic or matching"),
        ({"graphs": 3, "batches": "vertices", "arrival": "fixed,adaptive"}, NEEDS_INDEPENDENCE),
        ({"graphs": 3, "batches": "vertices", "every_x": True}, NEEDS_INDEPENDENCE),
        ({"graphs": 3, "batches": "vertices", "algorithm": "chain"}, NEEDS_INDEPENDENCE),
        ({"graphs": 8}, "up to 7"),
        ({"graphs": 3, "size": 3}, "either"),
    ],
)
def test_a_census_without_a_meaning_writes_nothing(options, cause, tmp_path):
    with pytest.raises(InputError, match=cause):
        census(output=tmp_path / "rows.csv", workers=0, **options)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(("arrival", "value"), [("adaptive", "8/11"), ("free", "13/16"), ("stationary", "8/11")])
def test_a_wider_model_has_its_value_in_a_census_and_a_sweep(arrival, value, tmp_path):
    folder = folder_of(tmp_path / "cases", a=Instance("uniform:2,4").to_dict())
    (row,) = census(folder, arrival, workers=0, certificates=tmp_path).rows
    assert (row["arrival"], row["value"]) == (arrival, value)
    assert check(tmp_path / row["certificate"])
    assert sweep("uniform:K,2K", "K=2", arrival).rows[0]["value"] == Fraction(value)


def test_greedy_meets_the_keys_in_a_census_and_a_sweep():
    value = evaluate(Instance("matchings:3", **VERTEX_ARRIVALS), "greedy", "random").value
    assert value != evaluate("matchings:3", "greedy", "random").value
    question = {"arrival": "random", "algorithm": "greedy", **VERTEX_ARRIVALS}
    assert sweep("matchings:N", "N=3", **question).rows[0]["value"] == value
    expected = evaluate(Instance("matchings:3", x="average", **VERTEX_ARRIVALS), "greedy", "random").value
    assert Fraction(census(graphs=3, kind="matching", workers=0, **question).rows[-1]["value"]) == expected


# Sweep.


def test_a_sweep_reads_vertex_batches_at_each_size():
    result, notes = notes_of(sweep, "matchings:N", "N=2..4", **VERTEX_ARRIVALS)
    expected = [solve(Instance(f"matchings:{n}", **VERTEX_ARRIVALS)).value for n in (2, 3, 4)]
    assert [row["value"] for row in result.rows] == expected
    assert result.to_json()["batches"] == "vertices"
    assert "with vertex batches and exclusive batches" in result.latex()
    assert result.csv().splitlines()[1].endswith(",with vertex batches and exclusive batches")
    assert not notes


def test_a_sweep_states_a_law_as_its_formulas():
    law = [{"weight": "t", "set": [1, 2]}, {"weight": "1 - t", "set": []}]
    instance = Instance(kind="uniform", rank=1, parameter="t=0..1/2", joint=[law])
    result = sweep(instance, "t=1/4,1/3")
    assert [row["value"] for row in result.rows] == [Fraction(1, 2)] * 2
    assert "{1, 2} with probability t" in str(result)
    assert "{1, 2} with probability t" in instance._repr_html_()


@pytest.mark.parametrize("options", [{"every_x": True}, {"arrival": "adaptive"}])
def test_a_sweep_that_needs_independence_is_refused(options):
    with pytest.raises(InputError, match=NEEDS_INDEPENDENCE):
        sweep("uniform:1,N", "N=2..3", exclusive=[[1, 2]], **options)


# Report.


def test_a_report_with_a_law_assumes_no_independence():
    result = report(JOINT | {"y": [1, 2, 3]})
    assert list(result.solutions) == ["fixed", "random", "offline", "worst", "free"]
    assert re.search(r"left out: +unknown,.* adaptive, stationary, which\s+need", str(result))
    page = result.html()
    assert "independently of the others" not in page
    assert "Thresholds over time" not in page
    assert "do not cover this instance" in page
    assert "{1, 2, 3} with probability 1/9" in page


def test_a_ladder_has_only_what_honours_the_keys():
    under_a_law = report(JOINT | {"y": [1, 2, 3]}, "fixed")._ladder
    assert under_a_law.prophet is None
    assert under_a_law.earned == {"greedy": {"fixed": Fraction(1, 3) + 2 * Fraction(2, 9) + 3 * Fraction(2, 9)}}
    in_batches = report(Instance("uniform:1,2", y=[1, 2], batches=[[1, 2]]), "fixed")._ladder
    assert (in_batches.prophet, list(in_batches.earned)) == (Fraction(5, 4), ["greedy"])


def test_a_report_on_many_batches_says_why_it_skips_their_orders():
    result = report(Instance("uniform:1,7", exclusive=[[1, 2]]))
    assert list(result.solutions) == ["fixed", "random", "offline"]
    assert "slow on more than 4 elements" in result._models_section()


def test_the_dual_weights_of_a_free_order_are_a_prophet_instance():
    section = report("uniform:2,4", "free,adaptive")._weights_section(None)
    assert "w under free" in section
    assert "Under adaptive, the bound is not that of one prophet instance" in section


def test_a_table_of_a_report_numbers_the_batches_and_exclusive_sets():
    instance = Instance("uniform:1,3", batches=[[3], [1, 2]], exclusive=[[1, 3]])
    last_cells = [line.split(",")[-2:] for line in report(instance, "fixed").csv().splitlines()]
    assert last_cells == [["batch", "exclusive set"], ["2", "1"], ["2", ""], ["1", "1"]]


def test_the_inequalities_that_a_report_states_hold_in_it():
    result = report(Instance("matchings:3", x=["1/2", "1/3", "1/4"]), "all")
    assert set(MODELS) - set(result.solutions) == {"distribution"}
    (sentence,) = re.findall(r"the values satisfy ([^.]*)", result._models_section())
    chains = [chain.split(" ≤ ") for chain in sentence.split(", and ")]
    assert list(map(len, chains)) == [7, 3]
    for chain in chains:
        values = [result.solutions[name].value for name in chain]
        assert values == sorted(values)


def test_the_ladder_has_the_best_online_algorithm_in_a_free_order():
    sale = Instance(kind="uniform", rank=1, values=[[[1, 1]], [[0, "9/10"], [20, "1/10"]]])
    ladder = report(sale, "fixed,free")._ladder
    assert ladder.earned["best-online"] == {"fixed": 2, "free": Fraction(29, 10)}
    assert not any("free" in arrivals for arrivals in ladder.missing.values())


def test_each_model_has_a_colour_of_its_own():
    from matplotlib.colors import to_hex

    assert len({to_hex(colour_of(name)) for name in MODELS}) == len(MODELS)
