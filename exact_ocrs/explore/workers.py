"""Running one function over many tasks: here, on every local core, or on a Dask scheduler.

Local workers are plain subprocesses. So a script needs no `__main__` guard, a worker that dies takes
only its own task with it, and the workers end when their parent does.
"""

import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import traceback
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from itertools import islice
from typing import Any, TypeVar

from exact_ocrs.algorithms.own import NotAFunction
from exact_ocrs.arithmetic.rationals import read_integer
from exact_ocrs.errors import InputError, InputNote, quoted
from exact_ocrs.explore.cluster import Call, Watch
from exact_ocrs.extras import require_extra

Task = TypeVar("Task")
Answer = TypeVar("Answer")
_DASK_WINDOW = 256
# After this many seconds without an answer, we look at the cluster.
_DASK_PATIENCE = 2


@dataclass(frozen=True)
class Crash:
    """A task that raised, or whose worker died."""

    message: str


def run_tasks(
    function: Callable[[Task], Answer], tasks: Iterable[Task], workers: object = None, scheduler: str | None = None
) -> Generator[tuple[Task, Answer | Crash], None, None]:
    """Each task with its answer, once, in the order in which they finish. With 0 workers, they run in this process."""
    if scheduler is not None:
        if workers is not None:
            raise InputError("workers: with a scheduler, the cluster decides how many there are")
        return _on_dask(function, tasks, scheduler)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    count = cores if workers is None else read_integer(workers, "workers")
    return _locally(function, tasks, count) if count else ((task, _attempt(function, task)) for task in tasks)


def _attempt(function: Callable[[Task], Answer], task: Task) -> Answer | Crash:
    try:
        return function(task)
    except NotAFunction:  # It spoils every task. A scheme of one's own runs only in the caller's process.
        raise
    except Exception as error:
        return Crash(traceback.format_exception_only(error)[0].strip())


def _locally(
    function: Callable[[Task], Answer], tasks: Iterable[Task], count: int
) -> Generator[tuple[Task, Answer | Crash], None, None]:
    finished: queue.SimpleQueue[tuple[subprocess.Popen[bytes], Task, Any]] = queue.SimpleQueue()
    started: list[subprocess.Popen[bytes]] = []
    # The parent's own path, so that a worker finds the very same package.
    environment = os.environ | {
        "PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path)),
        "OPENBLAS_NUM_THREADS": "1",
    }

    def converse(process: Any, task: Task) -> None:
        try:
            pickle.dump((function, task), process.stdin)
            process.stdin.flush()
            answer = pickle.load(process.stdout)
        except Exception:
            process.kill()
            answer = Crash(f"its worker died with status {process.wait()}")
        finished.put((process, task, answer))

    def hand_out(task: Task, process: subprocess.Popen[bytes] | None) -> None:
        if process is None or process.poll() is not None:
            command = [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"]
            process = subprocess.Popen(
                command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment, start_new_session=True
            )
            started.append(process)
        threading.Thread(target=converse, args=(process, task), daemon=True).start()

    waiting, running = iter(tasks), 0
    try:
        for task in islice(waiting, count):
            hand_out(task, None)
            running += 1
        while running:
            process, task, answer = finished.get()
            running -= 1
            for following in islice(waiting, 1):
                hand_out(following, process)
                running += 1
            yield task, answer
    finally:
        for process in started:
            process.kill()
            with suppress(OSError), process:  # Leaving the block closes its pipes and reaps it.
                pass


def serve() -> None:
    """A local worker: answer pickled tasks until the parent goes away."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # Whatever a library prints must not get among the answers.
    requests: queue.SimpleQueue[Any] = queue.SimpleQueue()

    def listen() -> None:
        try:
            while True:
                requests.put(pickle.load(sys.stdin.buffer))
        finally:
            os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    while True:
        pickle.dump(_attempt(*requests.get()), answers)
        answers.flush()


def _on_dask(
    function: Callable[[Task], Answer], tasks: Iterable[Task], scheduler: str
) -> Generator[tuple[Task, Answer | Crash], None, None]:
    distributed = require_extra("distributed")
    try:
        client = distributed.Client(scheduler, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"scheduler: cannot reach {quoted(scheduler)}: {error}") from None
    with client:
        waiting = iter(tasks)
        watch = Watch(client)
        sent = {}
        finished: queue.SimpleQueue[Any] = queue.SimpleQueue()

        def hand_out(count: int) -> None:
            for task in islice(waiting, count):
                future = client.submit(pickle.loads, pickle.dumps(Call(_attempt, function, task)), pure=False)
                sent[future] = task
                future.add_done_callback(finished.put)

        def next_finished() -> Any:
            while True:
                try:
                    return finished.get(timeout=_DASK_PATIENCE)
                except queue.Empty:
                    with _cluster_errors():
                        watch.look()

        with _cluster_errors():
            watch.look()
        hand_out(_DASK_WINDOW)
        while sent:
            future = next_finished()
            with _cluster_errors():
                try:
                    answer = future.result()
                except distributed.KilledWorker:
                    answer = Crash("it killed every worker that tried it")
            hand_out(1)
            yield sent.pop(future), answer


@contextmanager
def _cluster_errors() -> Iterator[None]:
    """A task's own errors come back as a `Crash`, so whatever is raised here is the cluster's."""
    advice = "install the same exact-ocrs on every worker"
    try:
        yield
    except InputNote:  # The caller has made notes into errors.
        raise
    except InputError as error:
        raise InputError(f"scheduler: {error}; {advice}") from None
    except ImportError as error:
        raise InputError(f"scheduler: a worker lacks exact-ocrs, or has another version ({error}); {advice}") from None
    except Exception as error:
        raise InputError(f"scheduler: the cluster failed: {error}") from None
