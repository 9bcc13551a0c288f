"""The census file: CSV with one row for each case, which grows a whole line at a time."""

import io
import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO

from exact_ocrs.errors import InputError
from exact_ocrs.presentation.markup import csv_line
from exact_ocrs.results.census import Row
from exact_ocrs.storage import FilePath

FORMAT = "exact-ocrs-census/1"
KEY = ("case", "digest", "point", "arrival", "algorithm", "alpha", "quantity")
COLUMNS = ("format", *KEY, "size", "rank", "status", "value", "upper", "decimal", "certificate", "message")
# The csv module would need its limit on a cell's length raised, which is one setting for the whole process.
_CELL = re.compile(r'"((?:[^"]++|"")*+)",|([^,]*+),')


class CensusFile:
    """`rows` holds what the file does, as it is written there."""

    def __init__(self, file: IO[bytes], name: str) -> None:
        self._file = file
        file.seek(0)
        data = file.read()
        header = csv_line(COLUMNS).encode()
        # A kill can leave part of a line, whose case is then run again.
        whole_lines = data[: data.rfind(b"\n") + 1]
        has_header = whole_lines.replace(b"\r\n", b"\n").startswith(header)
        is_barely_begun = header.startswith(data)
        if not has_header and not is_barely_begun:
            raise InputError(f"{name} exists and is not a census file; name another output")
        lines = whole_lines.splitlines()[1:]
        self.rows = [_parse(line, f"{name}, line {number}") for number, line in enumerate(lines, 2)]
        file.truncate(len(whole_lines))
        if not whole_lines:
            self._write(header)

    def append(self, row: Row) -> Row:
        """Write the row, and return it as a later reader would find it."""
        cells = row | {"format": FORMAT}
        line = csv_line([cells.get(column, "") for column in COLUMNS]).encode()
        self._write(line)
        written = _parse(line, "a new row")
        self.rows.append(written)
        return written

    def _write(self, line: bytes) -> None:
        self._file.write(line)
        self._file.flush()


@contextmanager
def open_census(path: FilePath | None) -> Iterator[CensusFile]:
    """Without a path, the rows are kept in memory."""
    if path is None:
        yield CensusFile(io.BytesIO(), "")
        return
    try:
        with open(path, "a+b") as file:
            if sys.platform != "win32":
                import fcntl

                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            yield CensusFile(file, os.fspath(path))
    except BlockingIOError:
        raise InputError(f"another census is writing {os.fspath(path)}") from None
    except OSError as error:
        raise InputError(f"cannot write {os.fspath(path)}: {error.strerror}") from None


def _parse(line: bytes, place: str) -> Row:
    try:
        text = line.decode().rstrip("\r\n")
    except UnicodeError:
        text = ""
    cells = [bare or in_quotes.replace('""', '"') for in_quotes, bare in _CELL.findall(text + ",")]
    if len(cells) != len(COLUMNS) or cells[0] != FORMAT:
        raise InputError(f"{place}: not a row of the format {FORMAT}")
    return dict(zip(COLUMNS, cells))
