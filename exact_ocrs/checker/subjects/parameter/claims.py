"""A claim about every value of the parameter, and that its verdict follows from the statement.

The claim's constant and each formula are continuous. So a claim that holds inside each piece holds at its ends too, and
one that fails inside a piece fails on a whole interval, and not only at an exception.
"""

from ...core.reals import PRECISIONS, enclose
from ...errors import OverLimit, require
from ...parametric.polynomials import Quotient
from ...reading.shapes import Json, table, word
from ...statement.claims import RELATIONS, VERDICTS
from ...statement.spelling import MOST_CHARACTERS, pointer
from .formulas import function_of, names_parameter, read_tree
from .reading import Line
from .statement import Statement


def confirmed_claim(written: Json, statement: Statement, line: Line, quantity: str = "value") -> str:
    """The claim and its verdict in words, if the statement is true."""
    keys = table(written, "the claim", "quantity relation constant verdict")
    word(keys["quantity"], "the claim's quantity", [quantity])
    relation = word(keys["relation"], "the claim's relation", RELATIONS)
    verdict = word(keys["verdict"], "the claim's verdict", VERDICTS)
    require(isinstance(keys["constant"], str), "a constant must be text")
    holds = _holds(relation, keys["constant"], statement, line)
    require(holds == (verdict == "holds"), f"the verdict {verdict!r} does not follow from the pieces")

    constant = " ".join(keys["constant"].split())
    if len(constant) > MOST_CHARACTERS:
        constant = f"the constant {pointer('claim.constant', keys['constant'])}"
    return f"the claim that it is {RELATIONS[relation]} {constant} throughout {VERDICTS[verdict]}"


def _holds(relation: str, constant: str, statement: Statement, line: Line) -> bool:
    tree = read_tree(constant, line)
    if names_parameter(tree):
        function = function_of(tree, line)
        return _lies_between(relation, function, function, statement)
    for digits in PRECISIONS:
        try:
            low, high = map(Quotient.of, enclose(tree, digits))
        except ZeroDivisionError:
            continue
        if _lies_between(relation, high, low, statement):
            return True
        if not _lies_between(relation, low, high, statement):
            return False
    raise OverLimit(f"{PRECISIONS[-1]:,} digits do not settle a comparison")


def _lies_between(relation: str, floor: Quotient, ceiling: Quotient, statement: Statement) -> bool:
    """Whether c is nowhere below the floor, and nowhere above the ceiling, as far as the relation asks."""
    for span, formula in (*statement.pieces, *statement.exceptions):
        if relation != "at-most" and not span.is_nonnegative(formula - floor):
            return False
        if relation != "at-least" and not span.is_nonnegative(ceiling - formula):
            return False
    return True
