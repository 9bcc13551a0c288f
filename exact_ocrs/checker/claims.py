"""The claim of a certificate, and that its verdict follows from bounds on its quantity."""

from contextlib import suppress

from .reading import Json, OverLimit, require, table, word
from .reals import PRECISIONS, Tree, parse, sign
from .wording import of_constant

# A lower and an upper bound on each quantity that a claim may name.
Quantities = dict[str, tuple[Tree, Tree]]
_QUANTITIES = {
    "value": "the selectability",
    "ratio": "the ratio to the ex-ante relaxation",
    "prophet-ratio": "the ratio to the prophet",
}
_RELATIONS = {"at-least": "at least", "at-most": "at most", "equals": "exactly"}
_VERDICTS = {"holds": "holds", "refuted": "is refuted"}


class Claim:
    """Made from the bounds as stated, before they are confirmed. A plainly false verdict is rejected at once."""

    def __init__(self, written: Json, quantities: Quantities) -> None:
        keys = table(written, "the claim", "quantity relation constant verdict")
        self._quantity = word(keys["quantity"], "the claim's quantity", quantities)
        self._relation = word(keys["relation"], "the claim's relation", _RELATIONS)
        self._verdict = word(keys["verdict"], "the claim's verdict", _VERDICTS)
        self._text = keys["constant"]
        self._constant = parse(self._text)
        self._bounds = quantities[self._quantity]
        with suppress(OverLimit):
            self._require_verdict(PRECISIONS[:1])

    def confirmed(self) -> str:
        """The claim and its verdict in words."""
        self._require_verdict(PRECISIONS)
        constant = of_constant(self._text, self._constant)
        stated = f"{_QUANTITIES[self._quantity]} is {_RELATIONS[self._relation]} {constant}"
        return f"the claim that {stated} {_VERDICTS[self._verdict]}"

    def _require_verdict(self, precisions: tuple[int, ...]) -> None:
        def compared(bound: Tree) -> int:
            return sign(("-", bound, self._constant), precisions)

        low, high = self._bounds
        from_below = self._relation != "at-most"
        from_above = self._relation != "at-least"
        if self._verdict == "holds":
            follows = (not from_below or compared(low) >= 0) and (not from_above or compared(high) <= 0)
        else:
            follows = (from_below and compared(high) < 0) or (from_above and compared(low) > 0)
        require(follows, f"the verdict {self._verdict!r} does not follow from the value")
