"""The simplest scheme, on any family."""

from exact_ocrs.certificates.witnesses import spell_symmetry
from exact_ocrs.evaluation.memoryless import Memoryless
from exact_ocrs.problems.fields import Document


class Greedy(Memoryless):
    """Accept every active element that is feasible."""

    name = "greedy"
    meaning = "accept every active element that is feasible"
    takes_batches = True

    def accept_feasible(self, i: int) -> bool:
        return True

    def parameters(self) -> Document:
        return spell_symmetry(self.problem, self.symmetry, self.isomorphic_minors)


ALGORITHM = Greedy
