"""The field and the vectors of a linear matroid."""

import re

from ..core.constraint import Elements
from ..core.families import Family
from ..core.fields import FiniteField, Polynomial, spell_polynomial
from ..core.linear import OverFiniteField, over_rationals
from ..errors import require
from ..limits import MAX_ELEMENTS, MAX_PRIME_FIELD
from .numbers import number, whole
from .shapes import Json, at_most, brief, listed

_TERM = re.compile(r"(?P<coefficient>[0-9]{0,5})(?P<variable>t(?:\^(?P<power>[0-9]{1,2}))?)?")


def read_linear(elements: Elements, keys: Json) -> Family:
    """The matroid of the keys `field`, `vectors` and `modulus`."""
    vectors = listed(keys["vectors"], "vectors", elements.size)
    length = len(at_most(vectors[0], "a vector", MAX_ELEMENTS)) if vectors else 0
    for vector in vectors:
        listed(vector, "a vector", length)

    if keys["field"] == "Q":
        require("modulus" not in keys, "the field Q has no modulus")
        rows = []
        for vector in vectors:
            rows.append([number(entry, "a coordinate", None) for entry in vector])
        return over_rationals(rows)

    field = FiniteField(whole(keys["field"], "the field", MAX_PRIME_FIELD))
    if "modulus" in keys:
        field.modulus = _modulus(field, keys["modulus"])
    codes = []
    for vector in vectors:
        codes.append([whole(entry, "a coordinate", field.order - 1) for entry in vector])
    return OverFiniteField(field, codes)


def _modulus(field: FiniteField, text: Json) -> Polynomial:
    require(field.degree > 1, "a field of prime order has no modulus")
    require(isinstance(text, str), "a modulus must be text")
    coefficients = {}
    for spelled in text[:1000].split(" + "):
        term = _TERM.fullmatch(spelled)
        if term:
            power = int(term["power"] or 1) if term["variable"] else 0
            coefficients[power] = int(term["coefficient"] or 1) % field.prime
    degree = max(coefficients, default=0)
    modulus = [coefficients.get(power, 0) for power in range(degree + 1)]
    # Whatever was skipped or reduced above makes the spelling differ.
    require(spell_polynomial(modulus) == text, f"the modulus {brief(text)} is not in canonical form")
    require(modulus[field.degree :] == [1], f"the modulus {brief(text)} is not monic of degree {field.degree}")
    require(field.is_irreducible(modulus), f"the modulus {brief(text)} is reducible over GF({field.prime})")
    return modulus
