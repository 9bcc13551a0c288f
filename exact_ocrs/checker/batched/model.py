"""An arrival model as it applies to an instance with `batches`, `exclusive` or `joint`.

| the live elements lie in                | a rule is                                   |
|-----------------------------------------|---------------------------------------------|
| one batch, and there is no law          | that of `offline`                           |
| one batch of a matroid                  | greedy                                      |
| any other batches                       | the best on the graph of states             |

Under `worst`, one order of the batches gives the upper bound, and each order up to symmetry has a scheme.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import groupby

from ..core.constraint import Constraint, Elements
from ..core.dependence import Dependence
from ..core.duality import Game, Weights, Witnesses
from ..core.problem import Problem
from ..core.rationals import show
from ..core.sets import mask_of, members
from ..core.symmetry import Symmetry
from ..errors import Rejected, require
from ..models import offline
from ..models._model import BatchOrder, Bounds, Model, verified_symmetry
from ..models._one_game import OneGame, refuse_minors
from ..reading.elements import read_element, read_order, read_set
from ..reading.numbers import number
from ..reading.shapes import Json, listed, table
from .games import BatchRule, ByRanks, Decision, OnGraph
from .symmetry import on_batches, require_independent_twins, require_preserves_dependence


def for_dependence(plain: Model, order: BatchOrder, problem: Problem, dependence: Dependence) -> Model:
    """What stands on this problem for the certificate's model, which orders the batches so."""
    batches = [mask_of(batch) for batch in dependence.batches]
    if order is BatchOrder.AT_ONCE:
        batches = [mask_of(range(problem.n))]
    if order is BatchOrder.WORST:
        return _WorstOrder(plain, problem, dependence, batches)
    return _in_order(problem, dependence, batches, order)


def _in_order(problem: Problem, dependence: Dependence, batches: Sequence[int], order: BatchOrder) -> OneGame:
    if len(_live_among(problem, batches)) <= 1:
        if not dependence.laws:
            return offline.MODEL
        if problem.family.is_matroid:
            return _GreedyAtOnce(dependence)
    return _OnStates(dependence, batches, order)


def _live_among(problem: Problem, batches: Sequence[int]) -> list[int]:
    live = mask_of(problem.live)
    return [batch for batch in batches if batch & live]


class _GreedyAtOnce(OneGame):
    """A rule has only its weights."""

    optional_rule_keys = "y"

    def __init__(self, dependence: Dependence) -> None:
        self._laws = [law.outcomes for law in dependence.laws]

    def read_rule(self, constraint: Constraint, entry: Json, weights: Weights) -> Weights:
        return weights

    def game(self, problem: Problem, symmetry: Symmetry) -> Game:
        require(not symmetry.is_claimed, "symmetry does not apply to one batch of a matroid with laws")
        return ByRanks(problem, self._laws)


class _OnStates(OneGame):
    """A rule has its weights, and perhaps decisions. The only symmetry is that of twins."""

    optional_rule_keys = "y decisions"

    def __init__(self, dependence: Dependence, batches: Sequence[int], order: BatchOrder) -> None:
        self._dependence = dependence
        self._batches = batches
        self._order = order

    def read_rule(self, constraint: Constraint, entry: Json, weights: Weights) -> BatchRule:
        written = listed(entry.get("decisions", []), "decisions")
        return BatchRule(weights, [_read_decision(constraint.elements, each) for each in written])

    def game(self, problem: Problem, symmetry: Symmetry) -> Game:
        refuse_minors(symmetry)
        require(not symmetry.generators, "with batches or laws, generators apply only to the orders under worst")
        require_independent_twins(symmetry, self._dependence, self._batches)
        laws = [law.outcomes for law in self._dependence.laws]
        return OnGraph(problem, laws, self._batches, self._order, symmetry.twins)


def _read_decision(elements: Elements, written: Json) -> Decision:
    keys = table(written, "a decision", "active selected element probability")
    return Decision(
        read_set(elements, keys["active"], "active"),
        read_set(elements, keys["selected"], "selected"),
        read_element(elements, keys["element"]),
        number(keys["probability"], "a decision's probability", 0, 1),
    )


class _WorstOrder(Model):
    """The certificate's `y`, `scheme` and `selection` refer to its `order`. `exceptions` has the other orders."""

    scheme_gives_value = False

    def __init__(self, plain: Model, problem: Problem, dependence: Dependence, batches: list[int]) -> None:
        self._plain = plain
        self._problem = problem
        self._dependence = dependence
        self._batches = batches
        self._live = _live_among(problem, batches)

    def read_witnesses(self, constraint: Constraint, keys: Json) -> Witnesses:
        return self._model_for(keys).read_witnesses(constraint, keys)

    def bounds(self, problem: Problem, witnesses: Witnesses, certificate: Json) -> Bounds:
        c = number(certificate["value"], "the value", 0, 1)
        symmetry = verified_symmetry(problem, certificate)
        exchanges = Symmetry(len(self._live))
        if len(self._live) > 1:
            refuse_minors(symmetry)
            require_preserves_dependence(symmetry.generators, self._dependence)
            exchanges = on_batches(symmetry.generators, self._live)
            symmetry = Symmetry(problem.n, symmetry.twins)

        game = self._model_for(certificate).game(problem, symmetry)
        selection = _selection_reaching(c, game, witnesses)
        covered = {self._places(certificate)}
        for entry in listed(certificate["exceptions"], "exceptions"):
            keys = table(entry, "an exception", "order y scheme")
            own_game = self._model_for(keys).game(problem, symmetry)
            _selection_reaching(c, own_game, self.read_witnesses(problem.constraint, keys))
            covered.add(self._places(keys))

        for places in exchanges.orders(range(len(self._live))) if c else ():
            if places not in covered:
                labels = [[problem.elements.labels[i] for i in members(self._live[place])] for place in places]
                raise Rejected(f"no scheme is given for the batches in the order {labels}")
        return Bounds(c, game.upper_bound(witnesses.weights), selection)

    def remark(self, problem: Problem, certificate: Json, is_exact: bool) -> str:
        return self._plain.remark(problem, certificate, is_exact)

    def _model_for(self, keys: Json) -> OneGame:
        return _in_order(self._problem, self._dependence, self._batches_in(keys), BatchOrder.GIVEN)

    def _batches_in(self, keys: Json) -> list[int]:
        """The key `order` lists the elements, batch by batch."""
        batch_of = {i: batch for batch in self._batches for i in members(batch)}
        order = read_order(self._problem.elements, keys["order"])
        batches = [batch for batch, _ in groupby(order, batch_of.__getitem__)]
        require(len(batches) == len(self._batches), "an order parts the elements of a batch")
        return batches

    def _places(self, keys: Json) -> tuple[int, ...]:
        """The order of the live batches, by their places in the instance."""
        return tuple(self._live.index(batch) for batch in self._batches_in(keys) if batch in self._live)


def _selection_reaching(c: Fraction, game: Game, witnesses: Witnesses) -> list[Fraction]:
    selection = game.selection(witnesses)
    reached = game.problem.selectability(selection)
    require(reached >= c, f"the scheme for one order of the batches reaches {show(reached)}, not {show(c)}")
    return selection
