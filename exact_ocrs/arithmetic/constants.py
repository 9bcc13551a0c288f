"""Real constants such as `1-1/e`: parsed without evaluating code, and compared rigorously."""

import operator
import re
from dataclasses import dataclass
from fractions import Fraction
from math import isqrt
from typing import Any

from flint import arb

from exact_ocrs.arithmetic.precision import working_precision
from exact_ocrs.arithmetic.rationals import exact_text, plain_spelling, read_number, to_fmpq
from exact_ocrs.errors import InputError, quoted
from exact_ocrs.limits import MAX_CLAIM_LENGTH, MAX_DIGITS, MAX_EXPONENT, MAX_NESTING

# A Fraction, or a tuple of an operator's name and its operands.
Tree = Any
# Maps r to the coefficient of exp(r). Such a sum is zero only if it has no terms (Lindemann-Weierstrass).
ExponentialSum = dict[Fraction, Fraction]

PRECISIONS = (128, 512, 2048, 8192)
_TOKEN = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[+-]?[0-9]+)?|[a-z]+|\S")
_FUNCTIONS = {"exp": "exp", "log": "log", "ln": "log", "sqrt": "sqrt"}
_ARITHMETIC: dict[str, Any] = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
_MAX_TERMS = 64


@dataclass(frozen=True, repr=False)
class Constant:
    """A real number written with rationals, + - * / ^, e, pi, exp, log and sqrt."""

    text: str
    tree: Tree
    scaled: "tuple[Fraction, Constant] | None" = None

    def __repr__(self) -> str:
        return f"Constant({quoted(self.text)})"

    @property
    def rational(self) -> Fraction | None:
        """The value, where it is rational for a reason that algebra shows."""
        return _rational(self.tree)

    def enclosure(self, bits: int = 128) -> tuple[Fraction, Fraction]:
        """Rational bounds, computed with at least this many bits."""
        if (exact := self.rational) is not None:
            return exact, exact
        for precision in (bits, *(more for more in PRECISIONS if more > bits)):
            with working_precision(precision):
                ball = _ball(self.tree)
                if ball.is_finite():
                    return ball_bounds(ball)
        raise InputError(f"{quoted(self.text)} is not a finite real number")

    def times(self, factor: Fraction) -> "Constant":
        """Factors are gathered, so that scaling and scaling back gives an equal constant."""
        earlier, base = self.scaled or (Fraction(1), self)
        if (factor := factor * earlier) == 1:
            return base
        return Constant(f"{exact_text(factor)}*({base.text})", ("*", factor, base.tree), (factor, base))

    def to_sympy(self) -> Any:
        import sympy

        operations = {"exp": sympy.exp, "log": sympy.log, "sqrt": sympy.sqrt, "pi": lambda: sympy.pi, "^": pow}

        def convert(tree: Tree) -> Any:
            if isinstance(tree, Fraction):
                return sympy.Rational(tree.numerator, tree.denominator)
            return (_ARITHMETIC | operations)[tree[0]](*map(convert, tree[1:]))

        return convert(self.tree)

    def compare(self, other: "Constant | Fraction") -> int | None:
        """The sign of `self - other`, or None if no precision in `PRECISIONS` settles it."""
        difference = ("-", self.tree, other.tree if isinstance(other, Constant) else other)
        if (exact := _rational(difference)) is not None:
            return (exact > 0) - (exact < 0)
        for precision in PRECISIONS:
            with working_precision(precision):
                ball = _ball(difference)
                if ball > 0 or ball < 0:
                    return 1 if ball > 0 else -1
        return None


def read_constant(value: object, place: str = "claim") -> Constant:
    """The constant that `value` spells, with its text in the plain form that certificates hold.

    >>> read_constant("1-1/e").compare(Fraction(5, 8))
    1
    """
    if isinstance(value, Constant):
        return value
    if getattr(value, "is_number", False) and not getattr(value, "is_Rational", False):
        value = str(value)  # A SymPy expression, read by the same parser as any text.
    try:
        number = read_number(value, place)
        return Constant(exact_text(number), number)
    except InputError:
        if not isinstance(value, str) or not re.search(r"[-+*/^(a-zA-Z−π]", value):
            raise
    if len(value) > MAX_CLAIM_LENGTH:
        raise InputError(f"{place}: a formula may have at most {MAX_CLAIM_LENGTH:,} characters")
    text = plain_spelling(value, place, "(({})/({}))").lower().replace("**", "^").replace("π", "pi")
    text = text.replace("{", "(").replace("}", ")")
    try:
        constant = Constant(text.replace(" ", ""), _Parser(text, place).whole())
        constant.enclosure()
    except (ZeroDivisionError, OverflowError, SyntaxError) as error:
        cause = "it divides by zero" if isinstance(error, ZeroDivisionError) else error.args[0]
        raise InputError(f"{place}: cannot read {quoted(value)}: {cause}") from None
    return constant


def ball_bounds(ball: arb) -> tuple[Fraction, Fraction]:
    """The exact ends of a finite Arb ball."""
    ends = []
    for part in (ball.mid(), ball.rad()):
        mantissa, exponent = part.man_exp()
        ends.append(int(mantissa) * Fraction(2) ** int(exponent))
    return ends[0] - ends[1], ends[0] + ends[1]


