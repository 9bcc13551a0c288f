"""The best scheme as a prophet algorithm: a c-selectable scheme earns c times the ex-ante relaxation."""

import random

from exact_ocrs.algorithms.algorithm import Algorithm, Performance, Request
from exact_ocrs.arithmetic.enclosures import Number
from exact_ocrs.errors import LimitError
from exact_ocrs.models.chance import draw
from exact_ocrs.models.model import Responder
from exact_ocrs.optimum.outcome import Optimum

# Beside a ratio, "optimal" alone would be read as the algorithm that earns the most.
_ONLY_A_SCHEME = "for the best scheme, not the best online algorithm (for best-online, see evaluate's best_online)"


def with_caveat(headline: str, algorithm: str | None, quantity: str) -> str:
    return f"{headline}, {_ONLY_A_SCHEME}" if algorithm == "optimal" and quantity != "value" else headline


class OptimalScheme(Algorithm):
    name = "scheme"
    optimum: Optimum

    def perform(self, request: Request) -> Performance:
        self.optimum = request.model.optimum(self.problem, request.budget)
        if self.optimum.stopped:
            raise LimitError(self.optimum.stopped)
        self._rules = request.model.rules(self.problem, self.optimum)
        return self._earning(list[Number](self.optimum.selection))

    def responder(self, rng: random.Random) -> Responder:
        return self._rules.responder(draw(self._rules.shares, rng), rng)
