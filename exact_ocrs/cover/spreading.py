"""Sharing a round's cells out as tasks: here if they are few, and among workers if that is worth it."""

import time
from collections.abc import Callable, Iterable
from dataclasses import replace
from math import ceil

from exact_ocrs.cover.cells import Cell
from exact_ocrs.cover.refining import Task
from exact_ocrs.cover.regions import Region
from exact_ocrs.limits import Budget

Work = Callable[[Task], list[Cell]]
# Runs the work on tasks, perhaps in other processes, and gives each task with its answer.
Spread = Callable[[Work, list[Task]], Iterable[tuple[Task, list[Cell]]]]
Leaf = tuple[Region, Cell]

_TASKS_IN_A_ROUND = 48
# Work that would take less than this many seconds does not repay starting other processes.
WORTH_SPREADING = 1.5


def here(work: Work, tasks: list[Task]) -> Iterable[tuple[Task, list[Cell]]]:
    return ((task, work(task)) for task in tasks)


def work_on(leaves: list[Leaf], work: Work, pattern: Task, spread: Spread, budget: Budget) -> None:
    """Do the work on the leaves, in place. Each task is like the pattern, with some cells of one region."""
    size = ceil(len(leaves) / _TASKS_IN_A_ROUND)
    tasks: list[Task] = []
    for region, cell in leaves:
        if not tasks or tasks[-1].flows is not region.flows or len(tasks[-1].cells) == size:
            tasks.append(replace(pattern, number=len(tasks), flows=region.flows, cells=[]))
        tasks[-1].cells.append(cell)

    started = time.monotonic()
    while tasks:
        done = tasks.pop(0)
        work(done)
        budget.announce()
        seconds_for_one = (time.monotonic() - started) / (done.number + 1)
        if tasks and seconds_for_one * len(tasks) > WORTH_SPREADING:
            break
    if not tasks:
        return
    own_cells = {task.number: task.cells for task in tasks}
    for task, answer in spread(work, tasks):
        for cell, worked in zip(own_cells[task.number], answer):
            cell.become(worked)
        budget.announce()
