"""The quantities that a question can be about."""

from exact_ocrs.arithmetic.enclosures import Number
from exact_ocrs.results.valued import Valued

# Each one's name in the options, and in a sentence.
QUANTITIES = {"value": "c", "ratio": "expected value / ex-ante", "prophet-ratio": "expected value / prophet"}


def quantity_of(result: Valued, quantity: str) -> Number:
    """The result's attribute of that name."""
    number: Number = getattr(result, quantity.replace("-", "_"))
    return number
