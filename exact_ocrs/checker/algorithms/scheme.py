"""A mixture of rules, written as in a certificate of the optimum."""

from ..evaluation.outcomes import Outcome
from ..models._model import verified_symmetry
from ..models._online import OnlineModel
from ..statement.spelling import pointer
from ._algorithm import Algorithm


class Scheme(Algorithm):
    """Its rules refer to the states of one model."""

    required_keys = "scheme y"
    optional_keys = "symmetry"
    suits_any_order = False

    def run(self, model: OnlineModel, digits: int) -> Outcome:
        problem = self.problem
        witnesses = model.read_witnesses(problem.constraint, self.entry)
        game = model.game(problem, verified_symmetry(problem, self.entry))
        return Outcome.exactly(problem, game.selection(witnesses))

    def in_words(self) -> str:
        return f"the scheme listed {pointer(self.key, self.entry)}"


ALGORITHM = Scheme
