"""Accept every active element that fits."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ..errors import require
from ..evaluation.outcomes import Outcome
from ..evaluation.walks import Step, when_active
from ..models._model import verified_symmetry
from ..models._online import OnlineModel
from ._algorithm import Stepwise

if TYPE_CHECKING:
    from ..evaluation.batch_players import Player

_EVERY_MOVE = -1  # All its bits are set.


class Greedy(Stepwise):
    """It treats the members of an orbit alike, so each gets the orbit's mean."""

    optional_keys = "symmetry"
    takes_batches = True

    def step(self) -> Step:
        feasible = self.problem.family.feasible
        return when_active(self.problem, lambda arrived, selected, i: feasible(selected | 1 << i))

    def run(self, model: OnlineModel, digits: int) -> Outcome:
        """The state graph is far smaller than a walk, and its moves are just the elements that fit."""
        game = model.game(self.problem, verified_symmetry(self.problem, self.entry))
        counts = game.passes.selection([_EVERY_MOVE] * len(game.graph.moves), decisions={})
        return Outcome.exactly(self.problem, game.by_element(counts))

    def player(self, batches: Sequence[int]) -> "Player":
        from ..evaluation.batch_players import GreedyPlayer

        require("symmetry" not in self.entry, "symmetry does not apply to greedy on batches")
        return GreedyPlayer(self.problem, batches)


ALGORITHM = Greedy
