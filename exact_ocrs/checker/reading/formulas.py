"""A constant such as 1-1/e, as a tree. The text is never evaluated as Python.

The grammar is:

    sum      =  product, then any number of (+ or -) product
    product  =  power, then any number of (* or /) power
    power    =  (+ or -) power,  or  atom,  or  atom ^ power
    atom     =  a number, e, pi, (sum), or one of exp, log, ln and sqrt before (sum)
"""

import re
from fractions import Fraction

from ..core.algebra import Tree, rational_value
from ..errors import require
from ..limits import MAX_EXPONENT, MAX_FORMULA_CHARACTERS, MAX_FORMULA_TOKENS, MAX_NESTING
from .numbers import number
from .shapes import Json, brief

_TOKEN = r"[0-9.]+(?:e[-+]?[0-9]+)?|[a-z]+|\S"
_END = ""
_NAMED: dict[str, Tree] = {"e": ("exp", Fraction(1)), "pi": ("pi",)}
_FUNCTIONS = {"exp": "exp", "log": "ln", "ln": "ln", "sqrt": "sqrt"}


def read_constant(text: Json, names: dict[str, Tree] | None = None) -> Tree:
    """The tree of a formula, which may have further `names`. A plain fraction may be as long as any number."""
    require(isinstance(text, str), "a constant must be text")
    if re.fullmatch(r"-?[0-9]+(/[0-9]+)?", text):
        return number(text, "the constant", None)
    parser = _Parser(text, _NAMED | (names or {}))
    tree = parser.sum(depth=0)
    parser.expect(_END)
    return tree


class _Parser:
    def __init__(self, text: str, names: dict[str, Tree]) -> None:
        tokens = re.findall(_TOKEN, text[:MAX_FORMULA_CHARACTERS])
        is_short = len(text) <= MAX_FORMULA_CHARACTERS and len(tokens) <= MAX_FORMULA_TOKENS
        require(is_short, "the constant is longer than the limit")
        self._text = text
        self._names = names
        self._ahead = [_END, *reversed(tokens)]  # The next token is the last.

    def expect(self, token: str) -> None:
        require(self._ahead.pop() == token, f"the constant {brief(self._text)} is not a formula")

    def sum(self, depth: int) -> Tree:
        tree = self._product(depth)
        while self._ahead[-1] in ("+", "-"):
            operator = self._ahead.pop()
            tree = (operator, tree, self._product(depth))
        return tree

    def _product(self, depth: int) -> Tree:
        tree = self._power(depth)
        while self._ahead[-1] in ("*", "/"):
            operator = self._ahead.pop()
            tree = (operator, tree, self._power(depth))
        return tree

    def _power(self, depth: int) -> Tree:
        require(depth <= MAX_NESTING, "the constant is nested deeper than the limit")
        if self._ahead[-1] in ("+", "-"):
            operator = self._ahead.pop()
            return (operator, Fraction(0), self._power(depth + 1))
        base = self._atom(depth)
        if self._ahead[-1] != "^":
            return base
        self.expect("^")
        return _raised(base, self._power(depth + 1))

    def _atom(self, depth: int) -> Tree:
        if self._ahead[-1] == "(":
            return self._bracketed(depth)
        token = self._ahead.pop()
        if token in _FUNCTIONS:
            return (_FUNCTIONS[token], self._bracketed(depth))
        if token in self._names:
            return self._names[token]
        if re.match(r"\.[0-9]", token):
            token = f"0{token}"
        return number(token, "a part of the constant")

    def _bracketed(self, depth: int) -> Tree:
        self.expect("(")
        tree = self.sum(depth + 1)
        self.expect(")")
        return tree


def _raised(base: Tree, exponent: Tree) -> Tree:
    """A tree has `^` only with a whole exponent."""
    exact = rational_value(exponent)
    if exact is not None and exact.denominator == 1:
        require(abs(exact) <= MAX_EXPONENT, "the constant has an exponent beyond the limit")
        return ("^", base, exact)
    if base == _NAMED["e"]:
        return ("exp", exponent)
    if exact == Fraction(1, 2):
        return ("sqrt", base)
    return ("exp", ("*", exponent, ("ln", base)))
