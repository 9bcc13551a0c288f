"""`sweep`: its rows, its guess, its files and its refusals."""

import io
import pickle
from fractions import Fraction

import pandas
import pytest
import sympy
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from exact_ocrs import Enclosure, InputError, Instance, check, evaluate, solve, sweep
from exact_ocrs.arithmetic.rationals import read_number
from exact_ocrs.explore.sweep.guessing import guess_from
from exact_ocrs.questions.question import Question
from exact_ocrs.results.sweep_row import Row

TWO = 'kind = "uniform"\nrank = 1\nparameter = { name = "eps", from = 0, to = 1 }\nx = ["1 - eps", "eps"]\n'
UNBOUNDED = {"to": float("inf")}


def values_of(result):
    return [row["value"] for row in result.rows]


def rows_of(values):
    """For N = 1, 2, ..."""
    return [Row(Fraction(n), "done", value=value) for n, value in enumerate(values, 1)]


def guessed(values):
    return guess_from(rows_of(values), "N", UNBOUNDED)


def test_the_hat_has_a_guess_and_rank_one_in_random_order_has_none(run):
    outcome = run("sweep", "hat:N", "--over", "N=1..12")
    assert outcome.status == 0
    assert "guess:     c = (2N + 4)/(3N + 4)." in outcome.out
    assert "limit is 2/3" in outcome.out
    assert max(map(len, outcome.out.splitlines())) <= 100
    result = sweep("uniform:1,N", "N=1..14", "random")
    assert values_of(result) == [1 - (1 - Fraction(1, n)) ** n for n in range(1, 15)]
    assert result.guess is None
    assert "guess" not in str(result) + result.latex() + str(result.to_json())


@pytest.mark.parametrize(
    ("source", "at_three"),
    [
        ("uniform:N,N", "uniform:3,3"),
        ("uniform:2,n", "uniform:2,3"),
        ("uniform:N,2N", "uniform:3,6"),
        ("Uniform: N-1, 2*N+1", "uniform:2,7"),
        ("uniform:1,2(N-1)", "uniform:1,4"),
        ("uniform:1,N^2-2N", "uniform:1,3"),
        ("uniform:1,N²", "uniform:1,9"),
    ],
)
def test_sizes_may_be_formulas(source, at_three):
    (row,) = sweep(source, "N=3").rows
    assert row["size"] == len(Instance(at_three).elements)
    assert row["value"] == solve(at_three).value


@pytest.mark.parametrize(
    ("over", "expected"),
    [("N=2..7:2", [2, 4, 6]), (" N = 5, 1..2, 2", [5, 1, 2]), ({"N": range(2, 4)}, [2, 3]), ({"N": 4}, [4])],
)
def test_the_values_come_once_and_in_the_order_given(over, expected):
    assert [row["N"] for row in sweep("uniform:1,N", over).rows] == expected


def test_a_parameter_is_swept_and_its_guess_has_a_limit_at_each_end(run, tmp_path):
    (tmp_path / "two.toml").write_text(TWO)
    document = run("sweep", "two.toml", "--over", "eps=0.2..0.8:0.2", "--json").json
    assert [row["eps"]["exact"] for row in document["rows"]] == ["1/5", "2/5", "3/5", "4/5"]
    assert document["rows"][1]["value"] == {"exact": "5/8", "decimal": "0.625"}
    guess = document["guess"]
    assert guess["proved"] is False
    assert guess["formula"] == "1/(2 - eps)"
    assert [coefficient["exact"] for coefficient in guess["denominator"]] == ["2", "-1"]
    assert {end: limit["exact"] for end, limit in guess["limits"].items()} == {"from": "1/2", "to": "1"}
    reversed_order = run("sweep", "two.toml", "--over", "eps=1/10", "--order", "2,1", "--json").json
    assert reversed_order["rows"][0]["value"]["exact"] == "10/11"
    assert values_of(sweep(Instance(tmp_path / "two.toml"), {"eps": [0.1]})) == [Fraction(10, 19)]


