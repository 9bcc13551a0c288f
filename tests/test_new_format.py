"""A new file format is one new file and one line of registration, tried on a copy of the package."""

import os
import shutil
import subprocess

import pytest

from tests.support import COMMAND, ROOT

MODULE = '''
"""A closed walk, such as `tour: a b c`."""


def recognises(text):
    return text.startswith("tour:")


def read(text):
    stops = text.removeprefix("tour:").split()
    return {"kind": "graphic", "edges": list(zip(stops, stops[1:] + stops[:1])), "x": "2/3"}
'''
REGISTRATION = '    Format("tours", (".tour",), "tour"),\n'


@pytest.fixture(scope="module")
def copy(tmp_path_factory):
    folder = tmp_path_factory.mktemp("copy")
    shutil.copytree(ROOT / "exact_ocrs", folder / "exact_ocrs")
    formats = folder / "exact_ocrs/reading/formats"
    (formats / "tour.py").write_text(MODULE)
    registry = formats / "__init__.py"
    registry.write_text(registry.read_text().replace("FORMATS = (\n", "FORMATS = (\n" + REGISTRATION))

    (folder / "cases").mkdir()
    (folder / "cases/triangle.tour").write_text("tour: a b c\n")
    (folder / "no-suffix").write_text("tour: a b c\n")
    (folder / "nonsense").write_text("nonsense!\n")
    return folder


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        ("solve cases/triangle.tour", "15/19"),
        ("solve no-suffix", "15/19"),
        ("solve --help", "tours"),
        ("solve nonsense", "formats that are read: tours"),
        ("census cases --workers 0", "15/19"),
    ],
)
def test_everything_follows_from_the_line_of_registration(copy, command, expected):
    environment = os.environ | {"PYTHONPATH": str(copy)}
    done = subprocess.run([*COMMAND, *command.split()], cwd=copy, env=environment, capture_output=True, text=True)
    assert expected in done.stdout + done.stderr
