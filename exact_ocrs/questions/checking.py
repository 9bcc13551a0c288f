"""Handing one certificate to the independent checker."""

import os
from collections.abc import Mapping
from typing import Any

from exact_ocrs.errors import InputError, quoted
from exact_ocrs.limits import collector_paused
from exact_ocrs.results.findings import Finding, finding_about_document, finding_about_file
from exact_ocrs.results.result import Certified
from exact_ocrs.storage import FilePath, is_path

# A file, a document or a result.
Checkable = FilePath | Mapping[str, Any] | Certified


def finding_about(certificate: Checkable, seconds: float | None = None) -> Finding:
    """What the checker says, within so many seconds."""
    if not is_path(certificate) and not isinstance(certificate, Mapping | Certified):
        raise InputError(f"expected a file name, a certificate or a result, found {quoted(certificate)}")
    with collector_paused():
        if is_path(certificate):
            return finding_about_file(os.fspath(certificate), seconds)
        return finding_about_document(getattr(certificate, "certificate", certificate), seconds)