class _Parser:
    """Recursive descent. A power binds tightest and groups to the right."""

    def __init__(self, text: str, place: str) -> None:
        self.tokens = ["", *reversed(_TOKEN.findall(text))]
        self.place = place
        if len(self.tokens) > 256:
            raise SyntaxError("a formula may have at most 255 numbers, names and signs")

    def whole(self) -> Tree:
        tree = self.sum(0)
        self.expect("")
        return tree

    def expect(self, token: str) -> None:
        if (found := self.tokens.pop()) != token:
            wanted = repr(token) if token else "an operator"
            raise SyntaxError(f"expected {wanted}, found {quoted(found) if found else 'the end'}")

    def sum(self, depth: int) -> Tree:
        tree = self.product(depth)
        while self.tokens[-1] in ("+", "-"):
            tree = (self.tokens.pop(), tree, self.product(depth))
        return tree

    def product(self, depth: int) -> Tree:
        tree = self.power(depth)
        while self.tokens[-1] in ("*", "/"):
            tree = (self.tokens.pop(), tree, self.power(depth))
        return tree

    def power(self, depth: int) -> Tree:
        if depth > MAX_NESTING:
            raise SyntaxError(f"it is nested more than {MAX_NESTING} deep")
        if self.tokens[-1] in ("+", "-"):
            return (self.tokens.pop(), Fraction(0), self.power(depth + 1))
        base = self.atom(depth)
        if self.tokens[-1] != "^":
            return base
        self.tokens.pop()
        exponent = self.power(depth + 1)
        whole = _rational(exponent)
        if whole is not None and whole.denominator == 1:
            if abs(whole) > MAX_EXPONENT:
                raise OverflowError(f"an exponent is beyond the limit of {MAX_EXPONENT:,}")
            return ("^", base, whole)
        if base == ("exp", 1):
            return ("exp", exponent)
        return ("sqrt", base) if whole == Fraction(1, 2) else ("exp", ("*", exponent, ("log", base)))

    def atom(self, depth: int) -> Tree:
        token = self.tokens.pop()
        if token in _FUNCTIONS:
            self.expect("(")
        if token == "(" or token in _FUNCTIONS:
            inner = self.sum(depth + 1)
            self.expect(")")
            return inner if token == "(" else (_FUNCTIONS[token], inner)
        if token in ("e", "pi"):
            return ("exp", Fraction(1)) if token == "e" else ("pi",)
        if not re.match(r"\.?[0-9]", token):
            found = quoted(token) if token else "the end"
            raise SyntaxError(f"expected a number, e, pi, exp, log or sqrt, found {found}")
        return read_number(token, self.place)


def _ball(tree: Tree) -> arb:
    if isinstance(tree, Fraction):
        return arb(to_fmpq(tree))
    if (exact := _rational(tree)) is not None:
        return _ball(exact)
    name, *operands = tree
    if name == "pi":
        return arb.pi()
    left = _ball(operands[0])
    if name == "^":
        result = left ** int(operands[1])
    elif len(operands) == 1:
        if name == "exp" and abs(left) > MAX_EXPONENT:
            raise OverflowError(f"an exponent is beyond the limit of {MAX_EXPONENT:,}")
        result = {"exp": arb.exp, "log": arb.log, "sqrt": arb.sqrt}[name](left)
    else:
        result = _ARITHMETIC[name](left, _ball(operands[1]))
    if any(abs(int(part.man_exp()[1])) > 4 * MAX_DIGITS for part in (result.mid(), result.rad()) if part.is_finite()):
        raise OverflowError(f"it has more than {MAX_DIGITS:,} digits")
    return result


def _rational(tree: Tree) -> Fraction | None:
    return _constant_term(_exponential_sum(tree))


def _constant_term(terms: ExponentialSum | None) -> Fraction | None:
    return None if terms is None or any(terms) else terms.get(Fraction(0), Fraction(0))


def _exponential_sum(tree: Tree) -> ExponentialSum | None:
    """The tree as a sum of rational multiples of exp(rational), where that is plain to see."""
    if isinstance(tree, Fraction):
        return {Fraction(0): tree} if tree else {}
    name, *operands = tree
    sums = [terms for operand in operands if (terms := _exponential_sum(operand)) is not None]
    if name == "pi" or len(sums) < len(operands):
        return None
    left, number = sums[0], _constant_term(sums[0])
    if name == "exp":
        return None if number is None or abs(number) > MAX_EXPONENT else {number: Fraction(1)}
    if name == "log":
        return _exponential_sum(next(iter(left))) if list(left.values()) == [1] else None
    if name == "sqrt":
        if number is None or number < 0:
            return None
        root = Fraction(isqrt(number.numerator), isqrt(number.denominator))
        return _exponential_sum(root) if root * root == number else None
    if name == "^":
        return _power(left, int(operands[1]))
    right = _power(sums[1], -1) if name == "/" else sums[1]
    if right is None:
        return None
    if name in "+-":
        terms_ = [*left.items(), *((r, a if name == "+" else -a) for r, a in right.items())]
    else:
        terms_ = [(r + s, a * b) for r, a in left.items() for s, b in right.items()]
    total: ExponentialSum = {}
    for exponent, coefficient in terms_:
        total[exponent] = total.get(exponent, 0) + coefficient
        _require_modest(total[exponent], 1)
    return {r: a for r, a in total.items() if a} if len(total) <= _MAX_TERMS else None


def _power(terms: ExponentialSum, exponent: int) -> ExponentialSum | None:
    if not terms:
        return _exponential_sum(Fraction(0) ** exponent)
    if len(terms) > 1:
        return None
    ((r, a),) = terms.items()
    _require_modest(a, exponent)
    return {r * exponent: a**exponent}


def _require_modest(base: Fraction, exponent: int) -> None:
    if (max(abs(base.numerator), base.denominator).bit_length() - 1) * abs(exponent) > 4 * MAX_DIGITS:
        raise OverflowError(f"it has more than {MAX_DIGITS:,} digits")
