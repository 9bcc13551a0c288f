"""The `Sweep` of a family that is given by capacities.

A resource is open from its first user to its last. A key holds the room left in each open resource, up to what later
users could take, since more makes no difference. So a resource closes with no room, and leaves its slot in the key to
one that opens later. A step then costs time for the open resources alone, however many there are in all.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from exact_ocrs.constraints.family import Sweep, Tables
from exact_ocrs.constraints.wide_layers import Array

_Rooms = tuple[int, ...]
_MOST_ROOM_IN_A_TABLE = 2**30


class _Need(NamedTuple):
    """An element's need of one resource. `opening` is the resource's room if this is its first user, and else 0."""

    slot: int
    opening: int
    amount: int
    later_demand: int


class RoomSweep:
    """`uses` says, for each element in its order, how much it takes of each resource."""

    def __init__(self, capacities: Sequence[int], uses: Sequence[dict[int, int]]) -> None:
        demand: dict[int, int] = {}
        for own_uses in uses:
            for resource, amount in own_uses.items():
                demand[resource] = demand.get(resource, 0) + amount
        self._greatest = max(demand.values(), default=0)

        self._needs: list[list[_Need]] = []
        self._slots = 0
        slot_of: dict[int, int] = {}
        free_slots: list[int] = []
        for own_uses in uses:
            needs = []
            for resource, amount in own_uses.items():
                if not amount:
                    continue
                opening = 0
                if resource not in slot_of:
                    opening = min(capacities[resource], demand[resource])
                    slot_of[resource] = free_slots.pop() if free_slots else self._new_slot()
                demand[resource] -= amount
                needs.append(_Need(slot_of[resource], opening, amount, demand[resource]))
            free_slots += [need.slot for need in needs if not need.later_demand]
            self._needs.append(needs)

    def sweep(self) -> Sweep:
        """Very long numbers do not fit in a table."""
        tables = Tables(self._table_of, lambda _: self._slots, self._branch_table)
        fits_a_table = self._greatest <= _MOST_ROOM_IN_A_TABLE
        return Sweep((0,) * self._slots, self._branch, tables if fits_a_table else None)

    def _new_slot(self) -> int:
        self._slots += 1
        return self._slots - 1

    def _branch(self, rooms: _Rooms, step: int) -> tuple[_Rooms, _Rooms | None]:
        skipped = list(rooms)
        taken = list(rooms)
        fits = True
        for slot, opening, amount, later_demand in self._needs[step]:
            room = rooms[slot] + opening
            skipped[slot] = min(room, later_demand)
            taken[slot] = room - amount
            if room < amount:
                fits = False
        return tuple(skipped), tuple(taken) if fits else None

    def _table_of(self, keys: list[_Rooms]) -> Array:
        return np.array(keys, np.min_scalar_type(self._greatest)).T.copy()

    def _branch_table(self, rooms: Array, step: int) -> tuple[Array, Array, Array]:
        needs = self._needs[step]
        skipped = rooms.copy()
        can_take = np.ones(rooms.shape[1], bool)
        for need in needs:
            skipped[need.slot] += need.opening
            can_take &= skipped[need.slot] >= need.amount
        taken = skipped.compress(can_take, axis=1)
        for need in needs:
            taken[need.slot] -= need.amount
            skipped[need.slot] = np.minimum(skipped[need.slot], need.later_demand)
        return skipped, taken, can_take