def test_each_row_answers_the_question_of_the_other_commands(run):
    flags = "--algorithm threshold --alpha 1/3 --quantity prophet-ratio --x 1/(2N) --y N --json"
    rows = run("sweep", "uniform:1,N", "--over", "N=2,3", *flags.split()).json["rows"]
    expected = evaluate(Instance("uniform:1,3", x="1/6", y=3), "threshold", alpha="1/3").prophet_ratio
    assert rows[1]["value"]["exact"] == str(expected)
    assert values_of(sweep("complete:N", "N=3", kind="matching", x="1/2", relaxation=True)) == [Fraction(1, 2)]
    own = sweep("uniform:1,N", "N=2", algorithm=lambda arrived, selected, element: not selected)
    assert values_of(own) == [Fraction(1, 2)]
    held = sweep("uniform:1,N", "N=2", parameter="t=0..1", x="t/N", at="t=1/2")
    assert values_of(held) == [solve(Instance("uniform:1,2", x="1/4")).value]


def test_every_x_gives_each_size_its_infimum():
    result = sweep("uniform:1,N", "N=1..4", every_x=True, workers=0)
    assert values_of(result) == [1, Fraction(1, 2), Fraction(1, 2), Fraction(1, 2)]
    assert "inf c = 1/2 for N >= 2" in str(result)
    assert r"for $N \ge 2$" in result.latex()
    (bounds,) = values_of(sweep("uniform:2,N", "N=5", every_x=True, gap="1/10", workers=0))
    assert Fraction(1, 1000) < bounds.upper - bounds.lower <= Fraction(1, 10)


def test_irrational_rows_have_their_digits_and_no_guess():
    result = sweep("uniform:1,N", "N=1..4", "random", algorithm="exponential", digits=50)
    assert all(value.upper - value.lower < Fraction(1, 10**49) for value in values_of(result))
    assert result.guess is None


def test_a_guess_needs_two_exact_rows_to_spare():
    hat = [Fraction(2 * n + 4, 3 * n + 4) for n in range(1, 8)]
    assert guessed(hat[:4]) is None
    assert guessed(hat[:5]).spare == 2
    around = [Enclosure(value, value + Fraction(1, 10**30)) for value in hat]
    assert guessed(hat[:4] + around[4:]) is None
    assert guessed(hat[:5] + around[5:]).rows == 5
    assert guessed([*hat, Enclosure(Fraction(0), Fraction(1, 2))]) is None


def test_only_the_lowest_two_rows_may_be_exceptions():
    hat = [Fraction(2 * n + 4, 3 * n + 4) for n in range(1, 25)]
    for wrong in range(len(hat)):
        # A factor N - k above and below would "fit" this row, as 0/0.
        guess = guessed([*hat[:wrong], Fraction(1), *hat[wrong + 1 :]])
        if wrong < 2:
            assert guess.start == wrong + 2
        else:
            assert guess is None


def test_a_guess_has_no_pole_at_a_row_and_no_limit_that_it_lacks():
    assert guessed([None if n == 4 else Fraction(1, n - 4) for n in range(1, 12)]) is None
    assert guessed([Fraction(n, 10) for n in range(1, 6)]).limits == {}
    assert guessed([Fraction(1, n + 10**12) for n in range(1, 6)]) is None
    ends = {"from": Fraction(0), "to": Fraction(10)}
    assert guess_from(rows_of(Fraction(1, n) for n in range(1, 6)), "t", ends).limits == {"to": Fraction(1, 10)}
    assert guess_from(rows_of([Fraction(1)] + [Fraction(0)] * 3), "t", ends).limits == {"to": 0}


COEFFICIENTS = st.lists(st.integers(-3, 3), min_size=1, max_size=4)


