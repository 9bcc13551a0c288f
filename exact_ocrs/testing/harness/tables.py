"""A ledger as text, Markdown and LaTeX. The names and claims are the user's, and stay text."""

import re
import textwrap

from exact_ocrs.errors import printable
from exact_ocrs.presentation import latex
from exact_ocrs.testing.harness.ledger import Ledger, Row

_WIDTH = 100
_HEADINGS = ("statement", "what it claims", "evidence (distinct, non-trivial cases)")
_FORMAL = "An entry marked as proved was checked by a proof assistant, and covers the scope that it names."
_CAVEAT = (
    "A symbolic entry covers its own step at every size. The others are finite checks, and prove no theorem. "
    "A number in brackets counts the distinct, non-trivial cases."
)


def text_lines(ledger: Ledger, rows: list[Row]) -> list[str]:
    """A test's name is never broken, so that it can be pasted."""
    lines = []
    for row in rows:
        lines += _wrapped(f"{row.statement}: {row.claim}", "")
        lines += _wrapped("; ".join(row.evidence), "    ")
        lines += [f"    at {printable(test)}" for test in row.tests]
    return lines + _wrapped(_closing_words(ledger), "")


def markdown(ledger: Ledger) -> str:
    lines = [f"## {_in_markdown(ledger.contents.title)}", "", f"| {' | '.join(_HEADINGS)} |", "|---|---|---|"]
    for row in ledger.rows():
        lines.append(f"| {' | '.join(map(_in_markdown, _cells(row)))} |")
    return "\n".join([*lines, "", _closing_words(ledger), ""])


def in_latex(ledger: Ledger) -> str:
    """Each row is a table of its own, so that a long ledger breaks across pages without any package."""
    columns = r"@{}p{0.2\linewidth}p{0.3\linewidth}p{\dimexpr 0.5\linewidth - 4\tabcolsep}@{}"
    lines = [r"\begingroup\small\raggedright", rf"\textbf{{{latex.breakable(ledger.contents.title)}}}\par"]
    for cells in (_HEADINGS, *map(_cells, ledger.rows())):
        written = " & ".join(rf"\raggedright {latex.breakable(cell)}" for cell in cells)
        lines.append(rf"\begin{{tabular}}[t]{{{columns}}}\hline {written} \tabularnewline\end{{tabular}}\par")
    return "\n".join([*lines, rf"\medskip {_closing_words(ledger)}\par", r"\endgroup", ""])


def _closing_words(ledger: Ledger) -> str:
    """What the evidence of this run amounts to."""
    formal = [entry for entry in ledger.entries if entry.formal]
    sentences = [_CAVEAT]
    if any(entry.passed for entry in formal):
        sentences.insert(0, _FORMAL)
    if any(entry.skipped for entry in formal):
        which = "The" if all(entry.skipped for entry in formal) else "Some"
        sentences.append(f"{which} formal proofs were not run here.")
    return " ".join(sentences)


def _cells(row: Row) -> tuple[str, str, str]:
    return row.statement, row.claim, "; ".join(row.evidence)


def _wrapped(text: str, indent: str) -> list[str]:
    return textwrap.wrap(printable(text), _WIDTH, initial_indent=indent, subsequent_indent=indent + "  ")


def _in_markdown(text: str) -> str:
    """An underscore inside a word is no markup."""
    return re.sub(r"[\\`*|<\[\]&$~]|(?<!\w)_|_(?!\w)", r"\\\g<0>", printable(text))
