"""A model whose optimum rests on one scheme and one set of dual weights."""

from abc import abstractmethod

from ..core.constraint import Constraint
from ..core.duality import Game, Rule, Weights, Witnesses
from ..core.problem import Problem
from ..core.symmetry import Symmetry
from ..errors import require
from ..reading.elements import read_vector
from ..reading.numbers import mixture
from ..reading.shapes import Json
from ._model import Bounds, Model, verified_symmetry


class OneGame(Model):
    """Such a model says how a rule is written, and gives its game."""

    required_rule_keys = ""
    optional_rule_keys = ""

    @abstractmethod
    def read_rule(self, constraint: Constraint, entry: Json, weights: Weights) -> Rule:
        """One entry of `scheme`. The weights are its own `y`, or else the certificate's."""

    @abstractmethod
    def game(self, problem: Problem, symmetry: Symmetry) -> Game:
        """What rules select and earn. The symmetry has been verified."""

    def read_weights(self, constraint: Constraint, written: Json) -> Weights:
        """A key `y`."""
        return dict(enumerate(read_vector(constraint.elements, written, "y")))

    def read_witnesses(self, constraint: Constraint, keys: Json) -> Witnesses:
        entries = mixture(keys["scheme"], "the scheme", self.required_rule_keys, self.optional_rule_keys)
        weights = self.read_weights(constraint, keys["y"])
        scheme = []
        for share, entry in entries:
            own_weights = self.read_weights(constraint, entry["y"]) if "y" in entry else weights
            scheme.append((share, self.read_rule(constraint, entry, own_weights)))
        return Witnesses(weights, scheme)

    def bounds(self, problem: Problem, witnesses: Witnesses, certificate: Json) -> Bounds:
        game = self.game(problem, verified_symmetry(problem, certificate))
        selection = game.selection(witnesses)
        return Bounds(problem.selectability(selection), game.upper_bound(witnesses.weights), selection)


def refuse_minors(symmetry: Symmetry) -> None:
    """For every use but the one that `isomorphic_minors` has."""
    require(not symmetry.isomorphic_minors, "isomorphic_minors applies only to a graphic matroid in random order")
