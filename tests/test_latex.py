"""What we write for a paper compiles under pdflatex with no package, and stays on the page."""

import re
import shutil
import subprocess
from fractions import Fraction

import pytest

from exact_ocrs import Instance, report, solve, sweep
from exact_ocrs.presentation import latex
from exact_ocrs.presentation.quotients import Quotient
from exact_ocrs.testing.harness.ledger import Contents, Ledger
from exact_ocrs.testing.harness.tables import in_latex

LABELS = ["ε", "é", "中", "🙂", r"\input{x}$%#_^~&", "[*]", "W" * 60, "東京" * 9, "ï ≤ Ω₁ ß ą Α"]


def wide_report():
    return report(Instance(kind="uniform", rank=2, elements=LABELS, x="2/11"), "fixed,random,offline").latex()


def long_report():
    return report(Instance("uniform:1,60", x="1/60"), "fixed").latex()


def long_sweep():
    keys = {"name": "".join(LABELS), "kind": "uniform", "rank": 1, "parameter": "λ=0..100", "x": ["1/(1+λ)", "λ/(1+λ)"]}
    return sweep(keys, "λ=1..50").latex()


def formulas():
    family = Instance("uniform:2,4", parameter="eps=0..1", x=["eps", "eps", "1 - eps", "1 - eps"])
    result = report(family, "fixed,random")
    long_quotient = Quotient(range(10**6, 10**6 + 20), range(-9, 12), "größe")
    return result.latex() + rf"\[{result.solutions['random'].latex()}\] \[{long_quotient.latex()}\]"


def ledger():
    statements = {f"{label} {number}": " ".join(LABELS[:7]) for label in LABELS for number in range(3)}
    return in_latex(Ledger(Contents("".join(LABELS), statements, {}, "paper.py")))


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
@pytest.mark.parametrize("written", [wide_report, long_report, long_sweep, formulas, ledger])
def test_it_compiles_and_fits_the_page(written, tmp_path):
    body = written()
    assert body.isascii()
    (tmp_path / "paper.tex").write_text(rf"\documentclass{{article}}\begin{{document}}{body}\end{{document}}")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "-no-shell-escape", "paper.tex"]
    compiled = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert compiled.returncode == 0, compiled.stdout
    assert not re.findall("Overfull.*|Missing character.*", (tmp_path / "paper.log").read_text())


def test_a_table_in_parts_loses_no_cell():
    rows = [[f"r{row}", *(f"{row}.{column}00000000" for column in range(8))] for row in range(80)]
    written = latex.tabular(["name", *"abcdefgh"], rows, None, [])
    assert written.count(r"\begin{tabular}") > 3
    assert sorted(re.findall(r"\d+\.\d+", written)) == sorted(cell for row in rows for cell in row[1:])


def test_distinct_labels_stay_distinct():
    labels = [*LABELS, "文", "e", "è", "ϵ", "[U+4E2D]"]
    assert len(set(map(latex.text, labels))) == len(labels)


def test_a_long_fraction_has_its_decimal():
    assert latex.number(Fraction(31, 36)) == "$31/36$"
    assert latex.number(Fraction(101, 200)) == "$101/200 = 0.505$"
    assert latex.number(solve("fano").value) == r"$270739/368479 \approx 0.7347474$"


def test_a_table_says_what_its_cells_are_and_what_is_missing():
    written = report("petersen", "fixed,unknown", max_states=300).latex()
    assert "probability that a best scheme selects" in written
    assert "Not found under unknown" in written
