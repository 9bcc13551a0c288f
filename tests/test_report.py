import base64
import csv
import re
from fractions import Fraction
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest

from exact_ocrs import Instance, check, evaluate, report, solve, verify

LABELS = ["<b>", "a_1&b", "[red]", "=1+1", r"$\bad{$", "\x1b[31m"]
HOSTILE = Instance(
    kind="graphic",
    name="</title><script>",
    edges=[["<i>", "$"], ["<i>", "$"], ["$", "w"], ["w", "<i>"], ["w", "w"], ["w", "z"]],
    elements=LABELS,
    x=["1/3", "1/3", "1/2", "1/2", 0, 1],
    y=[1, 2, 3, 4, 5, 6],
)


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.links, self.text = set(), [], ""
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.links += [(dict(attributes).get("download"), value) for key, value in attributes if key in ("src", "href")]

    def handle_data(self, data):
        self.text += data


@pytest.fixture(scope="module")
def hostile():
    return report(HOSTILE)


def test_the_page_stands_alone_and_keeps_labels_as_text(hostile, tmp_path):
    page = Page(hostile.html())
    assert not page.tags & {"b", "i", "script"}
    assert all(label in page.text for label in LABELS[:5])
    assert all(link.startswith("data:") for _, link in page.links)
    files = [(name, base64.b64decode(link.partition(",")[2])) for name, link in page.links]
    pictures = ["".join(ElementTree.fromstring(content).itertext()) for name, content in files if name is None]
    assert len(pictures) == 6
    assert all(label in pictures[0] for label in LABELS[:5])
    assert "prophet" in pictures[2]
    assert "1 − 1/e" in pictures[4]
    for name, content in files:
        (tmp_path / str(name)).write_bytes(content)
    assert len(check(*tmp_path.glob("*.ocrs.json")).findings) == 6
    assert check(*tmp_path.glob("*.ocrs.json"))
    assert Instance(tmp_path / "instance.toml") == HOSTILE


def test_labels_stay_text_in_latex_csv_and_the_terminal(hostile):
    firsts = [line.partition(" & ")[0] for line in hostile.latex().splitlines() if " & " in line]
    assert firsts[1:6] == [r"\textless{}b\textgreater{}", r"a\_1\&b", "{[}red{]}", "=1+1", r"\$\textbackslash{}bad\{\$"]
    rows = list(csv.DictReader(hostile.csv().splitlines()))
    assert [row["element"] for row in rows] == ["<b>", "a_1&b", "[red]", "'=1+1", r"$\bad{$", r"\x1b[31m"]
    assert Fraction(rows[0]["fixed"]) == solve(HOSTILE).selection["<b>"]
    assert "[red]" in str(solve(HOSTILE))
    assert "\x1b" not in str(solve(HOSTILE))


def test_results_display_in_a_notebook(hostile):
    for result in (solve(HOSTILE), evaluate(HOSTILE, "threshold"), verify(HOSTILE, at_least="1/2"), hostile):
        page = Page(result._repr_html_())
        assert "table" in page.tags
        assert not page.tags & {"b", "i", "script"}


def test_the_command_writes_the_page_the_figures_and_a_table(run, tmp_path):
    assert run("report", "hat:1", "-o", "hat.html", "--figures", "figures").status == 0
    assert "2/3" in Page((tmp_path / "hat.html").read_text()).text
    assert len(list((tmp_path / "figures").glob("*.svg"))) == 3
    assert [path.read_bytes()[:5] for path in (tmp_path / "figures").glob("*.pdf")] == [b"%PDF-"] * 3
    assert re.search(
        r"\$c\$ & +& \$6/7\$ & \$31/36\$", run("report", "hat:1", "--latex", "--arrival", "fixed,random").out
    )


def test_a_model_over_its_limit_is_reported_as_that(run):
    outcome = run("report", "petersen", "--max-states", "300", "--arrival", "fixed,unknown", "--json")
    assert outcome.status == 3
    assert "unknown" in outcome.json["omitted"]


def test_the_output_follows_its_suffix_and_a_bad_folder_writes_nothing(run, tmp_path):
    assert run("report", "hat:1", "--arrival", "fixed", "-o", "table.tex").status == 0
    assert (tmp_path / "table.tex").read_text().startswith(r"\begin{tabular}")
    assert run("report", "hat:1", "-o", "page.html", "--figures", "table.tex").status == 2
    assert not (tmp_path / "page.html").exists()
