"""The formulas that may stand for a number of an instance: + - * / and whole powers, and perhaps a parameter."""

import re
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction

from exact_ocrs.arithmetic.exponential_sums import rational_value
from exact_ocrs.arithmetic.formulas import Vocabulary, parse_formula, plain_formula, tokens_of
from exact_ocrs.arithmetic.numerals import NoNumeral, read_numeral
from exact_ocrs.arithmetic.trees import ARITHMETIC, Tree
from exact_ocrs.errors import InputError, quoted
from exact_ocrs.limits import MAX_CLAIM_LENGTH

PARAMETER: Tree = ("parameter",)
# The names and functions of claims, and words that stand for points and numbers.
RESERVED_WORDS = ("e", "pi", "exp", "log", "ln", "sqrt", "inf", "infinity", "oo", "nan", "average", "generic", "own")
_OPERATOR = re.compile(r"[-+*/^(]")
# Spreadsheets turn 1/2 into such dates, which as formulas would be other numbers.
_DATE = re.compile(r"[0-9]{1,4}([-/])[0-9]{1,2}\1[0-9]{1,4}")
# After a digit, they could be the mark of a footnote.
_RAISED_DIGITS = re.compile("(?<=[)A-Za-zΑ-ωϵ])[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_POWER_OF_A_RAISED_POWER = re.compile(r"[⁰¹²³⁴⁵⁶⁷⁸⁹]\s*(?:\^|\*\*)")


class UndeclaredName(InputError):
    """A number holds a word that may have been meant as a parameter."""


class Unread(str):
    """Text with such a word, kept until it is known whether there is a parameter. An error names its own `place`."""

    place: str


def read_text_of_number(text: str, place: str) -> Fraction:
    """The value of a numeral, or of a formula without a parameter.

    >>> read_text_of_number("1 - 1/10^2", "x")
    Fraction(99, 100)
    """
    try:
        return read_numeral(text, place)
    except NoNumeral as fault:
        if has_unknown_word(text, place):
            raise UndeclaredName(str(fault)) from None
        plain = plain_rational_formula(text, place)
        if any(map(str.isalpha, tokens_of(plain))) or not _OPERATOR.search(plain):
            raise
    with faults_worded(text, place):
        value = rational_value(rational_tree(plain, place))
        if value is None:
            raise SyntaxError("it is not rational")
    return value


def has_unknown_word(text: str, place: str) -> bool:
    """Whether the text holds a word that could be a parameter's name."""
    tokens = tokens_of(plain_rational_formula(text, place))
    return any(token.isalpha() and token not in RESERVED_WORDS for token in tokens)


def could_name_a_parameter(text: str) -> bool:
    """Whether the text would be a formula, if its word were a parameter."""
    try:
        plain = plain_rational_formula(text, "")
        words = [token for token in tokens_of(plain) if token.isalpha() and token not in RESERVED_WORDS]
        with faults_worded(text, ""):
            return bool(words) and bool(rational_tree(plain, "", words[0]))
    except InputError:
        return False


def plain_rational_formula(text: str, place: str) -> str:
    """The formula in the spelling of the grammar."""
    if _POWER_OF_A_RAISED_POWER.search(text):
        raise InputError(f"{place}: cannot read {quoted(text)}: a power of a power needs brackets")
    words = set(re.findall(r"[^\W\d_]+", text)) - {"e", "E"}
    if len({word.lower() for word in words}) < len(words):
        raise InputError(f"{place}: cannot read {quoted(text)}: two of its names differ only in case, which is ignored")
    with_carets = _RAISED_DIGITS.sub(lambda raised: "^" + unicodedata.normalize("NFKC", raised[0]), text)
    return plain_formula(with_carets, place).replace("ϵ", "ε")


def rational_tree(plain: str, place: str, name: str | None = None) -> Tree:
    """The tree of a plain formula, in which the `name` is `PARAMETER`. Call it under `faults_worded`."""
    if len(plain) > MAX_CLAIM_LENGTH:
        raise SyntaxError(f"a formula may have at most {MAX_CLAIM_LENGTH:,} characters")
    if _DATE.fullmatch(plain):
        raise SyntaxError("it looks like a date, and is not a number; if it is a formula, add brackets")
    if re.search(r"[0-9)]\s*(?:\(|(?!e[-+]?[0-9])[^\W\d])", plain):
        raise SyntaxError("a product needs its *, as in 1/(2*n) or (1/2)*n")
    names = {} if name is None else {name.lower(): PARAMETER}
    tree = parse_formula(plain, place, Vocabulary(names, functions={}))
    _require_whole_powers(tree)
    return tree


def _require_whole_powers(tree: Tree) -> None:
    if isinstance(tree, Fraction) or tree == PARAMETER:
        return
    operator, *operands = tree
    if operator != "^" and operator not in ARITHMETIC:
        raise SyntaxError("an exponent must be a whole number")
    for operand in operands:
        _require_whole_powers(operand)


@contextmanager
def faults_worded(text: str, place: str) -> Iterator[None]:
    """Turn the faults of parsing and of arithmetic into a message for the user."""
    try:
        yield
    except ZeroDivisionError:
        raise InputError(f"{place}: {quoted(text)} divides by zero") from None
    except (OverflowError, SyntaxError) as error:
        raise InputError(f"{place}: cannot read {quoted(text)}: {error.args[0]}") from None
