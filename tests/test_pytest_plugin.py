import subprocess
import sys

import pytest

from exact_ocrs import solve, verify
from exact_ocrs.testing import assert_at_most, assert_holds


def run_pytest(folder):
    return subprocess.run([sys.executable, "-m", "pytest", "-q"], cwd=folder, capture_output=True, text=True)


def test_certificates_are_collected_as_tests(tmp_path):
    solve("hat:1", certificate=tmp_path / "good.ocrs.json")
    (tmp_path / "bad.ocrs.json").write_text(
        (tmp_path / "good.ocrs.json").read_text().replace('"value": "6/7"', '"value": "1"')
    )
    (tmp_path / "other.json").write_text("{}")
    out = run_pytest(tmp_path).stdout
    assert "1 failed, 1 passed" in out
    assert "rejected: the stated value is 1" in out


def test_an_unrelated_project_loads_only_the_plugin(tmp_path):
    (tmp_path / "test_other.py").write_text(
        "import sys\n"
        "def test_other():\n"
        "    ours = {name for name in sys.modules if name.startswith(('exact_ocrs', 'flint', 'highspy', 'sympy'))}\n"
        "    assert ours == {'exact_ocrs', 'exact_ocrs.pytest_plugin'}\n"
    )
    assert "1 passed" in run_pytest(tmp_path).stdout


def test_an_assertion_fails_unless_the_verdict_holds(tmp_path):
    assert_at_most("hat:1", "6/7")
    with pytest.raises(AssertionError, match="(?s)REFUTED.*kind = .graphic.*saved to"):
        assert_at_most("hat:1", "1/2", certificate=tmp_path / "a/b.json")
    assert (tmp_path / "a/b.json").exists()
    with pytest.raises(AssertionError, match="UNDECIDED"):
        assert_holds(verify("complete:8", at_least=0, max_states=5))
