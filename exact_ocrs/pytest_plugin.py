"""Makes each `*.ocrs.json` certificate a test. It loads nothing of the package until it meets one.

pytest loads it in every project of the environment, so it must load under any version of pytest.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pytest

_SUFFIX = ".ocrs.json"
# pytest 7 renamed the arguments that hold a path, and pytest refuses a hook with an argument that it does not know.
_HAS_PATHLIB = hasattr(pytest, "version_tuple")


def _collect(file_path: Path, parent: Any) -> Any:
    return CertificateFile.from_parent(parent, path=file_path) if file_path.name.endswith(_SUFFIX) else None


def _collect_before_pytest_7(path: Any, parent: Any) -> Any:
    return CertificateFile.from_parent(parent, fspath=path) if path.basename.endswith(_SUFFIX) else None


pytest_collect_file = _collect if _HAS_PATHLIB else _collect_before_pytest_7


class CertificateFile(pytest.File):
    """A certificate's file, which holds one test."""

    def collect(self) -> Iterator[pytest.Item]:
        yield CertificateItem.from_parent(self, name="check")


class CertificateItem(pytest.Item):
    """Passes if the independent checker finds the certificate valid."""

    @property
    def _file(self) -> Path:
        return self.path if _HAS_PATHLIB else Path(self.fspath)

    def runtest(self) -> None:
        from exact_ocrs import checker

        try:
            sentence = checker.check_certificate(checker.read_file(str(self._file)))
        except (checker.Rejected, checker.Unreadable, checker.OverLimit) as error:
            raise pytest.fail.Exception(f"{error.word}: {error}", pytrace=False) from None
        self.add_report_section("call", "verified", sentence)

    def reportinfo(self) -> tuple[str, int, str]:
        return str(self._file), 0, f"certificate {self._file.name}"
