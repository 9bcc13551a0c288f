"""The best scheme around a sample as a mixture of rules, by column generation. `optimum/mixture.py` explains it.

A rule is a fixed algorithm, so its chances are functions of the parameter, and it can serve again at the next sample.
"""

from fractions import Fraction
from typing import NamedTuple

from flint import fmpq_poly

from exact_ocrs.arithmetic.rational_functions import RationalFunction, over_one_polynomial
from exact_ocrs.arithmetic.rationals import over_one_denominator
from exact_ocrs.limits import Budget
from exact_ocrs.optimum.mixture import inner
from exact_ocrs.parametric.cells import Guards
from exact_ocrs.parametric.games import Game, Rule, Solved
from exact_ocrs.parametric.programs import ParametricProgram

# The next sample starts from so many of the latest rules, for each row.
_KEPT_PER_ROW = 6


class Mixture(NamedTuple):
    """Each rule is drawn in proportion to its share."""

    rules: list[Rule]
    shares: list[fmpq_poly]


class MixtureFinder:
    """Solves one game at one sample after another."""

    def __init__(self, game: Game, budget: Budget) -> None:
        self._game = game
        self._budget = budget
        # The chances of the rules that have been in a basis, the latest last.
        self._known: dict[Rule, list[RationalFunction]] = {}

    def __call__(self, guards: Guards) -> Solved[Mixture]:
        """The best mixture at the sample. It is guarded to stay a scheme that reaches the value."""
        rows = len(self._game.rows)
        # In each row, c less the mixture's chance is at most 0. Last, the shares sum to at most 1.
        program = ParametricProgram([0] * rows + [1], self._budget, guards.sample)
        program.add_column(1, dict.fromkeys(range(rows), 1))
        columns = self._generate_columns(program, guards.sample)

        basis = program.basis()
        in_use = [number for number in basis.numbers if number > 0]
        for number in in_use:
            rule, chances = columns[number - 1]
            self._known.pop(rule, None)
            self._known[rule] = chances
        numerators, _ = over_one_polynomial(list(basis.variables.values()), guards.sample)
        for numerator in numerators:
            guards.require(numerator)
        in_use = [number for number in in_use if basis.variable(number)]
        shares, _ = over_one_polynomial([basis.variable(number) for number in in_use], guards.sample)
        rules = [columns[number - 1][0] for number in in_use]
        return Solved(basis.variable(0), Mixture(rules, shares), basis.prices[:rows])

    def _generate_columns(
        self, program: ParametricProgram, sample: Fraction
    ) -> list[tuple[Rule, list[RationalFunction]]]:
        """Add rules until none beats the mixture at its own prices. Returns them in the order of their columns."""
        game = self._game
        rows = len(game.rows)
        x = tuple(probability(sample) for probability in game.x)
        columns = list(self._known.items())[-_KEPT_PER_ROW * rows :]
        for _, chances in columns:
            _add_rule(program, chances)
        while True:
            vertex = program.solve()
            prices, unit = over_one_denominator(vertex.prices[:rows])
            weights, _ = over_one_denominator(price / (own * len(row)) for price, own, row in zip(prices, x, game.rows))
            rule = Rule(x, tuple(map(Fraction, weights)))
            chances = game.chances(rule)
            if inner(prices, [chance(sample) for chance in chances]) <= vertex.value * unit:
                return columns
            columns.append((rule, chances))
            _add_rule(program, chances)


def _add_rule(program: ParametricProgram, chances: list[RationalFunction]) -> None:
    entries = {row: -chance for row, chance in enumerate(chances)}
    program.add_column(0, {**entries, len(chances): 1})
