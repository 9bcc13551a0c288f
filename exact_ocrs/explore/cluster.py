"""What can be amiss with a Dask cluster: no workers, or other software on them."""

import hashlib
import pickle
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import exact_ocrs
from exact_ocrs.errors import InputError, note

# Where these differ, Dask may fail or hang.
_SHARED_PACKAGES = ("python", "dask", "distributed")


class Watch:
    """Gives each note about the cluster once. It never ends the wait, since workers may be about to start."""

    def __init__(self, client: Any) -> None:
        self._client = client
        self._known_workers: set[str] | None = None
        self._said: set[str] = set()

    def look(self) -> None:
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
                if (theirs := _release(node, package)) != ours:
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
