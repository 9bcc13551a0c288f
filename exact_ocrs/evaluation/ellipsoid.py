"""An ellipsoid with central cuts, in decimal arithmetic at the caller's precision. It only guides a search."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction


class Ellipsoid:
    """The points z with (z - centre) shape^-1 (z - centre) <= 1.

    It starts as a ball that holds the unit cube. The update needs two dimensions, so a single one is padded.
    """

    def __init__(self, size: int) -> None:
        self._size = size
        self.dimension = max(2, size)
        n = self.dimension
        self._centre = [Decimal(1) / size] * n
        self._shape = [[Decimal(0)] * n for _ in range(n)]
        for i in range(n):
            self._shape[i][i] = Decimal(9 * n)

    @property
    def centre(self) -> list[Fraction]:
        """The centre, exactly as it is stored."""
        return [Fraction(z) for z in self._centre[: self._size]]

    def cut(self, a: Sequence[Fraction]) -> None:
        """Become the least ellipsoid that holds the half in which a z <= a centre."""
        n = self.dimension
        normal = [Decimal(entry.numerator) / entry.denominator for entry in a]
        normal += [Decimal(0)] * (n - self._size)
        pull = [_dot(row, normal) for row in self._shape]
        squared_length = _dot(pull, normal)
        length = squared_length.sqrt()
        for i in range(n):
            self._centre[i] -= pull[i] / length / (n + 1)
            row = self._shape[i]
            for j in range(n):
                flattened = row[j] - 2 * pull[i] * pull[j] / ((n + 1) * squared_length)
                row[j] = flattened * n * n / (n * n - 1)


def _dot(left: Sequence[Decimal], right: Sequence[Decimal]) -> Decimal:
    return sum((a * b for a, b in zip(left, right)), Decimal(0))
