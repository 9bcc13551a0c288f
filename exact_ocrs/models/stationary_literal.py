"""The best stationary law from its definition: one LP, with a variable for every feasible set."""

from fractions import Fraction

from exact_ocrs.arithmetic.simplex import LinearProgram
from exact_ocrs.constraints.sets import members
from exact_ocrs.errors import LimitError
from exact_ocrs.limits import Budget
from exact_ocrs.problems.problem import Problem

_MOST_SETS = 2_000


def literal_value(problem: Problem, budget: Budget) -> Fraction:
    """The greatest c <= 1. The probabilities may sum to less than 1, since the empty set can take the rest."""
    x = problem.x
    columns: dict[int, dict[int, Fraction]] = {}
    for chosen in problem.family.feasible_sets():
        columns[chosen] = {}
        budget.hold(len(columns))
        if len(columns) > _MOST_SETS:
            raise LimitError(f"the literal LP of a stationary law takes at most {_MOST_SETS:,} feasible sets")

    # Row i says c x_i <= Pr[i in S]. The next two bound the total probability, and c.
    total_row = problem.size
    bounds = [0] * problem.size + [1, 1]
    for chosen, column in columns.items():
        column[total_row] = Fraction(1)
        for i in members(chosen):
            column[i] = Fraction(-1)
            # p(S) <= x_i (p(S) + p(S - i))
            column[len(bounds)] = 1 - x[i]
            columns[chosen ^ 1 << i][len(bounds)] = -x[i]
            bounds.append(0)

    program = LinearProgram(bounds, budget)
    program.add_column(1, dict(enumerate(x)) | {total_row + 1: Fraction(1)})
    for column in columns.values():
        program.add_column(0, column)
    return program.solve().value
