"""The phrases that several sentences share. Nothing here decides a verdict.

A sentence names every choice that a certificate makes and that its value depends on.
"""

from decimal import Decimal
from fractions import Fraction

from ..core.constraint import Constraint, Elements
from ..core.fields import spell_polynomial
from ..core.linear import OverFiniteField
from ..core.problem import Problem, support
from ..core.rationals import SHOWN_DIGITS, is_short, show
from ..reading.elements import read_order
from ..reading.shapes import Json
from . import spelling
from .dependence import of_dependence
from .spelling import pointer


def of_constraint(constraint: Constraint, instance: Json) -> str:
    """The kind and the size, and each field that has a modulus, be it the default one."""
    described = f"this {constraint.kind} instance of {constraint.elements.size} elements"
    fields = []
    for leaf in constraint.family.leaves():
        if isinstance(leaf, OverFiniteField) and leaf.field.degree > 1:
            fields.append(f"GF({leaf.field.order}) modulo {spell_polynomial(leaf.field.modulus)}")
    if not fields:
        return described
    spelled = spelling.joined(fields, " and ") or f"the fields {pointer('instance.of', instance['of'])}"
    return f"{described} over {spelled}"


def of_setting(problem: Problem, certificate: Json) -> str:
    """The constraint, x, which is a choice if the instance has `values`, and any batches and laws."""
    instance = certificate["instance"]
    x = "x"
    if "values" in instance:
        spelled = spelling.phrase("x = {}", spelling.vector(problem.x))
        chosen = spelled or f"the x {pointer('ex_ante_proof.x', certificate['ex_ante_proof']['x'])}"
        x = f"{chosen}, one optimum of the ex-ante relaxation,"
    where = "in the relaxation" if problem.constraint.relaxed else "in the polytope"
    given = [f"{x} {where}"]
    if problem.dependence is not None:
        given += of_dependence(problem.elements, problem.dependence, instance)
    return f"On {of_constraint(problem.constraint, instance)}, with {', '.join(given)}"


def of_amount(low: Fraction, high: Fraction) -> str:
    """Bounds are rounded outward, so what is printed is true."""
    if low < high:
        return f"lies between {_rounded(low, upward=False)} and {_rounded(high, upward=True)}"
    if is_short(low):
        return f"is exactly {low}"
    return f"is exactly the stated value, {show(low)}"


def of_order(elements: Elements, written: Json) -> str:
    """The certificate's `order`."""
    names = spelling.names(elements, read_order(elements, written))
    if names is None:
        return f"the order {pointer('order', written)}"
    return f"the order ({names})"


def of_decomposition(problem: Problem, certificate: Json) -> str:
    """The decomposition of x in a matroid."""
    if "decomposition" in certificate["instance"]:
        return "the instance's decomposition"
    terms = (
        spelling.phrase("{} {}", spelling.exact(share), spelling.subset(problem.elements, chosen))
        for share, chosen in support(problem.decompositions[0])
    )
    spelled = spelling.joined(terms, " + ") or pointer("decompositions", certificate["decompositions"])
    return f"the decomposition {spelled}"


def _rounded(bound: Fraction, upward: bool) -> str:
    if is_short(bound):
        return str(bound)
    binary_size = bound.numerator.bit_length() - bound.denominator.bit_length()
    places = SHOWN_DIGITS - binary_size * 30103 // 100_000  # A bit is 0.30103 digits.
    numerator = bound.numerator * 10 ** max(0, places)
    denominator = bound.denominator * 10 ** max(0, -places)
    digits, rest = divmod(numerator, denominator)
    if upward and rest:
        digits += 1
    return str(Decimal(f"{digits}e{-places}"))
