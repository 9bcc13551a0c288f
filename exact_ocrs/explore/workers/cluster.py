"""Workers on a Dask cluster, and what can be amiss there: no workers, or other software on them."""

import hashlib
import pickle
import queue
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from itertools import islice
from pathlib import Path
from typing import Any

import exact_ocrs
from exact_ocrs.errors import InputError, InputNote, note, quoted
from exact_ocrs.explore.workers.attempts import Answer, Crash, Task, attempt
from exact_ocrs.extras import require_extra

# Where these differ, Dask may fail or hang.
_SHARED_PACKAGES = ("python", "dask", "distributed")
_WINDOW = 256
# After this many seconds without an answer, we look at the cluster.
_PATIENCE = 2


def run_on_dask(
    function: Callable[[Task], Answer], tasks: Iterable[Task], scheduler: str
) -> Generator[tuple[Task, Answer | Crash], None, None]:
    """Keep a window of tasks at the scheduler, so that a long list of them is never all in memory."""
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
                call = pickle.dumps(Call(attempt, function, task))
                future = client.submit(pickle.loads, call, pure=False)
                sent[future] = task
                future.add_done_callback(finished.put)

        def next_finished() -> Any:
            while True:
                try:
                    return finished.get(timeout=_PATIENCE)
                except queue.Empty:
                    with _cluster_errors():
                        watch.look()

        with _cluster_errors():
            watch.look()
        hand_out(_WINDOW)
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


class Watch:
    """Gives each note about the cluster once. It never ends the wait, since workers may be about to start."""

    def __init__(self, client: Any) -> None:
        self._client = client
        self._known_workers: set[str] | None = None
        self._said: set[str] = set()

    def look(self) -> None:
        """Note what is amiss, if the workers have changed since the last look."""
        workers = set(self._client.nthreads())
        if workers == self._known_workers:
            return
        self._known_workers = workers
        if not workers:
            self._note("the scheduler has no worker, so nothing runs until one joins; start one with `dask worker`")
        versions = self._client.get_versions()
        nodes = [("the scheduler", versions["scheduler"])]
        nodes += [("a worker", node) for node in versions["workers"].values()]
        for package in _SHARED_PACKAGES:
            ours = _release(versions["client"], package)
            for name, node in nodes:
                theirs = _release(node, package)
                if theirs != ours:
                    self._note(f"{name} has {package} {theirs}, and this process has {ours}; Dask may fail or hang")

    def _note(self, message: str) -> None:
        if message not in self._said:
            self._said.add(message)
            note(message)


def _release(node: dict[str, Any], package: str) -> str:
    parts = str(node["packages"].get(package)).split(".")
    return ".".join(parts[:2] if package == "python" else parts)


class Call:
    """A call that `pickle.loads` makes, on a worker whose exact-ocrs is the same as ours.

    Dask then handles only bytes and a standard function. So it cannot mistake an argument for a task of its own,
    and a worker without our code fails the task in the ordinary way.
    """

    def __init__(self, function: Callable[..., Any], *arguments: Any) -> None:
        self._payload = pickle.dumps((function, arguments))

    def __reduce__(self) -> tuple[Any, ...]:
        return _call_if_same, (_edition(), self._payload)


def _call_if_same(edition: str, payload: bytes) -> Any:
    if edition != _edition():
        raise InputError(f"a worker has exact-ocrs {_edition()}, and this process has {edition}")
    function, arguments = pickle.loads(payload)
    return function(*arguments)


@cache
def _edition() -> str:
    """The version with a digest of the source, since two checkouts can share a version and differ in answers."""
    digest = hashlib.sha256()
    for path in sorted(Path(exact_ocrs.__file__).parent.rglob("*.py"), key=Path.as_posix):
        digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return f"{exact_ocrs.__version__} (source {digest.hexdigest()[:8]})"
