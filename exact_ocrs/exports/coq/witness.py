"""What Coq's checker is given, as definitions in Coq. None of it need be trusted."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from exact_ocrs.arithmetic.rationals import over_one_denominator
from exact_ocrs.checker.core.problem import Decomposition
from exact_ocrs.checker.core.sets import members
from exact_ocrs.checker.reading.elements import read_vector
from exact_ocrs.exports.coq.optimum import Optimum
from exact_ocrs.exports.coq.rules import Rule, scheme_of
from exact_ocrs.exports.coq.spelling import long_list, set_text
from exact_ocrs.limits import Budget

# As bit masks: the elements to come, the selected set, and the elements that are refused there.
Refusal = tuple[int, int, int]


def witness_definitions(optimum: Optimum, budget: Budget) -> list[str]:
    """The paragraphs that define `the_witness`, from the certificate's scheme and its y."""
    shares: dict[tuple[Refusal, ...], Fraction] = {}
    for share, rule in scheme_of(optimum, budget):
        refusals = tuple(_refusals(optimum, rule, budget))
        shares[refusals] = shares.get(refusals, 0) + share

    paragraphs = []
    for number, refusals in enumerate(shares):
        rows = long_list([f"({coming}, {selected}, {refused})" for coming, selected, refused in refusals])
        paragraphs.append(f"Definition policy_{number} : policy := refusing (\n{rows})%N.")
    mixture = _lottery(shares.values(), [f"policy_{number}" for number in range(len(shares))])
    problem = optimum.problem
    y = read_vector(problem.elements, optimum.certificate["y"], "y")
    whole_weights, _ = over_one_denominator(y[i] if problem.x[i] else Fraction(0) for i in range(problem.n))
    weights = long_list([f"{weight:#x} # 1" for weight in whole_weights])
    paragraphs.append(f"Definition the_witness : witness := {{| mixture :=\n{mixture}; weights :=\n{weights} |}}.")
    return paragraphs


def decomposition_definition(decomposition: Decomposition) -> str:
    """The paragraph that defines `the_decomposition`."""
    shares = [share for share, _ in decomposition]
    sets = [f"{set_text(members(chosen))}%nat" for _, chosen in decomposition]
    return f"Definition the_decomposition : lottery set :=\n{_lottery(shares, sets)}."


def _lottery(shares: Iterable[Fraction], outcomes: Sequence[str]) -> str:
    """Coq adds fractions fastest over one denominator, and reads long numbers fastest in hexadecimal."""
    numerators, denominator = over_one_denominator(list(shares))
    return long_list([f"({top:#x} # {denominator:#x}, {outcome})" for top, outcome in zip(numerators, outcomes)])


def _refusals(optimum: Optimum, rule: Rule, budget: Budget) -> list[Refusal]:
    """Where the rule refuses an element that it could take, in the states that it can reach."""
    problem = optimum.problem
    everything = (1 << problem.n) - 1
    refusals = []
    states = {(0, 0)}
    for step in range(problem.n):
        following = set()
        for arrived, selected in sorted(states):
            budget.tick()
            coming = everything ^ arrived
            refused = 0
            for i in members(coming) if optimum.order is None else [optimum.order[step]]:
                bit = 1 << i
                following.add((arrived | bit, selected))
                if not problem.family.feasible(selected | bit):
                    continue
                if problem.x[i] and rule(arrived, selected, i):
                    following.add((arrived | bit, selected | bit))
                else:
                    refused |= bit
            if refused:
                refusals.append((coming, selected, refused))
        budget.hold(len(following))
        states = following
    return refusals
