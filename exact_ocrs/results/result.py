"""What all results share. The modules for numbers load on use, since `check` must start without NumPy and FLINT."""

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING, Any

from exact_ocrs.errors import InputError, UndecidedError, printable
from exact_ocrs.presentation.summary import Summary
from exact_ocrs.storage import FilePath, write_whole

if TYPE_CHECKING:
    from exact_ocrs.problems.fields import Document


class Result(ABC):
    """`print` shows it for people, and `to_json` gives what `--json` prints."""

    @abstractmethod
    def _summary(self) -> Summary:
        """What people see."""

    @abstractmethod
    def _fields(self) -> "Document":
        """What programs see, with the numbers still as numbers. An entry that is None is left out."""

    def _exit_status(self) -> int:
        return 0

    def to_json(self) -> "Document":
        """What `--json` prints, in which nothing is abridged.

        >>> from exact_ocrs import solve
        >>> solve("hat:2").to_json()["value"]
        {'exact': '4/5', 'decimal': '0.8'}
        """
        from exact_ocrs.presentation.numbers import as_json

        return dict(as_json(self._fields()))

    def __str__(self) -> str:
        return self._summary().text()

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {printable(self._summary().headline)}>"

    def _repr_html_(self) -> str:
        return self._summary().html()


class Certified(Result):
    """A result that carries a certificate."""

    certificate: Any

    def save(self, path: FilePath) -> None:
        """Write the certificate.

        >>> import tempfile
        >>> from exact_ocrs import check, solve
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     solve("hat:2").save(f"{folder}/hat.ocrs.json")
        ...     check(f"{folder}/hat.ocrs.json").verdict
        'holds'
        """
        from exact_ocrs.certificates.documents import to_text

        if self.certificate is None:
            raise InputError("this result has no certificate to save")
        write_whole(path, to_text(self.certificate))


class Judged(Result):
    """A result whose truth value is its verdict. An undecided one has none, and raises `UndecidedError`."""

    verdict: str

    def __bool__(self) -> bool:
        if self.verdict == "undecided":
            raise UndecidedError(self._summary().headline)
        return self.verdict == "holds"

    def _exit_status(self) -> int:
        return {"holds": 0, "refuted": 1, "undecided": 3}[self.verdict]
