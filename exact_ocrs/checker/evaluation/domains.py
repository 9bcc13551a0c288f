"""Whether a problem is of the sort on which an algorithm is defined."""

from ..core.diagrams import Nodes, diagram
from ..core.kinds import uniform
from ..core.problem import Problem
from ..errors import require


def uniform_rank(problem: Problem) -> int:
    """The k for which any k live elements, and no more, are feasible."""
    rank = problem.family.basis(problem.live).bit_count()
    nodes: Nodes = {}
    if_uniform = diagram(uniform(problem.n, rank), problem.live, nodes)
    actual = diagram(problem.family, problem.live, nodes)
    require(actual == if_uniform, "the algorithm is defined only on a uniform matroid")
    return rank
