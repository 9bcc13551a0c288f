"""Keeps the ledger, prints it, and fails a whole run in which some statement had no check."""

from pathlib import Path

import pytest

from proofs.ledger import Ledger

pytest.register_assert_rewrite("proofs.model", "proofs.timed")

_FOLDER = Path(__file__).parent
_LEDGER = Ledger()
_NARROWING_OPTIONS = ("keyword", "markexpr", "deselect", "lf", "collectonly", "showfixtures", "setuponly")


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption("--ledger", metavar="FILE", help="also write the ledger here, as a Markdown table")


def pytest_runtest_logreport(report: pytest.TestReport) -> None:
    for name, entry in report.user_properties:
        if name == "ledger" and report.when == "call" and not report.skipped:
            _LEDGER.record(*entry, report.passed)


def _is_whole_run(config: pytest.Config) -> bool:
    folders = [Path(config.invocation_params.dir, argument).resolve() for argument in config.args]
    asked = any(folder == _FOLDER or folder in _FOLDER.parents for folder in folders)
    narrowed = any(config.getoption(name, None) for name in _NARROWING_OPTIONS)
    return asked and not narrowed and not hasattr(config, "workerinput")  # A worker of xdist sees only its share.


def pytest_sessionfinish(session: pytest.Session) -> None:
    if _is_whole_run(session.config) and _LEDGER.unchecked() and not session.exitstatus:
        session.exitstatus = pytest.ExitCode.TESTS_FAILED
    if (path := session.config.getoption("--ledger", None)) and not hasattr(session.config, "workerinput"):
        Path(path).write_text(_LEDGER.markdown())


def pytest_terminal_summary(terminalreporter: "pytest.TerminalReporter", config: pytest.Config) -> None:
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
