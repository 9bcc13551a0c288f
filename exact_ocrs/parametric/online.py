"""The two passes over a state graph, with polynomials for numbers. `states/recurrence.py` explains them."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

from flint import fmpq_poly

from exact_ocrs.arithmetic.rational_functions import RationalFunction, total_of
from exact_ocrs.arithmetic.rationals import over_one_denominator, to_fmpq
from exact_ocrs.limits import Budget
from exact_ocrs.parametric.cells import Guards
from exact_ocrs.parametric.games import ZERO, Game, Rule
from exact_ocrs.states.graph import States
from exact_ocrs.states.layers import Layers
from exact_ocrs.states.recurrence import Recurrence

# From the number of a move and the mass that comes to it, the part that is willing to accept.
Willing = Callable[[int, fmpq_poly], fmpq_poly]


class OnlineGame(Game):
    """Nodes and moves are numbered as in `layers`, so those that come late in a run are first."""

    def __init__(self, states: States, x: list[RationalFunction], inside: Fraction, budget: Budget) -> None:
        super().__init__(states.rows, x, inside)
        self.layers = Layers(states.graph)
        self._budget = budget
        layers = self.layers
        self.moves = list(zip(layers.row.tolist(), layers.skip.tolist(), layers.take.tolist()))
        self._moves_of: list[list[int]] = [[] for _ in layers.place]
        for move, state in enumerate(layers.state.tolist()):
            self._moves_of[state].append(move)
        # The chance that each move is the next in its state.
        totals = layers.total[layers.state].tolist()
        self._odds = [to_fmpq(Fraction(own, total)) for own, total in zip(layers.multiplicity.tolist(), totals)]
        place = layers.place.tolist()
        self._parts_of = {place[node]: [place[part] for part in parts] for node, parts in states.graph.sums.items()}
        self._recurrence: tuple[tuple[Fraction, ...], Recurrence] | None = None

    def chances(self, rule: Rule) -> list[RationalFunction]:
        """For each row, the chance that the rule selects an active element of it."""
        z, _ = over_one_denominator(x * weight for x, weight in zip(rule.x, rule.weights))
        accepts = (self._recurrence_at(rule.x).best(z).signs > 0).tolist()
        willing = self.follow(self.scale, lambda move, mass: mass if accepts[move] else ZERO)
        return [RationalFunction(mass, self.scale * len(row)) for mass, row in zip(willing, self.rows)]

    def follow(self, whole: fmpq_poly, willing_at: Willing) -> list[fmpq_poly]:
        """The mass that is willing in each row, if a run starts with this `whole` mass, a multiple of the scale."""
        self._budget.tick()
        masses = [ZERO] * len(self._moves_of)
        for probability, root in self.layers.roots:
            masses[root] += whole * to_fmpq(probability)
        totals = [ZERO] * len(self.rows)
        for node in reversed(range(len(masses))):
            for part in self._parts_of.get(node, ()):
                masses[part] += masses[node]
            for move in self._moves_of[node]:
                row, skip, take = self.moves[move]
                mass = masses[node] * self._odds[move]
                willing = willing_at(move, mass)
                if willing:
                    taken = self.if_active(row, willing)
                    totals[row] += willing
                    masses[take] += taken
                    mass -= taken
                masses[skip] += mass
        return totals

    def most(self, weights: list[fmpq_poly], guards: Guards) -> RationalFunction:
        """By the recurrence. The sign of each move's gain is a guard."""
        self._budget.tick()
        worth = [weight * self.scale for weight in weights]
        values = [ZERO] * len(self._moves_of)
        for node, moves in enumerate(self._moves_of):
            value = sum((values[part] for part in self._parts_of.get(node, ())), ZERO)
            for move in moves:
                row, skip, take = self.moves[move]
                gain = worth[row] + values[take] - values[skip]
                expected_gain = self.if_active(row, gain) if guards.sign(gain) > 0 else ZERO
                value += (values[skip] + expected_gain) * self._odds[move]
            values[node] = value
        return total_of(RationalFunction(values[root], self.scale) * share for share, root in self.layers.roots)

    def _recurrence_at(self, x: tuple[Fraction, ...]) -> Recurrence:
        """The same graph at another point. Successive rules mostly share theirs."""
        if self._recurrence is None or self._recurrence[0] != x:
            graph = self.layers.graph
            scale = graph.scale
            for probability, row in zip(x, self.rows):
                scale *= probability.denominator ** len(row)
            self._recurrence = (x, Recurrence(replace(graph, x=list(x), scale=scale)))
        return self._recurrence[1]
