"""Prints each paper's ledger after a run, and adds `--ledger` and the profiles `quick` and `thorough`.

A project asks for it in its `conftest.py`: `pytest_plugins = ["exact_ocrs.testing.plugin"]`. It does not load by
itself, since another project may have a flag or a profile of the same name.
"""

from pathlib import Path
from typing import Any

import pytest

from exact_ocrs.errors import InputError
from exact_ocrs.storage import require_writable, write_whole
from exact_ocrs.testing.harness import tables
from exact_ocrs.testing.harness.domain import register_profiles
from exact_ocrs.testing.harness.ledger import PROPERTY, Entry, Ledger

_WRITERS = {".md": tables.markdown, ".tex": tables.in_latex}
_NARROWING_OPTIONS = ("keyword", "markexpr", "deselect", "lf", "ignore", "ignore_glob")

register_profiles()


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption(
        "--ledger", action="append", default=[], metavar="FILE", help="write the ledger: LaTeX if FILE ends in .tex"
    )


def pytest_configure(config: pytest.Config) -> None:
    if hasattr(config, "workerinput"):  # A worker of xdist sees only its share.
        return
    for file in config.getoption("--ledger"):
        if Path(file).suffix == ".py":
            raise pytest.UsageError(f"--ledger: {file} would be overwritten; name a file such as ledger.md")
        try:
            require_writable(file)
        except InputError as error:
            raise pytest.UsageError(f"--ledger: {error}") from None
    config.pluginmanager.register(_Bookkeeper(config))


class _Bookkeeper:
    def __init__(self, config: pytest.Config) -> None:
        self._config = config
        self._ledgers: dict[tuple[str, str], Ledger] = {}

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        if report.when != "call":
            return
        # An expected failure is reported as skipped, and its statement has failed all the same.
        skipped = report.skipped and not hasattr(report, "wasxfail")
        for name, text in report.user_properties:
            if name == PROPERTY:
                entry = Entry.from_text(str(text), report.nodeid, report.passed, skipped)
                if skipped and not entry.formal:
                    continue
                paper = (entry.contents.home, entry.contents.title)
                self._ledgers.setdefault(paper, Ledger(entry.contents)).entries.append(entry)

    def pytest_sessionfinish(self, session: pytest.Session) -> None:
        if not session.exitstatus and any(map(self._missing, self._ledgers.values())):
            session.exitstatus = pytest.ExitCode.TESTS_FAILED
        if not self._ledgers:
            return
        for file in self._config.getoption("--ledger"):
            write = _WRITERS.get(Path(file).suffix.lower(), tables.markdown)
            parts = [write(ledger) for _, ledger in sorted(self._ledgers.items())]
            write_whole(self._config.invocation_params.dir / file, "\n".join(parts))

    def pytest_terminal_summary(self, terminalreporter: Any) -> None:
        if self._config.getoption("--ledger") and not self._ledgers:
            terminalreporter.line("no ledger was written, since no check of a paper ran")
        for _, ledger in sorted(self._ledgers.items()):
            terminalreporter.section(f"ledger: {ledger.contents.title}")
            rows = [row for row in ledger.rows() if row.tests or self._is_whole(ledger)]
            for line in tables.text_lines(ledger, rows):
                terminalreporter.line(line)
            if self._missing(ledger):
                terminalreporter.line(f"FAILED: no check passed for {'; '.join(self._missing(ledger))}", red=True)

    def _missing(self, ledger: Ledger) -> list[str]:
        return ledger.unchecked() if self._is_whole(ledger) else []

    def _is_whole(self, ledger: Ledger) -> bool:
        """Whether the run was asked for the file with the paper's statements, or a folder above it, and all of it."""
        config = self._config
        home = Path(ledger.contents.home).resolve()
        asked = [Path(config.invocation_params.dir, argument).resolve() for argument in config.args]
        is_narrowed = any(config.getoption(name, None) for name in _NARROWING_OPTIONS)
        return not is_narrowed and any(path == home or path in home.parents for path in asked)
