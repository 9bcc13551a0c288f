"""What a scheme supplies so that it can be read."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Any

from exact_ocrs.limits import Budget

# The entries by their columns, of which the first is "situation".
Row = dict[str, Any]


class SchemeTable(ABC):
    """The rows of one kind of scheme."""

    @abstractmethod
    def legend(self) -> list[tuple[str, str]]:
        """What each column means."""

    @abstractmethod
    def rows(self, budget: Budget) -> Iterator[Row]:
        """Each row, found only when it is asked for."""
