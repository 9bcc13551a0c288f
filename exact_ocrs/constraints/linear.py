"""Matroids of vectors over the rationals or a finite field."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import count

from flint import fmpz_mat, fq_default_ctx, nmod_mat, nmod_poly

from exact_ocrs.arithmetic.rationals import over_one_denominator
from exact_ocrs.constraints.family import MatroidFamily
from exact_ocrs.constraints.sets import members

# The coefficients of a polynomial in t, lowest power first.
Coefficients = tuple[int, ...]


@dataclass(frozen=True)
class FiniteField:
    """GF(p^k): the polynomials in t over GF(p), modulo a monic irreducible `modulus` of degree k.

    An entry is written as the integer whose digits in base p are its coefficients.
    """

    prime: int
    modulus: Coefficients

    @classmethod
    def least(cls, prime: int, degree: int) -> "FiniteField":
        """With the modulus that is the least when written as such an integer."""
        candidates = (digits_of(code, prime) for code in count(prime**degree))
        return cls(prime, next(modulus for modulus in candidates if is_irreducible(modulus, prime)))

    @classmethod
    def conway(cls, prime: int, degree: int) -> "FiniteField":
        """With the Conway polynomial, which FLINT has for every order within our limits."""
        return cls(prime, tuple(map(int, fq_default_ctx(prime, degree).modulus().coeffs())))

    @property
    def degree(self) -> int:
        return len(self.modulus) - 1

    @property
    def order(self) -> int:
        return int(self.prime**self.degree)

    def spread(self, vector: Sequence[Fraction]) -> list[list[int]]:
        """v, tv, ..., t^(k-1) v as rows over GF(p). There they span what v spans over the whole field."""
        modulus = nmod_poly(list(self.modulus), self.prime)
        t = nmod_poly([0, 1], self.prime)
        entries = [nmod_poly(list(digits_of(int(entry), self.prime)), self.prime) for entry in vector]
        rows = []
        for _ in range(self.degree):
            rows.append([int(entry[power]) for entry in entries for power in range(self.degree)])
            entries = [entry * t % modulus for entry in entries]
        return rows


class Linear(MatroidFamily):
    """A set is independent if its vectors are, over the field or, without one, over the rationals."""

    def __init__(self, vectors: Sequence[Sequence[Fraction]], field: FiniteField | None = None) -> None:
        super().__init__(len(vectors))
        self._field = field
        if field is None:
            self._rows = [[over_one_denominator(vector)[0]] for vector in vectors]
        else:
            self._rows = [field.spread(vector) for vector in vectors]

    def rank(self, chosen: int) -> int:
        rows = [row for i in members(chosen) for row in self._rows[i]]
        if not rows or not rows[0]:
            return 0
        if self._field is None:
            return int(fmpz_mat(rows).rank())
        return int(nmod_mat(rows, self._field.prime).rank()) // self._field.degree

    def feasible(self, chosen: int) -> bool:
        return self.rank(chosen) == chosen.bit_count()


def digits_of(code: int, prime: int) -> Coefficients:
    digits = []
    while code:
        code, digit = divmod(code, prime)
        digits.append(digit)
    return tuple(digits)


def is_irreducible(polynomial: Coefficients, prime: int) -> bool:
    _, factors = nmod_poly(list(polynomial), prime).factor()
    return [multiplicity for _, multiplicity in factors] == [1]
