"""The keys of a linear matroid: `vectors` or `matrix`, `field` and `modulus`."""

import re
from collections.abc import Sized
from fractions import Fraction
from itertools import combinations
from math import comb
from typing import Any

from flint import fmpz

from exact_ocrs.arithmetic.rationals import abridged, exact_text, read_integer, read_literal, read_number
from exact_ocrs.constraints.linear import Coefficients, FiniteField, Linear, digits_of, is_irreducible
from exact_ocrs.constraints.sets import mask_of
from exact_ocrs.errors import InputError, note, quoted
from exact_ocrs.limits import MAX_PRIME, MAX_PRIME_POWER
from exact_ocrs.problems.fields import Document, is_list, read_sequence
from exact_ocrs.problems.ground import Ground

# Two readings of the entries are compared basis by basis up to this many sets.
_MOST_SETS_COMPARED = 2_000
_TERM = re.compile(r"([-+])([0-9]{0,9})\*?(?:([a-z][0-9]*)(?:\^([0-9]{1,2}))?)?")
_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹"


def with_vectors(table: Document) -> Document:
    """The keys with `matrix`, whose columns are the elements, turned into `vectors`."""
    if "matrix" not in table:
        return table
    if "vectors" in table:
        raise InputError("matrix: it stands in place of vectors, so give one or the other")
    rows = [read_sequence(row, f"matrix, row {k}") for k, row in enumerate(read_sequence(table["matrix"], "matrix"), 1)]
    if not rows:
        raise InputError("matrix: it has no rows; for rank 0 give one row of zeros")
    for number, row in enumerate(rows, 1):
        if len(row) != len(rows[0]):
            raise InputError(f"matrix, row {number}: its length is {len(row)}, but the first has {len(rows[0])}")
    others = {key: entry for key, entry in table.items() if key != "matrix"}
    return others | {"vectors": [list(column) for column in zip(*rows)]}


def note_if_transposed(vectors: Any) -> None:
    """A matrix seldom has more rows than columns, so a few long vectors are likely to be its rows."""
    if not (is_list(vectors) and isinstance(vectors, Sized) and len(vectors)):
        return
    first = next(iter(vectors))  # type: ignore[call-overload]
    if is_list(first) and isinstance(first, Sized) and len(vectors) < len(first):
        note(
            f"vectors: each is an element, so there are {len(vectors)} elements with {len(first)} coordinates; "
            "if they are the rows of a matrix whose columns are the elements, name the key 'matrix'"
        )


def read_linear(table: Document, ground: Ground) -> tuple[Linear, Document]:
    field = _read_field(table.get("field", "Q"), table.get("modulus"))

    def read_vector(value: object, place: str) -> list[Fraction]:
        return [_read_entry(entry, field, place) for entry in read_sequence(value, place)]

    vectors = ground.read_each(table["vectors"], "vectors", read_vector, shared=False)
    for label, vector in zip(ground.labels, vectors):
        if len(vector) != len(vectors[0]):
            raise InputError(
                f"vectors of element {quoted(label)}: its length is {len(vector)}, but the first has {len(vectors[0])}"
            )
    family = Linear(vectors, field)
    document: Document = {"field": "Q" if field is None else field.order}
    if field is not None and field.degree > 1:
        if "modulus" in table:
            document["modulus"] = polynomial_text(field.modulus)
        else:
            _note_if_conway_differs(family, vectors, field)
    document["vectors"] = [list(map(exact_text, vector)) for vector in vectors]
    return family, document


def polynomial_text(coefficients: Coefficients) -> str:
    """The standard spelling, such as `t^2 + 2t + 2`."""
    terms = []
    for power, coefficient in reversed(list(enumerate(coefficients))):
        if coefficient:
            variable = {0: "", 1: "t"}.get(power, f"t^{power}")
            terms.append(variable if coefficient == 1 and power else f"{coefficient}{variable}")
    return " + ".join(terms) or "0"


def _read_entry(value: object, field: FiniteField | None, place: str) -> Fraction:
    # In GF(9), the codes of elements do not add as integers do.
    read = read_number if field is None or field.degree == 1 else read_literal
    entry = read(value, place)
    if field is None:
        return entry
    # Over a prime field every integer has a residue. Elsewhere an integer is a code, and only some are.
    is_code = field.degree == 1 or 0 <= entry < field.order
    if entry.denominator != 1 or not is_code:
        raise InputError(f"{place}: {abridged(entry)} is not in GF({field.order}); use 0 to {field.order - 1}")
    return entry % field.order


