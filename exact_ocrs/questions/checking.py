"""Handing one certificate to the independent checker."""

import os
from collections.abc import Mapping
from typing import Any

from exact_ocrs import checker
from exact_ocrs.errors import InputError, quoted
from exact_ocrs.limits import collector_paused
from exact_ocrs.results.check import Finding
from exact_ocrs.results.result import Certified
from exact_ocrs.storage import FilePath, is_path

# A file, a document or a result.
Checkable = FilePath | Mapping[str, Any] | Certified


def finding_about(certificate: Checkable, seconds: float | None = None) -> Finding:
    """What the checker says, within so many seconds."""
    if not is_path(certificate) and not isinstance(certificate, Mapping | Certified):
        raise InputError(f"expected a file name, a certificate or a result, found {quoted(certificate)}")
    source = os.fspath(certificate) if is_path(certificate) else "certificate"
    try:
        with collector_paused():
            if is_path(certificate):
                sentence = checker.check_file(source, seconds)
            else:
                document = getattr(certificate, "certificate", certificate)
                sentence = checker.check_certificate(document, seconds)
    except (checker.Rejected, checker.Unreadable, checker.OverLimit) as error:
        return Finding(source, error.word, str(error))
    return Finding(source, "valid", sentence)
