"""The exact decision that x is admissible, and the message where it is not."""

from fractions import Fraction

from exact_ocrs.arithmetic.rationals import abridged
from exact_ocrs.constraints.family import Family
from exact_ocrs.constraints.packing import Inequality, Packing
from exact_ocrs.constraints.polytope import Decomposition, decompose, first_violated, marginals, relaxed_parts
from exact_ocrs.errors import InputError, quoted
from exact_ocrs.limits import Budget
from exact_ocrs.problems.ex_ante import is_relaxed
from exact_ocrs.problems.ground import Ground

_TERMS_IN_A_MESSAGE = 30


def parts_of(family: Family, relaxation: bool) -> list[Family]:
    """The families to each of which x must answer."""
    return relaxed_parts(family) if relaxation else [family]


def admit(ground: Ground, family: Family, relaxation: bool, x: list[Fraction], budget: Budget) -> list[Decomposition]:
    """A decomposition of x for each part that is not relaxed. An x outside the polytope is refused."""
    _require_zero_on_loops(ground, family, x)
    answer = _membership(family, relaxation, x, budget)
    if not isinstance(answer, Inequality):
        return answer
    message = f"x is outside the polytope: {_describe_violation(ground, answer, x)}"
    if not relaxation and not isinstance(_membership(family, True, x, budget), Inequality):
        message += "; x does lie in the usual LP relaxation, which relaxation = true admits"
    raise InputError(message)


def require_marginals(ground: Ground, decomposition: Decomposition, x: list[Fraction]) -> None:
    """Refuse a user's decomposition unless it is one of this x."""
    for label, marginal, wanted in zip(ground.labels, marginals(ground.size, decomposition), x):
        if marginal != wanted:
            raise InputError(
                f"decomposition: it holds element {quoted(label)} with probability {abridged(marginal)}, "
                f"but its x is {abridged(wanted)}"
            )


def _require_zero_on_loops(ground: Ground, family: Family, x: list[Fraction]) -> None:
    for i, label in enumerate(ground.labels):
        if x[i] and family.is_loop(i):
            raise InputError(
                f"x of element {quoted(label)}: it is {abridged(x[i])}, but the element is a loop "
                "(no feasible set holds it), so its x must be 0"
            )


def _membership(
    family: Family, relaxation: bool, x: list[Fraction], budget: Budget
) -> list[Decomposition] | Inequality:
    """The decompositions, or the first inequality that x is found to violate."""
    decompositions = []
    for part in parts_of(family, relaxation):
        answer: Decomposition | Inequality | None
        if isinstance(part, Packing) and is_relaxed(part, relaxation):
            answer = first_violated(part, x)
        else:
            answer = decompose(part, x, budget)
        if isinstance(answer, Inequality):
            return answer
        if answer is not None:
            decompositions.append(answer)
    return decompositions


def _describe_violation(ground: Ground, inequality: Inequality, x: list[Fraction]) -> str:
    terms = []
    for i, coefficient in inequality.coefficients.items():
        variable = f"x[{ground.labels[i]}]"
        terms.append(variable if coefficient == 1 else f"{abridged(coefficient)} {variable}")
    if len(terms) > _TERMS_IN_A_MESSAGE:
        first_terms = terms[: _TERMS_IN_A_MESSAGE - 2]
        terms = [*first_terms, f"... ({len(terms)} terms)", terms[-1]]
    statement = f"{' + '.join(terms)} <= {abridged(inequality.bound)}"
    return f"{statement} fails, since the left side is {abridged(inequality.left_side(x))}"
