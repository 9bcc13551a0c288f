"""Users' text in LaTeX, in ASCII and with nothing that pdflatex would take as a command or lack a glyph for."""

import re
import unicodedata

from exact_ocrs.errors import printable

_GREEK = "alpha beta gamma delta zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi omega"
_GREEK_CAPITALS = "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
# The Greek letters that LaTeX has, by name, for use between dollar signs.
GREEK = {name: "\\" + name for name in f"{_GREEK} {_GREEK_CAPITALS}".split()} | {"epsilon": r"\varepsilon"}
_MATHEMATICS = {
    "≤": r"\le", "≥": r"\ge", "≠": r"\ne", "≈": r"\approx", "−": "-", "×": r"\times", "·": r"\cdot", "±": r"\pm",
    "∞": r"\infty", "→": r"\to", "∈": r"\in", "∅": r"\emptyset", "∪": r"\cup", "∩": r"\cap", "⊆": r"\subseteq",
    "∑": r"\sum", "√": r"\surd", "ℓ": r"\ell", "′": "'", "ϵ": r"\epsilon", "ς": r"\varsigma", "µ": r"\mu",
    **{digit: f"{{}}_{number}" for number, digit in enumerate("₀₁₂₃₄₅₆₇₈₉")},
    **{digit: f"{{}}^{number}" for number, digit in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")},
}  # fmt: skip
_LETTERS = {"ß": "ss", "æ": "ae", "Æ": "AE", "œ": "oe", "Œ": "OE", "ø": "o", "Ø": "O", "ł": "l", "Ł": "L", "ı": "i"}
_SPELLINGS = {
    **{character: "\\" + character for character in "&%$#_{}"},
    **{character: "{" + character + "}" for character in "[]*-`'"},
    **{character: rf"\ensuremath{{{symbol}}}" for character, symbol in _MATHEMATICS.items()},
    **{character: rf"\{command}{{}}" for character, command in _LETTERS.items()},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\texttt{\char34}",
    "–": "{--}",
    "—": "{---}",
    "‘": "{`}",
    "’": "{'}",
    "“": "{``}",
    "”": "{''}",
    "…": r"\dots{}",
}
# By the combining character.
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327", "`'^~=u.\"rHvc"))

# Widths are in points, in the standard 10-point font, and err on the wide side.
_WIDTHS = {
    **dict.fromkeys(" .,:;!'`[]|ijl-f", 3.4),
    **dict.fromkeys("0123456789/()abcdeghknopqrstuvxyz", 5.6),
    **dict.fromkeys("MWm%—…", 12.0),
}
_OTHER_WIDTH = 8.0
_CODE_POINT_WIDTH = 60.0
_WIDEST_WORD = 65


def text(plain: str) -> str:
    r"""Plain text. A character that LaTeX cannot set is written as its code point, so that labels stay distinct.

    >>> print(text("ε é 中 50%"))
    \ensuremath{\varepsilon} \'{e} {[U+4E2D]} 50\%
    """
    return "".join(map(_spelling, _characters(plain)))


def breakable(plain: str) -> str:
    """The same for a narrow paragraph: a long word may be broken anywhere."""
    words = []
    for word in re.split("( )", _characters(plain)):
        joint = r"\linebreak[0]" if width(word) > _WIDEST_WORD else ""
        words.append(joint.join(map(_spelling, word)))
    return "".join(words)


def width(plain: str) -> float:
    """About how many points the text takes, at most."""
    return sum(map(_character_width, _characters(plain)))


def greek_letter(character: str) -> str | None:
    """Its command, if it is a Greek letter that has one."""
    match = re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(character, ""))
    if match is None:
        return None
    letter = match[2].replace("LAMDA", "LAMBDA")
    return GREEK.get(letter.lower() if match[1] == "SMALL" else letter.capitalize())


def _characters(plain: str) -> str:
    return unicodedata.normalize("NFC", printable(plain))


def _spelling(character: str) -> str:
    if character in _SPELLINGS:
        return _SPELLINGS[character]
    if character.isascii():
        return character
    symbol = greek_letter(character)
    if symbol is not None:
        return rf"\ensuremath{{{symbol}}}"
    base, *marks = list(unicodedata.normalize("NFD", character))
    if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        dotless = "\\" + base if base in "ij" else base
        return rf"\{_ACCENTS[marks[0]]}{{{dotless}}}"
    return f"{{[U+{ord(character):04X}]}}"


def _character_width(character: str) -> float:
    if _spelling(character).startswith("{[U+"):
        return _CODE_POINT_WIDTH
    return _WIDTHS.get(character, _OTHER_WIDTH)
