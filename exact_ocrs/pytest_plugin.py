"""Makes each `*.ocrs.json` certificate a test. It loads nothing of the package until it meets one."""

from collections.abc import Iterator
from pathlib import Path

import pytest


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> pytest.Collector | None:
    return CertificateFile.from_parent(parent, path=file_path) if file_path.name.endswith(".ocrs.json") else None


class CertificateFile(pytest.File):
    def collect(self) -> Iterator[pytest.Item]:
        yield CertificateItem.from_parent(self, name="check")


class CertificateItem(pytest.Item):
    def runtest(self) -> None:
        from exact_ocrs import checker

        try:
            sentence = checker.check_certificate(checker.read_file(str(self.path)))
        except (checker.Rejected, checker.Unreadable, checker.OverLimit) as error:
            raise pytest.fail.Exception(f"{error.word}: {error}", pytrace=False) from None
        self.add_report_section("call", "verified", sentence)

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, 0, f"certificate {self.path.name}"
