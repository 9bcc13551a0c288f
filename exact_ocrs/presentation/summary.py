"""A result for people, on a terminal and in a notebook."""

from collections.abc import Sequence
from typing import NamedTuple

from exact_ocrs.errors import printable
from exact_ocrs.presentation.columns import WIDTH, Table, hanging, padded, table_lines, width_of

# A name, and what there is to say under it.
Fact = tuple[str, str]

_HANGING_INDENT = 4
# A longer name, such as a file's, gets a line of its own.
_LONGEST_NAME = 40
_LONGEST_CONSTANT = 300


class Summary(NamedTuple):
    """The verdict, the facts that frame it, and a table whose first row is its header.

    >>> print(Summary("HOLDS", [("found", "c = 1")], [["element", "x"], ["a", "1/2"]]).text())
    HOLDS
      found:  c = 1
    <BLANKLINE>
    element  x
    a        1/2
    """

    headline: str
    facts: Sequence[Fact] = ()
    table: Table = ()

    def text(self, wraps: bool = True) -> str:
        """For a terminal. Without `wraps`, the headline and each fact keep to one line, however long."""
        headline = printable(self.headline)
        lines = hanging("", headline, _HANGING_INDENT) if wraps else [headline]
        lines += self._fact_lines(wraps)
        if len(self.table) > 1:
            lines += ["", *table_lines(self.table)]
        return "\n".join(lines)

    def html(self) -> str:
        """For a notebook."""
        from exact_ocrs.presentation.markup import escaped, html_table  # A terminal does not wait for it.

        facts = "".join(f"<br>{escaped(name)}: {escaped(fact)}" for name, fact in self.facts)
        return f"<div><p><strong>{escaped(self.headline)}</strong>{facts}</p>{html_table(self.table)}</div>"

    def _fact_lines(self, wraps: bool) -> list[str]:
        names = [f"{printable(name)}:" for name, _ in self.facts]
        facts = [printable(fact) for _, fact in self.facts]
        widest = max(map(width_of, names), default=0)
        lines = []
        for name, fact in zip(names, facts):
            start = f"  {padded(name, widest)}  "
            if not wraps:
                lines.append(start + fact)
            elif widest <= _LONGEST_NAME:
                lines += hanging(start, fact)
            else:
                lines += hanging("  ", name)
                lines += hanging(" " * _HANGING_INDENT, fact)
        return lines


def ending_in_constant(start: str, constant: str) -> tuple[str, list[Fact]]:
    """The start of a headline with a user's constant after it, and any fact that must follow.

    Part of a formula would read as another constant. So one that the first line cannot hold is not put there.

    >>> ending_in_constant("HOLDS: the claim c >=", "1/2")
    ('HOLDS: the claim c >= 1/2', [])
    """
    whole = f"{start} {constant}"
    if width_of(printable(whole)) < WIDTH:  # One column is left for the punctuation that may follow.
        return whole, []
    described = f"{start} the given constant of {len(constant):,} characters"
    if len(constant) > _LONGEST_CONSTANT:
        return described, []
    # Without spaces, it can only be broken with the backslash that says that there is more.
    return described, [("constant", "".join(constant.split()))]
