"""Every example in the manual is run: `console` and `pycon` blocks, after saving the blocks marked `file=NAME`."""

import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import exact_ocrs
from exact_ocrs import limits, testing
from exact_ocrs.algorithms import ALGORITHMS
from exact_ocrs.models import MODELS
from exact_ocrs.testing import definitions, domains
from tests.support import ROOT

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w+)(?: file=(\S+))?\n(.*?)^```", re.MULTILINE | re.DOTALL)
MANUAL = "\n".join(page.read_text() for page in PAGES)


@pytest.mark.parametrize("page", [page for page in PAGES if "```" in page.read_text()], ids=lambda page: page.name)
def test_examples_give_what_the_page_shows(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    names = {}
    for language, file, text in BLOCK.findall(page.read_text()):
        for folder in ("exact_ocrs", "proofs"):
            if f" {folder}/" in text:
                (tmp_path / folder).symlink_to(ROOT / folder)
        if file:
            (tmp_path / file).write_text(text)
        elif language == "python":
            assert any(text in path.read_text() for path in ROOT.glob("proofs/*.py"))
        elif language == "pycon":
            example = doctest.DocTestParser().get_doctest(text, names, page.name, None, 0)
            assert not doctest.DocTestRunner().run(example, clear_globs=False).failed
            names = example.globs
        elif language == "console":
            for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", text, re.MULTILINE):
                outcome = subprocess.run(command, shell=True, capture_output=True, text=True)
                pattern = ".*".join(map(re.escape, shown.strip().split("...")))
                assert re.fullmatch(pattern, (outcome.stdout + outcome.stderr).strip(), re.DOTALL), outcome.stdout


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, _, anchor in (link.partition("#") for link in re.findall(r"\]\(([^) ]+)\)", page.read_text())):
        headings = re.findall(r"^#+ (.*)", (page.parent / target if target else page).read_text(), re.MULTILINE)
        assert not anchor or anchor in [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings]


def test_every_public_name_and_every_limit_is_in_the_manual():
    assert [name for name in (*exact_ocrs.__all__, *testing.__all__) if f"`{name}" not in MANUAL] == []
    page = (ROOT / "docs/limits.md").read_text()
    spelled = {limits.MAX_FILE_BYTES: "16 MiB", limits.MAX_PRIME: "2^31"}
    assert [name for name, n in vars(limits).items() if "MAX_" in name and spelled.get(n, f"{n:,}") not in page] == []


@pytest.mark.parametrize(("names", "page"), [(MODELS, "reference.md"), (ALGORITHMS, "algorithms.md")])
def test_every_model_and_algorithm_has_its_row(names, page):
    text = (ROOT / "docs" / page).read_text()
    assert [name for name in names if not re.search(rf"^\| \[?`{name}`", text, re.MULTILINE)] == []


def test_the_tutorial_shows_the_whole_note_and_every_ready_made_name():
    page = (ROOT / "docs/your-paper.md").read_text()
    shown = {file: text for _, file, text in BLOCK.findall(page) if file}
    assert shown == {path.name: path.read_text() for path in (ROOT / "examples/note").glob("*.py")}
    assert [name for name in (*domains.__all__, *definitions.__all__) if f"`{name}" not in page] == []