@settings(max_examples=40)
@given(COEFFICIENTS, COEFFICIENTS, st.sampled_from([UNBOUNDED, {}]))
def test_any_simple_quotient_is_found_and_its_formula_reads_back(above, below, ends):
    def polynomial(coefficients, n):
        return sum(coefficient * n**power for power, coefficient in enumerate(coefficients))

    def quotient(n):
        return Fraction(polynomial(above, n), polynomial(below, n))

    sizes = range(1, len(above) + len(below) + 2)
    assume(all(polynomial(below, n) for n in sizes))
    guess = guess_from(rows_of(map(quotient, sizes)), "N", ends)
    assert guess.start is None
    assert guess.expression.subs(sympy.Symbol("N"), 100) == quotient(100)
    assert read_number(guess.formula.replace("N", "(100)")) == quotient(100)


def test_a_row_over_a_limit_or_invalid_is_marked_and_stops_no_other(run):
    outcome = run("sweep", "complete:N", "--over", "N=3,7,4", "--max-states", "100", "--json")
    assert outcome.status == 3
    assert [row["status"] for row in outcome.json["rows"]] == ["done", "limit", "done"]
    assert "more than 100 states" in outcome.json["rows"][1]["message"]
    outcome = run("sweep", "uniform:1,N", "--over", "N=4,2", "--x", "1/3")
    assert outcome.status == 2
    assert "invalid: x is outside the polytope" in outcome.out
    assert "3/4 = 0.75" in outcome.out


def test_bounds_at_a_limit_are_never_shown_as_the_value():
    result = sweep("uniform:2,N", "N=5", every_x=True, gap="1e-9", max_states=800, workers=0)
    (row,) = result.rows
    assert row["status"] == "limit"
    assert row["value"].lower < row["value"].upper
    assert row["decimal"] is None
    assert "bounds only" in str(result)
    assert "bounds only" in result.latex()


def test_each_row_has_its_own_budget_and_an_interrupt_keeps_the_finished_ones(run, monkeypatch):
    ask = Question.ask
    budgets = []

    def interrupted(self, problem, budget, **options):
        budgets.append(budget)
        if problem.size == 3:
            raise KeyboardInterrupt
        return ask(self, problem, budget, **options)

    monkeypatch.setattr(Question, "ask", interrupted)
    outcome = run("sweep", "uniform:1,N", "--over", "N=1..9", "--csv")
    assert outcome.status == 130
    assert [line.split(",")[3] for line in outcome.out.splitlines()] == ["value", "1", "2/3"]
    assert len(set(budgets)) == 3


def test_progress_names_the_row():
    reports = []
    sweep("hat:N", "N=1,2", progress=reports.append)
    assert {report.stage.partition(":")[0] for report in reports} == {"N = 1", "N = 2"}


def test_the_files_hold_the_rows_and_mark_the_guess(run, tmp_path):
    command = ["sweep", "hat:N", "--over", "N=1..5"]
    assert run(*command, "-o", "hat.csv", "--certificates", "proofs", "--figures", "figures").status == 0
    table = pandas.read_csv(tmp_path / "hat.csv")
    assert table.loc[1, ["N", "value", "decimal"]].tolist() == [2, "4/5", 0.8]
    for value, name in zip(table["value"], table["certificate"]):
        outcome = check(tmp_path / "proofs" / name)
        assert outcome
        assert f"exactly {value}" in outcome.findings[0].message
    picture = (tmp_path / "figures/sweep.svg").read_text()
    assert "guess, not proved: c = (2N + 4)/(3N + 4)" in picture
    assert (tmp_path / "figures/sweep.pdf").read_bytes().startswith(b"%PDF")
    run(*command, "-o", "hat.tex")
    latex = (tmp_path / "hat.tex").read_text()
    assert latex == run(*command, "--latex").out
    assert r"guess, not proved: $c = \frac{2 N + 4}{3 N + 4}$" in latex
    assert r"its limit as $N \to \infty$: $2/3$" in latex


def test_a_logarithmic_axis_has_plain_labels_and_takes_any_number(tmp_path):
    instance = Instance("uniform:1,2", parameter="eps=0..1", x=["1 - eps", "eps"])
    sweep(instance, "eps=1/2,1/10,1/100,1/1000", output=tmp_path / "plot.svg")
    assert ">0.01<" in (tmp_path / "plot.svg").read_text()
    sweep(instance, "eps=1/2,1e-9,1e-300,1e-400", output=tmp_path / "plot.png")
    assert (tmp_path / "plot.png").read_bytes().startswith(b"\x89PNG")


