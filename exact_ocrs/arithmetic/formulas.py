"""From the text of a formula to its tree. The text is never run as code.

    sum      =  product, then any number of:  + product  or  - product
    product  =  power, then any number of:  * power  or  / power
    power    =  + power  or  - power  or  atom  or  atom ^ power
    atom     =  number  or  name  or  function ( sum )  or  ( sum )

So a power binds tightest and groups to the right: -2^2 is -4, and 2^3^2 is 512.
The caller's `Vocabulary` says which names and functions there are.
"""

import re
from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from exact_ocrs.arithmetic.exponential_sums import rational_value
from exact_ocrs.arithmetic.numerals import plain_spelling, read_numeral
from exact_ocrs.arithmetic.trees import E, Tree, require_small_exponent
from exact_ocrs.errors import quoted
from exact_ocrs.limits import MAX_NESTING

_NUMBER = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[+-]?[0-9]+)?")
_TOKEN = re.compile(rf"{_NUMBER.pattern}|[a-z]+|\S")
_END = ""
_MOST_TOKENS = 255
_OTHER_SPELLINGS = {"**": "^", "π": "pi", "{": "(", "}": ")"}


class Vocabulary(NamedTuple):
    """The words of a formula, in lower case: the tree of each name, and the name in a tree of each function."""

    names: Mapping[str, Tree]
    functions: Mapping[str, str]


def plain_formula(text: str, place: str) -> str:
    r"""The formula in lower case, with typographic, LaTeX and Python spellings replaced by those of the grammar.

    >>> plain_formula(r"\frac{1}{2} − E**{2}", "claim")
    '((1)/(2)) - e^(2)'
    """
    plain = plain_spelling(text, place, "(({})/({}))").lower()
    for spelling, standard in _OTHER_SPELLINGS.items():
        plain = plain.replace(spelling, standard)
    return plain


def tokens_of(plain: str) -> list[str]:
    """The numbers, names and signs of a plain formula."""
    return _TOKEN.findall(plain)


def parse_formula(plain: str, place: str, vocabulary: Vocabulary) -> Tree:
    """The tree of a plain formula.

    A fault raises `SyntaxError`, `OverflowError` or `ZeroDivisionError`, which the caller words for the user.

    >>> parse_formula("1 - eps", "x", Vocabulary(names={"eps": ("eps",)}, functions={}))
    ('-', Fraction(1, 1), ('eps',))
    """
    parser = _Parser(plain, place, vocabulary)
    tree = parser.sum(depth=0)
    parser.expect(_END)
    return tree


class _Parser:
    """Recursive descent, with one method for each line of the grammar."""

    def __init__(self, plain: str, place: str, vocabulary: Vocabulary) -> None:
        tokens = tokens_of(plain)
        if len(tokens) > _MOST_TOKENS:
            raise SyntaxError(f"a formula may have at most {_MOST_TOKENS} numbers, names and signs")
        self._unread = [_END, *reversed(tokens)]
        self._place = place
        self._vocabulary = vocabulary

    def peek(self) -> str:
        return self._unread[-1]

    def take(self) -> str:
        return self._unread.pop()

    def expect(self, token: str) -> None:
        found = self.take()
        if found != token:
            wanted = "an operator" if token == _END else repr(token)
            raise _unexpected(found, wanted)

    def sum(self, depth: int) -> Tree:
        tree = self.product(depth)
        while self.peek() in ("+", "-"):
            sign = self.take()
            tree = (sign, tree, self.product(depth))
        return tree

    def product(self, depth: int) -> Tree:
        tree = self.power(depth)
        while self.peek() in ("*", "/"):
            sign = self.take()
            tree = (sign, tree, self.power(depth))
        return tree

    def power(self, depth: int) -> Tree:
        if depth > MAX_NESTING:
            raise SyntaxError(f"it is nested more than {MAX_NESTING} deep")
        if self.peek() in ("+", "-"):
            sign = self.take()
            return (sign, Fraction(0), self.power(depth + 1))
        base = self.atom(depth)
        if self.peek() != "^":
            return base
        self.take()
        return _raised(base, self.power(depth + 1))

    def atom(self, depth: int) -> Tree:
        names = self._vocabulary.names
        functions = self._vocabulary.functions
        token = self.take()
        if token == "(":
            return self.rest_of_bracket(depth)
        if token in functions:
            self.expect("(")
            return (functions[token], self.rest_of_bracket(depth))
        if token in names:
            return names[token]
        if _NUMBER.fullmatch(token):
            return read_numeral(token, self._place)
        choices = ["a number", *names, *dict.fromkeys(functions.values())]
        raise _unexpected(token, _one_of(choices))

    def rest_of_bracket(self, depth: int) -> Tree:
        inner = self.sum(depth + 1)
        self.expect(")")
        return inner


def _raised(base: Tree, exponent: Tree) -> Tree:
    """A tree has only whole powers. Any other is written with sqrt, or with exp and log."""
    value = rational_value(exponent)
    if value is not None and value.denominator == 1:
        require_small_exponent(value)
        return ("^", base, value)
    if base == E:
        return ("exp", exponent)
    if value == Fraction(1, 2):
        return ("sqrt", base)
    return ("exp", ("*", exponent, ("log", base)))


def _one_of(choices: list[str]) -> str:
    *others, last = choices
    return f"{', '.join(others)} or {last}" if others else last


def _unexpected(token: str, wanted: str) -> SyntaxError:
    found = "the end" if token == _END else quoted(token)
    return SyntaxError(f"expected {wanted}, found {found}")
