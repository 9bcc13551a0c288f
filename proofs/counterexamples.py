"""The stored certificates of docs/errata.md."""

import json
from pathlib import Path
from typing import Any

from exact_ocrs import Instance, check

FOLDER = Path(__file__).with_name("errata")


def checked(name: str) -> tuple[Instance, dict[str, Any]]:
    """The instance and the certificate, once the checker has found that valid."""
    path = FOLDER / f"{name}.ocrs.json"
    assert check(path)
    certificate = json.loads(path.read_text())
    return Instance(certificate["instance"]), certificate