def test_a_result_suits_pandas_notebooks_and_pickle():
    result = sweep("hat:size", "size=1..5")
    frame = pandas.DataFrame(result.rows)
    assert frame["at"].tolist() == [1, 2, 3, 4, 5]
    assert frame["size"].tolist() == [3, 5, 7, 9, 11]
    assert frame["decimal"].dtype == float
    assert pandas.read_csv(io.StringIO(result.csv()))["at"].tolist() == [1, 2, 3, 4, 5]
    assert "<td>4/5 = 0.8</td>" in result._repr_html_()
    assert pickle.loads(pickle.dumps(result)).to_json() == result.to_json()


def test_users_text_stays_text():
    keys = {"name": r"<b>\input{x}", "kind": "uniform", "rank": 1, "parameter": "t=-1..1", "x": "1/2 + t"}
    result = sweep(keys | {"elements": ["=a", "b"]}, "t=-1/4,1/4")
    assert r"\input" not in result.latex()
    assert "<b>" not in result._repr_html_()
    assert result.csv().splitlines()[1].startswith("'-1/4,")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("hat:N", "required: --over"),
        ("hat:N --over N=1 --over N=2", "only once"),
        ("hat:N --over 1..3", "expected one name and its values"),
        ("hat:N --over N=", "N has no values"),
        ("hat:N --over N=5..1", "is empty"),
        ("hat:N --over N=9-5", "as FIRST..LAST"),
        ("hat:N --over N=1...3", "as FIRST..LAST"),
        ("hat:N --over N=1..4:0", "must be positive"),
        ("hat:N --over N=1..1e30", "more rows than the limit"),
        ("hat:N --over N=1..600,601..1200", "more rows than the limit"),
        ("hat:N --over N=1,5/2", "5/2 is not whole"),
        ("hat:N --over N=1,0", "at N = 0"),
        ("hat:N --over N=1,9999", "more elements than the limit"),
        ("hat:e --over e=1", "already has a meaning"),
        ("hat:N --over M=1", "none to 'N'"),
        ("uniform:K,N --over N=1", "none to 'K'"),
        ("hat:3 --over N=1", "'hat:3' has no N"),
        ("uniform:2,N --over N=3,1", "at N = 1"),
        ("hat:N/2 --over N=2,3", "found 3/2"),
        ("hat:4/2N --over N=1", "a product needs its *"),
        ("hat:2**2N --over N=1", "a product needs its *"),
        ("hat:1/(N-1) --over N=1", "divides by zero"),
        ("two.toml --over t=1/2", "the parameter is eps"),
        ("two.toml --over eps=1/2,1", "eps = 1 is outside the open range"),
        ("two.toml --over eps=0.1..0.9", "needs a step"),
        ("two.toml --over eps=1/2 --every-x", "ignores x"),
        ("two.toml --over eps=1/2 --at eps=1/3", "already gives eps"),
        ("two.toml --over eps=1/2 --x eps -o two.toml", "it is the instance file"),
        ("hat:N --over N=1 --gap 1/2", "belongs to --every-x"),
        ("hat:N --over N=1 --csv --latex", "only one of"),
        ("hat:N --over N=1 -o table.txt", "must end in"),
        ("hat:N --over N=1 -o none/table.csv", "does not exist"),
    ],
)
def test_bad_input_is_refused_before_any_work(run, tmp_path, monkeypatch, arguments, message):
    (tmp_path / "two.toml").write_text(TWO)
    monkeypatch.delattr("exact_ocrs.questions.question.solve_problem")
    outcome = run("sweep", *arguments.split())
    assert outcome.status == 2
    assert message in outcome.err
    assert outcome.err.count("\n") == 1


def test_a_fault_of_every_row_is_one_error():
    with pytest.raises(InputError, match=r"at N = 1: .* needs 'y' or 'values'"):
        sweep("hat:N", "N=1..3", algorithm="threshold")
