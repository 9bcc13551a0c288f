"""Markdown tables, printed a row at a time as the measurements come."""


def row(*cells: object) -> None:
    """One row."""
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def header(*cells: str) -> None:
    """The start of a table."""
    print()
    row(*cells)
    row(*["---"] * len(cells))


def ratio_row(work: str, seconds: float, against: str, other_seconds: float, most: float) -> None:
    """Two times, their ratio, and whether that is at most `most`."""
    ratio = seconds / other_seconds
    verdict = "met" if ratio <= most else "MISSED"
    row(work, f"{seconds:.3f} s", against, f"{other_seconds:.3f} s", f"{ratio:.2f}", f"{most}, {verdict}")
