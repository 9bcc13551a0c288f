"""Real constants such as `1-1/e`, and their rigorous comparison.

`formulas.py` reads the text into a tree. Two constants are equal only if the exact algebra of
`exponential_sums.py` shows it, and differ only if that or an enclosure from `balls.py` does. Otherwise the
comparison is undecided.
"""

import re
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from exact_ocrs.arithmetic.balls import ball_bounds, ball_of
from exact_ocrs.arithmetic.exponential_sums import rational_value
from exact_ocrs.arithmetic.formulas import Vocabulary, parse_formula, plain_formula
from exact_ocrs.arithmetic.precision import working_precision
from exact_ocrs.arithmetic.rationals import exact_text, read_literal
from exact_ocrs.arithmetic.trees import PI, E, Tree, to_sympy
from exact_ocrs.errors import InputError, quoted
from exact_ocrs.limits import MAX_CLAIM_LENGTH

__all__ = ["PRECISIONS", "Constant", "Tree", "ball_bounds", "read_constant"]

# In bits, and tried in turn.
PRECISIONS = (128, 512, 2048, 8192)
_VOCABULARY = Vocabulary(names={"e": E, "pi": PI}, functions={"exp": "exp", "log": "log", "ln": "log", "sqrt": "sqrt"})
_SIGN_OF_A_FORMULA = re.compile(r"[-+*/^(a-zA-Z−π]")


@dataclass(frozen=True, repr=False)
class Constant:
    """A real number written with rationals, + - * / ^, e, pi, exp, log and sqrt.

    `scaled` is the factor and the constant from which `times` made this one.
    """

    text: str
    tree: Tree
    scaled: "tuple[Fraction, Constant] | None" = None

    def __repr__(self) -> str:
        return f"Constant({quoted(self.text)})"

    @property
    def rational(self) -> Fraction | None:
        """The value, where it is rational for a reason that algebra shows."""
        return rational_value(self.tree)

    def enclosure(self, bits: int = 128) -> tuple[Fraction, Fraction]:
        """Rational bounds, computed with at least this many bits."""
        exact = self.rational
        if exact is not None:
            return exact, exact
        higher = [precision for precision in PRECISIONS if precision > bits]
        for precision in (bits, *higher):
            with working_precision(precision):
                ball = ball_of(self.tree)
                if ball.is_finite():
                    return ball_bounds(ball)
        raise InputError(f"{quoted(self.text)} is not a finite real number")

    def times(self, factor: Fraction) -> "Constant":
        """The product. Factors are gathered, so that scaling and scaling back gives an equal constant."""
        base = self
        if self.scaled is not None:
            earlier_factor, base = self.scaled
            factor *= earlier_factor
        if factor == 1:
            return base
        text = f"{exact_text(factor)}*({base.text})"
        return Constant(text, ("*", factor, base.tree), scaled=(factor, base))

    def to_sympy(self) -> Any:
        """The constant as a SymPy expression."""
        return to_sympy(self.tree)

    def compare(self, other: "Constant | Fraction") -> int | None:
        """The sign of `self - other`, or None if no precision in `PRECISIONS` settles it."""
        other_tree = other.tree if isinstance(other, Constant) else other
        difference = ("-", self.tree, other_tree)
        exact = rational_value(difference)
        if exact == 0:
            return 0
        if exact is not None:
            return 1 if exact > 0 else -1
        for precision in PRECISIONS:
            with working_precision(precision):
                ball = ball_of(difference)
                # A comparison of balls is true only if it is certain.
                if ball > 0:
                    return 1
                if ball < 0:
                    return -1
        return None


def read_constant(value: object, place: str = "claim") -> Constant:
    """The constant that `value` spells, with its text in the plain form that certificates hold.

    >>> read_constant("1-1/e").compare(Fraction(5, 8))
    1
    """
    if isinstance(value, Constant):
        return value
    if _is_sympy_formula(value):
        value = str(value)
    try:
        number = read_literal(value, place)
        return Constant(exact_text(number), number)
    except InputError:
        if not isinstance(value, str) or not _SIGN_OF_A_FORMULA.search(value):
            raise
    return _read_formula(value, place)


def _is_sympy_formula(value: object) -> bool:
    return bool(getattr(value, "is_number", False)) and not getattr(value, "is_Rational", False)


def _read_formula(text: str, place: str) -> Constant:
    if len(text) > MAX_CLAIM_LENGTH:
        raise InputError(f"{place}: a formula may have at most {MAX_CLAIM_LENGTH:,} characters")
    plain = plain_formula(text, place)
    try:
        tree = parse_formula(plain, place, _VOCABULARY)
        constant = Constant(plain.replace(" ", ""), tree)
        constant.enclosure()  # This refuses a formula without a value, such as log(0).
    except (ZeroDivisionError, OverflowError, SyntaxError) as error:
        cause = "it divides by zero" if isinstance(error, ZeroDivisionError) else error.args[0]
        raise InputError(f"{place}: cannot read {quoted(text)}: {cause}") from None
    return constant
