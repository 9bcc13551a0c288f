"""The claim of a certificate, and that its verdict follows from bounds on its quantity."""

from contextlib import suppress

from ..core.algebra import Tree
from ..core.rationals import SHOWN_DIGITS
from ..core.reals import PRECISIONS, enclose, sign
from ..errors import OverLimit, require
from ..reading.formulas import read_constant
from ..reading.shapes import Json, table, word
from .spelling import MOST_CHARACTERS, pointer
from .wording import of_amount

# A lower and an upper bound on each quantity that a claim may name.
Quantities = dict[str, tuple[Tree, Tree]]
_QUANTITIES = {
    "value": "the selectability",
    "ratio": "the ratio to the ex-ante relaxation",
    "prophet-ratio": "the ratio to the prophet",
}
RELATIONS = {"at-least": "at least", "at-most": "at most", "equals": "exactly"}
VERDICTS = {"holds": "holds", "refuted": "is refuted"}


class Claim:
    """Made from the bounds as stated, before they are confirmed. A plainly false verdict is rejected at once."""

    def __init__(self, written: Json, quantities: Quantities) -> None:
        keys = table(written, "the claim", "quantity relation constant verdict")
        self._quantity = word(keys["quantity"], "the claim's quantity", quantities)
        self._relation = word(keys["relation"], "the claim's relation", RELATIONS)
        self._verdict = word(keys["verdict"], "the claim's verdict", VERDICTS)
        self._text = keys["constant"]
        self._constant = read_constant(self._text)
        self._bounds = quantities[self._quantity]
        with suppress(OverLimit):
            self._require_verdict(PRECISIONS[:1])

    def confirmed(self, about: str | None = None) -> str:
        """The claim and its verdict in words. `about` names the quantity, where its usual name would mislead."""
        self._require_verdict(PRECISIONS)
        stated = f"{about or _QUANTITIES[self._quantity]} is {RELATIONS[self._relation]} {self._constant_in_words()}"
        return f"the claim that {stated} {VERDICTS[self._verdict]}"

    def _require_verdict(self, precisions: tuple[int, ...]) -> None:
        require(self._follows(precisions), f"the verdict {self._verdict!r} does not follow from the value")

    def _follows(self, precisions: tuple[int, ...]) -> bool:
        def compared(bound: Tree) -> int:
            return sign(("-", bound, self._constant), precisions)

        low, high = self._bounds
        says_at_least = self._relation != "at-most"
        says_at_most = self._relation != "at-least"
        if self._verdict == "holds":
            if says_at_least and compared(low) < 0:
                return False
            return not says_at_most or compared(high) <= 0
        if says_at_least and compared(high) < 0:
            return True
        return says_at_most and compared(low) > 0

    def _constant_in_words(self) -> str:
        spelled = " ".join(self._text.split())
        if len(spelled) <= MOST_CHARACTERS:
            return spelled
        named = f"the constant {pointer('claim.constant', self._text)}"
        with suppress(ZeroDivisionError):  # So few digits may not suffice to enclose it.
            low, high = enclose(self._constant, 2 * SHOWN_DIGITS)
            named += f", which {of_amount(low, high)},"
        return named
