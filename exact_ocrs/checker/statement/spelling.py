"""How the sentence spells a choice that a certificate makes. Nothing here decides a verdict.

A choice is spelled out exactly, or else named by its key and a digest. It is never cut or rounded.
"""

import json
import re
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction

from ..core.constraint import Elements
from ..core.rationals import is_short
from ..core.sets import members
from ..reading.shapes import Json

MOST_CHARACTERS = 200
_DIGEST_LENGTH = 32
# The words, or None if they are too long.
Spelling = str | None


def pointer(key: str, value: Json) -> str:
    """Where a choice stands in the certificate, with a digest of it."""
    import hashlib  # It is slow to load, and most sentences have no pointer.

    text = json.dumps(_integers_as_text(value), sort_keys=True, separators=(",", ":"))
    digest = hashlib.sha256(text.encode()).hexdigest()
    return f"at `{key}` (digest {digest[:_DIGEST_LENGTH]})"


def exact(value: Fraction) -> Spelling:
    """As 1/2."""
    return str(value) if is_short(value) else None


def vector(values: Iterable[Fraction]) -> Spelling:
    """As (1, 1/2)."""
    return phrase("({})", joined(map(exact, values), ", "))


def subset(elements: Elements, chosen: int) -> Spelling:
    """As {a, b}."""
    return phrase("{{{}}}", names(elements, members(chosen)))


def names(elements: Elements, positions: Iterable[int]) -> Spelling:
    """The labels, between commas."""
    return joined((_quoted(elements.labels[i]) for i in positions), ", ")


def phrase(template: str, *parts: Spelling) -> Spelling:
    """The template with its parts, unless one is too long."""
    return None if None in parts else template.format(*parts)


def joined(parts: Iterable[Spelling], separator: str, most: int = MOST_CHARACTERS) -> Spelling:
    """The parts in a row, unless that takes more than `most` characters."""
    kept = []
    for part in parts:
        if part is None:
            return None
        kept.append(part)
        if len(separator.join(kept)) > most:
            return None
    return separator.join(kept)


def _quoted(label: str) -> str:
    """All but plain words are quoted and escaped, so that no label can pass for a part of the sentence."""
    return label if re.fullmatch(r"[A-Za-z0-9_]+", label) else json.dumps(label)


def _integers_as_text(value: Json) -> Json:
    """Since `json` refuses to write a long integer."""
    if isinstance(value, dict):
        return {key: _integers_as_text(entry) for key, entry in value.items()}
    if isinstance(value, list):
        return [_integers_as_text(entry) for entry in value]
    return format(Decimal(value)) if type(value) is int else value
