"""What a run loads. The time that this saves is measured in the benchmarks."""

import subprocess
import sys
from pathlib import Path

import pytest

import exact_ocrs
from exact_ocrs.cli import main

LIBRARIES = {"numpy", "flint", "highspy"}


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    path = tmp_path_factory.mktemp("start") / "hat.ocrs.json"
    exact_ocrs.verify("hat:2", at_least="1/2", certificate=path)
    return str(path)


def loaded_by(statement):
    code = f"import sys; before = set(sys.modules); {statement}; print(*set(sys.modules) - before, file=sys.stderr)"
    root = Path(exact_ocrs.__file__).parents[1]
    outcome = subprocess.run([sys.executable, "-c", code], cwd=root, capture_output=True, text=True, check=True)
    return set(outcome.stderr.split())


def loaded_by_command(*words):
    return loaded_by(f"from exact_ocrs.cli import main; assert main({list(words)!r}) == 0")


def test_a_plain_check_loads_no_library_and_no_slow_standard_module(small):
    loaded = loaded_by_command("check", small)
    assert "exact_ocrs.checker.subjects.optimum" in loaded
    assert not loaded & (LIBRARIES | {"argparse", "dataclasses", "hashlib", "inspect", "subprocess", "traceback"})


@pytest.mark.parametrize("flag", ["--json", "--time-limit=100"])
def test_a_check_with_a_flag_loads_no_library(small, flag):
    assert not loaded_by_command("check", small, flag) & LIBRARIES


def test_the_function_check_loads_no_library(small):
    using = f"import exact_ocrs; result = exact_ocrs.check({small!r}); assert result; print(result, result.to_json())"
    assert not loaded_by(using) & LIBRARIES


def test_solving_at_a_point_loads_no_other_kind_of_result():
    loaded = loaded_by_command("solve", "hat:2")
    assert "exact_ocrs.results.solution" in loaded
    assert not loaded & {"exact_ocrs.results.infimum", "exact_ocrs.results.piecewise"}


def test_a_plain_check_says_what_the_parser_would(small, tmp_path, capsys):
    rejected = tmp_path / "empty.json"
    rejected.write_text("{}")
    for paths, status in (([small], 0), ([small, str(rejected)], 1), (["missing.json", small], 2)):
        assert main(["check", *paths]) == status
        plain = capsys.readouterr()
        assert main(["check", "--", *paths]) == status
        assert capsys.readouterr() == plain
