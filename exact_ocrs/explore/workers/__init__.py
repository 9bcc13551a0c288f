"""Running one function over many tasks: here, on every local core, or on a Dask scheduler."""

import os
from collections.abc import Callable, Generator, Iterable

from exact_ocrs.arithmetic.rationals import read_integer
from exact_ocrs.errors import InputError
from exact_ocrs.explore.workers.attempts import Answer, Crash, Task, attempt
from exact_ocrs.explore.workers.cluster import run_on_dask
from exact_ocrs.explore.workers.local import run_locally

__all__ = ["Crash", "run_tasks"]


def run_tasks(
    function: Callable[[Task], Answer], tasks: Iterable[Task], workers: object = None, scheduler: str | None = None
) -> Generator[tuple[Task, Answer | Crash], None, None]:
    """Each task with its answer, once, in the order in which they finish. With 0 workers, they run in this process.

    >>> list(run_tasks(abs, [-1, 2], workers=0))
    [(-1, 1), (2, 2)]
    """
    if scheduler is not None:
        if workers is not None:
            raise InputError("workers: with a scheduler, the cluster decides how many there are")
        return run_on_dask(function, tasks, scheduler)
    count = _cores() if workers is None else read_integer(workers, "workers")
    if count:
        return run_locally(function, tasks, count)
    return ((task, attempt(function, task)) for task in tasks)


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
