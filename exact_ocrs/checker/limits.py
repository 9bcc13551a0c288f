"""How large a certificate, and the work of checking it, may be."""

from .errors import OverLimit

MAX_BYTES = 128 * 2**20
MAX_NESTING = 40
MAX_DIGITS = 1_000_000
MAX_EXPONENT = 20_000
MAX_FORMULA_CHARACTERS = 4_000
MAX_FORMULA_TOKENS = 255
MAX_FORMULA_DEGREE = 20_000
MAX_CONSTANT_BITS = 1_000_000
MAX_ENCLOSURE_DIGITS = 100_000
MAX_ELEMENTS = 5_000
MAX_LISTED = 20_000
MAX_CIRCUITS = 2_000
MAX_PARTS = 100
MAX_INTERSECTION_DEPTH = 9
MAX_PRIME_FIELD = 2**31
MAX_EXTENSION_FIELD = 2**16
MAX_STATES = 20_000_000


def limit_states(count: int) -> None:
    """Give up, with no verdict, on work of more than so many states."""
    if count > MAX_STATES:
        raise OverLimit(f"checking needs more than {MAX_STATES:,} states")
