"""Workers on this machine.

They are plain subprocesses. So a script needs no `__main__` guard, a worker that dies takes only its own task with
it, and the workers end when their parent does.
"""

import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Generator, Iterable
from contextlib import suppress
from itertools import islice
from typing import Any

from exact_ocrs.explore.workers.attempts import Answer, Crash, Task, attempt

Process = subprocess.Popen[bytes]


def run_locally(
    function: Callable[[Task], Answer], tasks: Iterable[Task], count: int
) -> Generator[tuple[Task, Answer | Crash], None, None]:
    """Keep `count` workers busy, each with one task at a time."""
    pool = _Pool(function)
    waiting = iter(tasks)
    try:
        for task in islice(waiting, count):
            pool.hand_out(task, None)
        while pool.running:
            process, task, answer = pool.next_finished()
            for following in islice(waiting, 1):
                pool.hand_out(following, process)
            yield task, answer
    finally:
        pool.close()


class _Pool:
    """Each running task has a thread, which waits for its worker's answer."""

    def __init__(self, function: Callable[[Any], Any]) -> None:
        self.running = 0
        self._function = function
        self._started: list[Process] = []
        self._finished: queue.SimpleQueue[tuple[Process, Any, Any]] = queue.SimpleQueue()

    def hand_out(self, task: Any, process: Process | None) -> None:
        if process is None or process.poll() is not None:
            process = _start_worker()
            self._started.append(process)
        threading.Thread(target=self._converse, args=(process, task), daemon=True).start()
        self.running += 1

    def next_finished(self) -> tuple[Process, Any, Any]:
        finished = self._finished.get()
        self.running -= 1
        return finished

    def close(self) -> None:
        for process in self._started:
            process.kill()
            with suppress(OSError), process:  # Leaving the block closes its pipes and reaps it.
                pass

    def _converse(self, process: Any, task: Any) -> None:
        try:
            pickle.dump((self._function, task), process.stdin)
            process.stdin.flush()
            answer = pickle.load(process.stdout)
        except Exception:
            process.kill()
            answer = Crash(f"its worker died with status {process.wait()}")
        self._finished.put((process, task, answer))


def _start_worker() -> Process:
    # The parent's own path, so that a worker finds the very same package.
    path = os.pathsep.join(map(os.path.abspath, sys.path))
    environment = os.environ | {"PYTHONPATH": path, "OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"]
    pipe = subprocess.PIPE
    return subprocess.Popen(command, stdin=pipe, stdout=pipe, env=environment, start_new_session=True)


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
        function, task = requests.get()
        pickle.dump(attempt(function, task), answers)
        answers.flush()
