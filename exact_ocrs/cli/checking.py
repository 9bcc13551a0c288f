"""`check` with files and no flag, which is run often and must start quickly. It needs no parser of arguments."""

import gc
import sys
from collections.abc import Sequence

from exact_ocrs.cli.terminal import show
from exact_ocrs.results.findings import Finding, exit_status_of, finding_about_file, summary_of


def check_files(paths: Sequence[str]) -> int:
    """Print what the checker finds, and return the exit status."""
    findings: list[Finding] = []
    for path in paths:
        if findings:
            gc.collect(0)  # The collector is paused, so free what the last file left.
        findings.append(finding_about_file(path))
    show_findings(findings)
    return exit_status_of(findings)


def show_findings(findings: Sequence[Finding]) -> None:
    """Programs match on a finding's sentence, so only a terminal gets it wrapped."""
    show(summary_of(findings).text(wraps=sys.stdout.isatty()))
