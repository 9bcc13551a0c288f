"""That c is what the statement says, on each cell of one stretch."""

from ...core.constraint import Constraint
from ...core.graphs import Row
from ...errors import Rejected, require, within
from ...models._model import Model
from ...models._one_game import refuse_minors
from ...models._online import OnlineModel
from ...parametric.admission import Vector
from ...parametric.games import Game, Rule
from ...parametric.offline import offline_game
from ...parametric.online import OnlineGame
from ...parametric.polynomials import Polynomial, Quotient
from ...parametric.signs import Span
from ...reading.numbers import number, whole
from ...reading.rules import read_history
from ...reading.shapes import Json, having, listed, table
from ...reading.symmetry import read_symmetry
from .reading import Line, read_denominator, read_polynomial, read_polynomials
from .statement import Statement


class Bounds:
    """The game of a stretch in which some element is live, with the rules and the moves that its cells refer to."""

    def __init__(
        self, model: Model, constraint: Constraint, x: Vector, live: list[int], stretch: Span, keys: Json
    ) -> None:
        self._constraint = constraint
        self._stretch = stretch
        self._keys = keys
        symmetry = read_symmetry(constraint.elements, keys.get("symmetry"))
        for permutation in symmetry.permutations():
            keeps_x = all(stretch.sign(x[i] - x[image]) == 0 for i, image in permutation.items())
            require(keeps_x, "a symmetry does not preserve x")
        symmetry.require_preserves_family(constraint.family, live)
        orbits = symmetry.orbits(live)

        self._game: Game
        known_orders = 0
        if isinstance(model, OnlineModel):
            self._game = OnlineGame(model.graph(constraint, live, symmetry), orbits, x)
            known_orders = len(model.orders(constraint) or [])
        else:
            refuse_minors(symmetry)
            self._game = offline_game(constraint.family, orbits, x)
        self._selections = [self._game.selected(self._rule(entry)) for entry in listed(keys.get("rules", []), "rules")]
        self._moves = [self._move(entry, known_orders) for entry in listed(keys.get("moves", []), "moves")]
        require(len(set(self._moves)) == len(self._moves), "two moves name the same state")

    def confirm(self, statement: Statement, line: Line) -> None:
        """On the cells under `lower` a scheme reaches the statement, and on those under `upper` none does better."""
        cells = line.cells(self._keys["lower"], self._stretch, "lower", "", "mixture flows denominator")
        for count, (span, keys) in enumerate(cells, 1):
            with within(f"lower, cell {count}"):
                selected = self._by_mixture(keys, span) if "mixture" in keys else self._by_flows(keys, span)
                for formula in statement.formulas_on(span):
                    self._game.require_reached(formula, selected, span)
        for count, (span, keys) in enumerate(line.cells(self._keys["upper"], self._stretch, "upper", "y"), 1):
            with within(f"upper, cell {count}"):
                weights = read_polynomials(keys["y"], "y", len(self._game.orbits))
                for formula in statement.formulas_on(span):
                    self._game.require_not_passed(formula, weights, span)

    def _rule(self, written: Json) -> Rule:
        """Its vectors go by orbit, so that it treats like elements alike."""
        keys = table(written, "a rule", "x y")
        x = [number(each, "an entry of a rule's x", 0, 1) for each in self._by_element(keys["x"])]
        weights = [number(each, "an entry of a rule's y") for each in self._by_element(keys["y"])]
        return Rule(x, weights)

    def _by_element(self, written: Json) -> list[Json]:
        entries = listed(written, "a rule's vector", len(self._game.orbits))
        orbit_of = self._game.orbit_of
        return [entries[orbit_of[i]] if i in orbit_of else 0 for i in range(self._constraint.elements.size)]

    def _move(self, written: Json, known_orders: int) -> tuple[int, Row]:
        history = read_history(self._constraint.elements, written, known_orders, "a move")
        locate = self._online().graph.locate
        move = None if locate is None else locate(history)
        if move is None:
            raise Rejected("a move is infeasible after its history, or stands for several by symmetry")
        return move

    def _online(self) -> OnlineGame:
        if not isinstance(self._game, OnlineGame):
            raise Rejected("moves and flows belong to an online model")
        return self._game

    def _by_mixture(self, keys: Json, span: Span) -> list[Quotient]:
        table(keys, "the cell", "from to mixture")
        rules = []
        for entry in listed(keys["mixture"], "a mixture"):
            table(entry, "an entry of a mixture", "weight rule")
            position = whole(entry["rule"], "the position of a rule", len(self._selections) - 1)
            rules.append((read_polynomial(entry["weight"]), self._selections[position]))
        return self._game.mixed(rules, span)

    def _by_flows(self, keys: Json, span: Span) -> list[Quotient]:
        having(keys, "the cell", "flows denominator")
        flows: dict[tuple[int, Row], Polynomial | None] = {}
        for move, written in zip(self._moves, listed(keys["flows"], "flows", len(self._moves))):
            flows[move] = None if written == "all" else read_polynomial(written)
        return self._online().selected_by_flows(flows, read_denominator(keys, span), span)
