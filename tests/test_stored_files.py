"""Files that a release has written must open in every later one. Add to `data/stored`, and never rewrite it."""

import shutil

from exact_ocrs import census, solve
from tests.support import ROOT

STORED = ROOT / "tests/data/stored"


def test_a_stored_instance_has_its_value():
    assert str(solve(STORED / "every-key-1.toml", "distribution").value) == "13/18"


def test_a_stored_instance_with_a_parameter_has_its_formula():
    assert [piece["formula"] for piece in solve(STORED / "parameter-1.toml").pieces] == ["2/(5 - 2*eps - eps^2)"]


def test_a_stored_census_resumes_whole(tmp_path):
    shutil.copy(STORED / "census-1.csv", tmp_path)
    assert census(size=3, arrival="fixed,random", output=tmp_path / "census-1.csv", workers=0).resumed == 28
    assert (tmp_path / "census-1.csv").read_bytes() == (STORED / "census-1.csv").read_bytes()


def test_the_stored_certificates_are_among_the_tests():
    """The pytest plugin collects and checks each of them."""
    assert len(list(STORED.glob("*.ocrs.json"))) >= 12
