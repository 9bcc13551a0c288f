"""Assertions that leave a certified counterexample behind."""

import os
import re
from pathlib import Path
from typing import Any

from exact_ocrs.commands.verify import verify
from exact_ocrs.reading.formats.toml_keys import to_toml
from exact_ocrs.results.verification import Verification
from exact_ocrs.storage import FilePath

_LONGEST_STEM = 150


def assert_holds(verification: Verification, certificate: FilePath | None = None) -> None:
    """Fail unless the verdict is "holds", showing the instance and saving the certificate of a refutation.

    The file is `counterexamples/TEST.ocrs.json` by default. Each failure replaces the one before, and
    Hypothesis runs its smallest failing case last, so that is the one which stays.

    >>> assert_holds(verify("hat:1", equals="6/7"))
    """
    __tracebackhide__ = True
    if verification.verdict == "holds":
        return
    lines = [str(verification)]
    if verification.certificate is not None:
        lines += ["", to_toml(verification.certificate["instance"])]
    if verification.verdict == "refuted":
        path = Path(certificate) if certificate else _default_path()
        path.parent.mkdir(parents=True, exist_ok=True)
        verification.save(path)
        lines.append(f"certificate saved to {path}")
    raise AssertionError("\n".join(lines))


def assert_at_least(instance: Any, constant: Any, *, certificate: FilePath | None = None, **options: Any) -> None:
    """`assert_holds` on `verify(instance, at_least=constant, **options)`.

    >>> assert_at_least("fano", "1-1/e", arrival="random")
    """
    __tracebackhide__ = True
    assert_holds(verify(instance, at_least=constant, **options), certificate)


def assert_at_most(instance: Any, constant: Any, *, certificate: FilePath | None = None, **options: Any) -> None:
    """`assert_holds` on `verify(instance, at_most=constant, **options)`.

    >>> assert_at_most("uniform:1,2", "2/3")
    """
    __tracebackhide__ = True
    assert_holds(verify(instance, at_most=constant, **options), certificate)


def _default_path() -> Path:
    """Named after the running test, which pytest gives as `tests/test_a.py::test_b (call)`."""
    current = os.environ.get("PYTEST_CURRENT_TEST", "counterexample")
    _, _, test = current.removesuffix(" (call)").rpartition("/")
    stem = re.sub(r"\W+", "-", test).strip("-")
    return Path("counterexamples", stem[:_LONGEST_STEM] + ".ocrs.json")
