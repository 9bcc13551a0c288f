"""Markdown tables, printed a row at a time as the measurements come."""


def row(*cells: object) -> None:
    """One row."""
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def header(*cells: str) -> None:
    """The start of a table."""
    print()
    row(*cells)
    row(*["---"] * len(cells))
