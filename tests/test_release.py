"""What a release answered, wrote and offered, it still does. Each folder in `data/stored` is named for its commit.

The pytest plugin collects and checks the certificates there.
"""

import inspect
import json
import pkgutil
import shutil

import pytest

from exact_ocrs import census
from tests.support import ROOT

RELEASE = ROOT / "tests/data/stored/7419292"
ANSWERS = [json.loads(line) for line in (RELEASE / "answers.jsonl").read_text().splitlines()]
NAMES = json.loads((RELEASE / "names.json").read_text())
FLAGS = json.loads((RELEASE / "flags.json").read_text())
# Sentences are for people, and may be reworded.
PROSE = {"message", "reason"}
# Of several optima, the version of HiGHS decides which is found. So of these keys only the presence is fixed.
OF_ONE_OPTIMUM = {"y", "selection", "weakest"}
OF_ONE_MIXTURE = {"value", "selection", "weakest", "mixture"}


def free_keys(command):
    if command.startswith("reduce"):
        return PROSE | OF_ONE_MIXTURE
    return PROSE if "--algorithm" in command and "optimal" not in command else PROSE | OF_ONE_OPTIMUM


def assert_still_holds(released, today, free, place="the output"):
    """Today's JSON may have more keys."""
    if isinstance(released, dict):
        for key in released:
            assert key in today, f"{place} has lost the key {key}"
            if key not in free:
                assert_still_holds(released[key], today[key], free, f"{place}/{key}")
    elif isinstance(released, list):
        for position, (old, new) in enumerate(zip(released, today, strict=True)):
            assert_still_holds(old, new, free, f"{place}/{position}")
    else:
        assert today == released, place


@pytest.mark.parametrize("answer", ANSWERS, ids=lambda answer: answer["command"])
def test_a_command_gives_its_released_answer(run, tmp_path, answer):
    for folder in ("instances", "certificates"):
        (tmp_path / folder).symlink_to(RELEASE / folder)
    outcome = run(*answer["command"].split(), "--json")
    assert outcome.status == answer["status"], outcome.err
    assert_still_holds(answer["json"], outcome.json, free_keys(answer["command"]))


def test_a_released_census_of_a_folder_resumes_whole_and_is_found_again(tmp_path):
    options = {"arrival": "fixed,random", "point": "own,average,generic:1", "workers": 0}
    copy = shutil.copy(RELEASE / "census.csv", tmp_path)
    stored = census(RELEASE / "instances", output=copy, **options)
    fresh = census(RELEASE / "instances", **options)
    assert stored.resumed == (RELEASE / "census.csv").read_text().count("\n") - 1
    for old, new in zip(stored.rows, fresh.rows, strict=True):
        assert_still_holds(old, new, PROSE)


@pytest.mark.parametrize("name", NAMES)
def test_a_released_name_takes_its_released_arguments(name):
    owner_name, _, attribute = name.rpartition(".")
    owner = pkgutil.resolve_name(owner_name)
    assert hasattr(owner, attribute) or attribute in owner.__dataclass_fields__
    if NAMES[name] is None:
        return
    parameters = list(inspect.signature(getattr(owner, attribute)).parameters.values())
    # An argument that was required may gain a default, since every released call passes it.
    was_required = {argument for argument, _, default in NAMES[name] if default is None}
    today = [
        [p.name, p.kind.name, None if p.default is p.empty or p.name in was_required else repr(p.default)]
        for p in parameters
    ]
    positional = [entry for entry in NAMES[name] if entry[1].startswith("POSITIONAL")]
    assert today[: len(positional)] == positional
    assert [entry for entry in NAMES[name] if entry not in today] == []
    assert [entry for entry in today if entry not in NAMES[name] and entry[2] is None] == []


@pytest.mark.parametrize("command", FLAGS)
def test_a_command_keeps_its_released_flags(run, command):
    offered = run(command, "--help").out.replace(",", " ").split()
    assert [flag for flag in FLAGS[command] if flag not in offered] == []
