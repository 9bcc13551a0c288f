"""Keeps the ledger, prints it, and fails a whole run in which some statement had no check."""

from pathlib import Path

import pytest

from proofs.ledger import Ledger

pytest.register_assert_rewrite("proofs.model", "proofs.timed")

_FOLDER = Path(__file__).parent
_LEDGER = Ledger()
_COLLECTED: set[Path] = set()
_NARROWED: list[pytest.Item] = []


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption("--ledger", metavar="FILE", help="also write the ledger here, as a Markdown table")


def pytest_collect_file(file_path: Path) -> None:
    _COLLECTED.add(file_path)


def pytest_deselected(items: list[pytest.Item]) -> None:
    _NARROWED.extend(item for item in items if _FOLDER in item.path.parents)


def pytest_runtest_logreport(report: pytest.TestReport) -> None:
    for name, entry in report.user_properties:
        if name == "ledger" and report.when == "call" and not report.skipped:
            _LEDGER.record(*entry, report.passed)  # type: ignore[misc]


def _is_whole_run(config: pytest.Config) -> bool:
    folders = [Path(config.invocation_params.dir, argument).resolve() for argument in config.args]
    asked = any(folder == _FOLDER or folder in _FOLDER.parents for folder in folders)
    return asked and bool(_COLLECTED) and not _NARROWED and not config.option.collectonly


def pytest_sessionfinish(session: pytest.Session) -> None:
    if _is_whole_run(session.config) and _LEDGER.unchecked() and not session.exitstatus:
        session.exitstatus = pytest.ExitCode.TESTS_FAILED
    if path := session.config.getoption("--ledger", None):
        Path(path).write_text(_LEDGER.markdown())


def pytest_terminal_summary(terminalreporter: pytest.TerminalReporter, config: pytest.Config) -> None:
    whole, unchecked = _is_whole_run(config), _LEDGER.unchecked()
    rows = [row for row in _LEDGER.rows() if whole or row[0] not in unchecked or "FAILED" in row[2]]
    if whole or len(rows) > 1:
        terminalreporter.section("ledger: statement, evidence (cases)")
        for name, _, evidence in rows:
            terminalreporter.line(f"{name:<30}{evidence}")
        terminalreporter.line(
            "Only a symbolic entry covers every size. The others are finite checks, and prove no theorem."
        )
    if whole and unchecked:
        terminalreporter.line(f"FAILED: no check passed for {'; '.join(unchecked)}", red=True)
