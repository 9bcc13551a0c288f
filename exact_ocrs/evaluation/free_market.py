"""The best online algorithm that sees the values, when it also names each next element.

The states and prices are those of a random order, but a state is worth its best move and not their mean. The algorithm
draws uniformly among the elements whose moves are best. With the other moves struck out, that is a random order again.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence

from flint import fmpq

from exact_ocrs.constraints.symmetry import Symmetry
from exact_ocrs.evaluation.posted_prices import Market, worth_something
from exact_ocrs.limits import Budget
from exact_ocrs.models.random_order import RandomOrder
from exact_ocrs.problems.ex_ante import Distribution
from exact_ocrs.problems.problem import Order, Problem
from exact_ocrs.states.chosen_order import ChosenOrderStates
from exact_ocrs.states.graph import Move


class _AnyOrder(RandomOrder):
    def states(self, problem: Problem, symmetry: Symmetry, budget: Budget) -> ChosenOrderStates:
        return ChosenOrderStates(problem.family, problem.x, symmetry, budget)


class FreeMarket(Market):
    """Its `moves` are only the best ones of each state."""

    states: ChosenOrderStates

    def __init__(self, problem: Problem, values: Sequence[Distribution], budget: Budget) -> None:
        super().__init__(problem, values, worth_something(values), _AnyOrder(), budget)
        moves_at: dict[int, list[Move]] = defaultdict(list)
        for move in self.moves:
            moves_at[move.state].append(move)
        self._best_at = self._best_moves(moves_at)
        self.moves = [moves[k] for state, moves in moves_at.items() for k in self._best_at[state]]
        self._choices = Counter()
        for move in self.moves:
            self._choices[move.state] += move.multiplicity

    def candidates(self, arrived: Order, selected: int) -> list[int]:
        """The elements of which the algorithm names one, each equally likely. There are none at the end."""
        state, elements_of_move = self.states.first_factor(arrived, selected)
        return sorted(i for k in self._best_at.get(state, []) for i in elements_of_move[k])

    def _best_moves(self, moves_at: dict[int, list[Move]]) -> dict[int, list[int]]:
        """For each state, the positions of its best moves."""
        worths: dict[int, fmpq] = {}

        def worth(node: int) -> fmpq:
            return sum((worths[state] for state in self.states.graph.states_in(node)), fmpq(0))

        best_at = {}
        for state, moves in reversed(moves_at.items()):
            self._budget.tick()
            earned = []
            for move in moves:
                if_skipped = worth(move.skip)
                price = if_skipped - worth(move.take)
                sale = self.sale(move.row, price, accepts_ties=False)
                earned.append(if_skipped + sale.worth - sale.chance * price)
            worths[state] = max(earned)
            best_at[state] = [k for k, amount in enumerate(earned) if amount == worths[state]]
        return best_at
