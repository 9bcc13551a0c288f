"""Matroids of vectors over the rationals or a finite field."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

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
        code = prime**degree
        while not is_irreducible(digits_of(code, prime), prime):
            code += 1
        return cls(prime, digits_of(code, prime))

    @classmethod
    def conway(cls, prime: int, degree: int) -> "FiniteField":
        """With the Conway polynomial, which FLINT has for every order within our limits."""
        modulus = fq_default_ctx(prime, degree).modulus()
        return cls(prime, tuple(map(int, modulus.coeffs())))

    @property
    def degree(self) -> int:
        """The k of GF(p^k)."""
        return len(self.modulus) - 1

    @property
    def order(self) -> int:
        """The number of its elements."""
        return int(self.prime**self.degree)

    def spread(self, vector: Sequence[Fraction]) -> list[list[int]]:
        """v, tv, ..., t^(k-1) v as rows over GF(p). There they span what v spans over the whole field."""
        modulus = nmod_poly(list(self.modulus), self.prime)
        t = nmod_poly([0, 1], self.prime)
        entries = [self._polynomial(int(entry)) for entry in vector]
        rows = []
        for _ in range(self.degree):
            row = []
            for entry in entries:
                row += [int(entry[power]) for power in range(self.degree)]
            rows.append(row)
            entries = [entry * t % modulus for entry in entries]
        return rows

    def _polynomial(self, code: int) -> nmod_poly:
        return nmod_poly(list(digits_of(code, self.prime)), self.prime)


class Linear(MatroidFamily):
    """A set is independent if its vectors are, over the field or, without one, over the rationals."""

    def __init__(self, vectors: Sequence[Sequence[Fraction]], field: FiniteField | None = None) -> None:
        super().__init__(len(vectors))
        self._field = field
        self._rows = [self._integer_rows(vector) for vector in vectors]

    def _integer_rows(self, vector: Sequence[Fraction]) -> list[list[int]]:
        if self._field is not None:
            return self._field.spread(vector)
        scaled, _ = over_one_denominator(vector)
        return [scaled]

    def rank(self, chosen: int) -> int:
        rows = []
        for i in members(chosen):
            rows += self._rows[i]
        if not rows or not rows[0]:
            return 0
        if self._field is None:
            return int(fmpz_mat(rows).rank())
        rank_over_prime_field = int(nmod_mat(rows, self._field.prime).rank())
        return rank_over_prime_field // self._field.degree

    def feasible(self, chosen: int) -> bool:
        return self.rank(chosen) == chosen.bit_count()


def digits_of(code: int, prime: int) -> Coefficients:
    """The digits in base `prime`, the lowest first."""
    digits = []
    while code:
        code, digit = divmod(code, prime)
        digits.append(digit)
    return tuple(digits)


def is_irreducible(polynomial: Coefficients, prime: int) -> bool:
    """Whether the polynomial is irreducible over GF(prime)."""
    _, factors = nmod_poly(list(polynomial), prime).factor()
    return [multiplicity for _, multiplicity in factors] == [1]
