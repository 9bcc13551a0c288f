"""The best scheme as a prophet algorithm: a c-selectable scheme earns c times the ex-ante relaxation."""

import random
from fractions import Fraction

from exact_ocrs.certificates.witnesses import spell_witnesses
from exact_ocrs.errors import LimitError
from exact_ocrs.evaluation.algorithm import Algorithm
from exact_ocrs.evaluation.performance import Performance, Request, performance_of
from exact_ocrs.models.chance import draw
from exact_ocrs.models.model import ArrivalModel, Ordering, Responder
from exact_ocrs.problems.fields import Document
from exact_ocrs.problems.situations import Recall


class OptimalScheme(Algorithm):
    """The scheme that `solve` finds. Its rule is the arrival model's, and is known only after `perform`."""

    name = "optimal"
    meaning = "the scheme of solve, which has the best selectability and ignores the values"
    certificate_name = "scheme"
    recall = Recall.ROOM
    rebuilds_states = True
    # Beside a ratio, "optimal" alone would be read as the algorithm that earns the most.
    caveat = "for the best scheme, not the best online algorithm (for best-online, name that algorithm)"

    @classmethod
    def objection(cls, model: ArrivalModel, alpha: object) -> str | None:
        if model.ordering is Ordering.WORST:
            return "optimal is made for one order; solve --arrival worst finds the worst of them"
        return None

    def perform(self, request: Request) -> Performance:
        self._optimum = request.model.optimum(self.problem, request.budget)
        if self._optimum.stopped:
            raise LimitError(self._optimum.stopped)
        self._rules = request.model.rules(self.problem, self._optimum)
        return performance_of(self.problem, self._optimum.selection)

    def responder(self, rng: random.Random) -> Responder:
        number = draw(self._rules.shares, rng)
        return self._rules.responder(number, rng)

    def responders(self) -> list[tuple[Fraction, Responder]]:
        return self._rules.responders()

    def parameters(self) -> Document:
        return spell_witnesses(self.problem, self._optimum)


ALGORITHM = OptimalScheme
