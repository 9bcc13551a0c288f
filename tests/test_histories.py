"""The history that names a move, against all the histories that lead to it."""

from itertools import combinations

import pytest

from exact_ocrs.constraints.symmetry import Symmetry
from exact_ocrs.instances.instance import meaning_of
from exact_ocrs.limits import Budget
from exact_ocrs.models.fixed import MODEL as FIXED
from exact_ocrs.optimum.histories import Histories
from exact_ocrs.states.graph import History
from exact_ocrs.states.layers import Layers

# Taking the last of the first three leaves the same room as taking the other two.
KNAPSACK = {"kind": "knapsack", "sizes": [1, 1, 2, 2, 1, 3], "capacity": 4, "x": ["1/6"] * 6}


@pytest.mark.parametrize("instance", ["hat:3", "complete:4", "wheel:4", KNAPSACK])
def test_a_history_leads_to_its_move_and_selects_the_fewest_elements(instance):
    problem = meaning_of(instance, Budget())
    states = FIXED.states(problem, Symmetry(problem.size), Budget())
    layers = Layers(states.graph)

    def move_after(history):
        return states.locate(FIXED.in_full(problem, history))

    fewest = {}
    for element in range(problem.size):
        for count in range(element + 1):
            for chosen in combinations(range(element), count):
                selected = sum(1 << i for i in chosen)
                if problem.family.feasible(selected | 1 << element):
                    fewest.setdefault(move_after(History((), selected, element)), count)

    histories = Histories(layers, states.row_keys(), names_arrivals=False)
    for move in range(len(layers.row)):
        history = histories.of_move(move)
        row, skip, take = move_after(history)
        assert (row, layers.place[skip], layers.place[take]) == (layers.row[move], layers.skip[move], layers.take[move])
        assert history.selected.bit_count() == fewest[row, skip, take]
