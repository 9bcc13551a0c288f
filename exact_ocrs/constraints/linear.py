"""Matroids of vectors over the rationals or a finite field."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import count

from flint import fmpz_mat, nmod_mat, nmod_poly

from exact_ocrs.arithmetic.rationals import over_one_denominator
from exact_ocrs.constraints.family import MatroidFamily
from exact_ocrs.constraints.sets import members


class Linear(MatroidFamily):
    """A set is independent if its vectors are. The field is Q if `prime` is 0, and else GF(prime^degree).

    An entry of GF(p^k) is the integer whose base-p digits are its coefficients as a polynomial in t,
    modulo the monic irreducible polynomial of degree k that is the least such integer.
    """

    def __init__(self, vectors: Sequence[Sequence[Fraction]], prime: int = 0, degree: int = 1) -> None:
        super().__init__(len(vectors))
        self._prime, self._degree = prime, degree
        if not prime:
            self._rows = [[over_one_denominator(vector)[0]] for vector in vectors]
            return
        # Over the prime field, a vector v spans what v, tv, ..., t^(k-1) v do.
        candidates = (_polynomial(code, prime) for code in count(prime**degree))
        modulus = next(f for f in candidates if [(g.degree(), 1) for g, _ in f.factor()[1]] == [(degree, 1)])
        self._rows = []
        for vector in vectors:
            entries = [_polynomial(int(entry), prime) for entry in vector]
            multiples = [[f * nmod_poly([0, 1], prime) ** k % modulus for f in entries] for k in range(degree)]
            self._rows.append([[int(f[d]) for f in row for d in range(degree)] for row in multiples])

    def rank(self, chosen: int) -> int:
        rows = [row for i in members(chosen) for row in self._rows[i]]
        if not rows or not rows[0]:
            return 0
        matrix = nmod_mat(rows, self._prime) if self._prime else fmpz_mat(rows)
        return int(matrix.rank()) // self._degree

    def feasible(self, chosen: int) -> bool:
        return self.rank(chosen) == chosen.bit_count()


def _polynomial(code: int, prime: int) -> nmod_poly:
    digits = []
    while code:
        code, digit = divmod(code, prime)
        digits.append(digit)
    return nmod_poly(digits, prime)
