"""The point x of an instance, its values, and the evidence that x is admissible."""

from fractions import Fraction

from ..core.admissibility import Evidence
from ..core.constraint import Constraint, Elements
from ..core.problem import Decomposition, Distribution, Problem, two_valued
from ..errors import require
from ..limits import MAX_LISTED
from .constraint import read_constraint
from .dependence import read_dependence
from .elements import read_set, read_vector
from .numbers import mixture, number
from .shapes import Json, at_most, flag, listed, table


def read_problem(certificate: Json) -> Problem:
    """The constraint with its point. Nothing says yet that x is admissible."""
    instance = certificate["instance"]
    has_one_point = isinstance(instance, dict) and ("x" in instance) != ("values" in instance)
    require(has_one_point, "the instance needs x or values")
    has_values = "values" in instance
    size = len(listed(instance["values" if has_values else "x"], "x or values"))
    point_keys = "values" if has_values else "x y"
    constraint = read_constraint(instance, size, f"{point_keys} decomposition batches exclusive joint")
    elements = constraint.elements
    require(("ex_ante_proof" in certificate) == has_values, "ex_ante_proof goes with values, and only so")

    values = None
    if has_values:
        values = [_distribution(atoms) for atoms in instance["values"]]
        proof = table(certificate["ex_ante_proof"], "ex_ante_proof", "x prices")
        x = read_vector(elements, proof["x"], "x", 1)
    else:
        x = read_vector(elements, instance["x"], "x", 1)
        if "y" in instance:
            values = two_valued(x, read_vector(elements, instance["y"], "y"))

    count = 0 if _is_by_reductions(certificate) else len(constraint.hulls())
    written = listed(certificate["decompositions"], "decompositions", count)
    decompositions = [read_decomposition(elements, entries) for entries in written]
    return Problem(constraint, x, values, decompositions, read_dependence(constraint, instance, x))


def read_evidence(constraint: Constraint, certificate: Json) -> Evidence:
    """What else bears on x, in a certificate that `read_problem` has read."""
    instance = certificate["instance"]
    own_decomposition = None
    if "decomposition" in instance:
        entries = at_most(instance["decomposition"], "decomposition", MAX_LISTED)
        own_decomposition = read_decomposition(constraint.elements, entries)
    prices = None
    if "ex_ante_proof" in certificate:
        prices = _prices(constraint, certificate["ex_ante_proof"]["prices"])
    return Evidence(own_decomposition, prices, _is_by_reductions(certificate))


def _is_by_reductions(certificate: Json) -> bool:
    return flag(certificate.get("by_reductions", False), "by_reductions")


def _distribution(atoms: Json) -> Distribution:
    distribution = []
    for atom in at_most(atoms, "a distribution", MAX_LISTED):
        value, probability = listed(atom, "a [value, probability] pair", 2)
        distribution.append((number(value, "a value"), number(probability, "a probability", 0, 1)))
    total = sum(probability for _, probability in distribution)
    require(total == 1, "the probabilities of a distribution do not sum to 1")
    return sorted(distribution, reverse=True)


def read_decomposition(elements: Elements, written: Json) -> Decomposition:
    """A mixture of sets. Nothing says yet that they are feasible."""
    entries = mixture(written, "a decomposition", "set")
    return [(share, read_set(elements, entry["set"], "a set")) for share, entry in entries]


def _prices(constraint: Constraint, written: Json) -> list[list[Fraction]]:
    parts = constraint.parts()
    prices = []
    for part, entries in zip(parts, listed(written, "prices", len(parts))):
        inequalities = constraint.inequalities(part)
        if inequalities is None:
            prices.append(read_vector(constraint.elements, entries, "prices"))
        else:
            rates = listed(entries, "prices", len(inequalities))
            prices.append([number(rate, "a price") for rate in rates])
    return prices
