"""From a policy that tosses many coins to one that tosses few, with the same chances up to rounding. It only guides.

Optimal weights can leave thousands of moves at a tie, all for the same few reasons. No move of one level comes after
another, so each row's chance is linear in that level's coins. A vertex of the coins that keep every chance has no more
of them strictly between 0 and 1 than their slopes have dimensions. The levels are taken from the start of a run on,
since a change of coins alters the masses after it, and the slopes only before it.
"""

import numpy as np

from exact_ocrs.arithmetic.highs import quiet_highs, require_accepted, run
from exact_ocrs.limits import Budget
from exact_ocrs.states.layers import Array
from exact_ocrs.states.recurrence import Recurrence

# Slopes are in single precision, so a smaller part of the largest singular value is rounding error.
_LEAST_SINGULAR_VALUE = 1e-5
_ROUNDING = 1e-9


def toss_fewer(recurrence: Recurrence, policy: Array, tossed: Array, budget: Budget) -> Array:
    """Round most of the policy's coins to 0 or 1, in place. Returns those of the `tossed` moves that keep theirs."""
    estimates = recurrence.estimates
    layers = recurrence.layers
    slopes = estimates.slopes(policy, tossed)
    levels = layers.level[layers.state[tossed]]
    for level in np.unique(levels)[::-1]:
        budget.tick()
        in_level = levels == level
        _, singular_values, directions = np.linalg.svd(slopes[in_level], full_matrices=False)
        directions = directions[singular_values > _LEAST_SINGULAR_VALUE * singular_values[0]]
        moves = tossed[in_level]
        if len(moves) > len(directions):
            estimates.chances(policy)
            effects = estimates.masses(moves)[:, None] * (slopes[in_level] @ directions.T)
            policy[moves] = _vertex(effects, policy[moves])
    coins = policy[tossed]
    return np.asarray(tossed[(coins > _ROUNDING) & (coins < 1 - _ROUNDING)])


def _vertex(effects: Array, coins: Array) -> Array:
    """Coins with the same total of `effects`. They accept at few moves, since a certificate must list each."""
    count, rows = effects.shape
    effects = effects / (np.abs(effects).max(axis=0) + 1e-300)
    totals = coins @ effects
    highs = quiet_highs(presolve="off", primal_feasibility_tolerance=1e-8, dual_feasibility_tolerance=1e-7)
    no_entries = np.zeros(0, np.int32)
    require_accepted(highs.addRows(rows, totals, totals, 0, no_entries, no_entries, np.zeros(0)), "the rows")
    starts = np.arange(count, dtype=np.int32) * rows
    entries = (effects.size, starts, np.tile(np.arange(rows, dtype=np.int32), count), effects.ravel())
    require_accepted(highs.addCols(count, np.ones(count), np.zeros(count), np.ones(count), *entries), "the coins")
    if not run(highs) or not highs.getSolution().value_valid:
        return coins
    return np.asarray(np.clip(highs.getSolution().col_value, 0, 1))