def read_order_of_field(value: object) -> int | None:
    """None for the rationals."""
    if isinstance(value, str):
        if value.strip().upper() in ("Q", "QQ", "ℚ"):
            return None
        value = re.sub(r"(?i)^\s*GF\s*\((.*)\)\s*$", r"\1", value)
    return read_integer(value, 'field (write "Q" or a prime power)', 2)


def _read_field(value: object, modulus: object) -> FiniteField | None:
    order = read_order_of_field(value)
    if order is None:
        if modulus is not None:
            raise InputError("modulus: the rationals have none; give the order of the field under 'field'")
        return None
    if order > MAX_PRIME:
        raise InputError(f"field: the order is beyond the limit of {MAX_PRIME:,}")
    factors = fmpz(order).factor()
    if len(factors) > 1:
        raise InputError(f"field: there is no field of order {order}, which is not a prime power")
    prime = int(factors[0][0])
    degree = int(factors[0][1])
    if degree > 1 and order > MAX_PRIME_POWER:
        raise InputError(f"field: an order that is not prime may be at most {MAX_PRIME_POWER:,}")
    return read_modulus("least" if modulus is None else modulus, prime, degree)


def read_modulus(value: object, prime: int, degree: int) -> FiniteField:
    name = value.strip().lower() if isinstance(value, str) else None
    if name == "conway" and degree > 1:
        return FiniteField.conway(prime, degree)
    if name in ("least", "conway"):
        return FiniteField.least(prime, degree)
    if degree == 1:
        raise InputError(f"modulus: GF({prime}) has none, since its order is prime")
    modulus = _read_polynomial(value, prime)
    text = polynomial_text(modulus)
    if len(modulus) != degree + 1 or modulus[-1] != 1:
        raise InputError(f"modulus: it is read as {text[:100]}, but must begin with t^{degree}")
    if not is_irreducible(modulus, prime):
        raise InputError(f"modulus: {text} has factors over GF({prime}), so it makes no field")
    if is_list(value) and modulus[0] == 1 and modulus != modulus[::-1]:
        note(f"modulus: the list goes from the lowest power up, so it is read as {text}")
    return FiniteField(prime, modulus)


def _read_polynomial(value: object, prime: int) -> Coefficients:
    if is_list(value):
        prime_field = FiniteField.least(prime, 1)
        return tuple(int(_read_entry(entry, prime_field, "modulus")) for entry in read_sequence(value, "modulus"))
    if isinstance(value, str) and not value.strip().isdigit():
        return _parse_polynomial(value, prime)
    code = read_integer(value, "modulus")
    if code >= 2 * MAX_PRIME_POWER:
        raise InputError(f"modulus: {abridged(code)} is the code of no modulus within the limits")
    return digits_of(code, prime)


def _parse_polynomial(text: str, prime: int) -> Coefficients:
    plain = "".join(text.lower().replace("**", "^").replace("−", "-").split())
    plain = re.sub(f"[{_SUPERSCRIPTS}]+", r"^\g<0>", plain).translate(str.maketrans(_SUPERSCRIPTS, "0123456789"))
    signed_terms = re.findall(r"[-+][^-+]*", plain if plain.startswith(("+", "-")) else f"+{plain}")
    coefficients: dict[int, int] = {}
    variables = set()
    for term in signed_terms:
        match = _TERM.fullmatch(term)
        variables.add(match and match[3])
        if not match or not (match[2] or match[3]) or len(variables - {None}) > 1:
            raise InputError(f'modulus: expected "conway" or a polynomial such as "t^2 + 1", found {quoted(text)}')
        sign, size, variable, exponent = match.groups()
        power = int(exponent or 1) if variable else 0
        coefficients[power] = coefficients.get(power, 0) + int(sign + (size or "1"))
    return tuple(coefficients.get(power, 0) % prime for power in range(max(coefficients) + 1))


def _note_if_conway_differs(family: Linear, vectors: list[list[Fraction]], field: FiniteField) -> None:
    conway = FiniteField.conway(field.prime, field.degree)
    uses_t = any(entry >= field.prime for vector in vectors for entry in vector)
    if conway != field and uses_t and not _surely_equal(family, Linear(vectors, conway)):
        note(
            f"field: GF({field.order}) is read modulo {polynomial_text(field.modulus)}. SageMath, GAP and Macaulay2 "
            f'use {polynomial_text(conway.modulus)}, which can give another matroid: write modulus = "conway" '
            'for theirs, or modulus = "least" for this one'
        )


def _surely_equal(first: Linear, second: Linear) -> bool:
    rank = first.rank(first.ground)
    if rank != second.rank(second.ground) or comb(first.size, rank) > _MOST_SETS_COMPARED:
        return False
    candidates = map(mask_of, combinations(range(first.size), rank))
    return all(first.feasible(chosen) == second.feasible(chosen) for chosen in candidates)
