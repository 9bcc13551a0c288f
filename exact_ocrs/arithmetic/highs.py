"""HiGHS, with every status looked at, and kept apart from any other use of it in the process.

A thread's first run fixes the size of its pool of workers, and HiGHS then refuses every model that asks for
another size. So our models never run on the caller's thread: they neither meet a pool there nor leave one.
Starting a thread costs as much as solving a tiny model, so each calling thread keeps one `_Runner`.
"""

import os
import threading
import weakref
from queue import SimpleQueue
from typing import Any, NamedTuple

import highspy
import numpy as np
from numpy.typing import NDArray

_OPTIONS = {
    "output_flag": False,
    "threads": 1,
    "primal_feasibility_tolerance": 1e-10,
    "dual_feasibility_tolerance": 1e-10,
    "small_matrix_value": 1e-12,
}

# None asks the thread to end.
_Models = SimpleQueue[highspy.Highs | None]
_Outcomes = SimpleQueue[highspy.HighsStatus | BaseException]

# Its attribute `runner` is the calling thread's runner, while that has nothing to do.
_idle = threading.local()


def quiet_highs(**more_options: str | float) -> highspy.Highs:
    """A silent, single-threaded HiGHS at its tightest tolerances."""
    highs = highspy.Highs()
    for name, value in (_OPTIONS | more_options).items():
        require_accepted(highs.setOptionValue(name, value), f"the option {name}")
    return highs


def require_accepted(status: highspy.HighsStatus, what: str) -> None:
    """A warning is no refusal: HiGHS gives one when it drops a tiny coefficient."""
    if status == highspy.HighsStatus.kError:
        raise RuntimeError(f"HiGHS refused {what}")


class SparseProgram(NamedTuple):
    """Minimise `costs` over nonnegative variables, with each row between its `lower` and `upper` bound.

    Column k has the `entries` from position `starts[k]` on, in those `rows`.
    """

    costs: NDArray[Any]
    lower: NDArray[Any]
    upper: NDArray[Any]
    starts: NDArray[Any]
    rows: NDArray[Any]
    entries: NDArray[Any]


def minimised(
    highs: highspy.Highs, program: SparseProgram, basis: highspy.HighsBasis | None = None
) -> highspy.HighsSolution | None:
    """An optimal solution in floating point, or None if HiGHS finds none. It starts from the basis, if one is given."""
    columns = len(program.costs)
    sizes = (columns, len(program.lower), len(program.entries))
    layout = (int(highspy.MatrixFormat.kColwise), int(highspy.ObjSense.kMinimize), 0.0)
    column_data = (program.costs, np.zeros(columns), np.full(columns, np.inf))
    matrix = (program.starts.astype(np.int32), program.rows.astype(np.int32), program.entries)
    all_continuous = np.zeros(columns, np.int32)
    status = highs.passModel(*sizes, *layout, *column_data, program.lower, program.upper, *matrix, all_continuous)
    require_accepted(status, "a program")
    if basis is not None:
        require_accepted(highs.setBasis(basis), "a basis")
    if run(highs) and highs.getModelStatus() == highspy.HighsModelStatus.kOptimal:
        return highs.getSolution()
    return None if basis is None else minimised(highs, program)


def run(highs: highspy.Highs) -> bool:
    """Solve, and say whether there is a result to read. On a badly conditioned program there may be none."""
    runner = _take_idle_runner() or _Runner()
    try:
        runner.models.put(highs)
        outcome = runner.outcomes.get()
    except BaseException:
        # After an interruption, the model must come to rest, and its outcome must not pass for the next one's.
        runner.stop()
        raise
    _idle.runner = runner
    if isinstance(outcome, BaseException):
        raise outcome
    return outcome != highspy.HighsStatus.kError


class _Runner:
    """A thread that solves models one at a time. It ends when this object is dropped, as with its caller's thread."""

    def __init__(self) -> None:
        self.models: _Models = SimpleQueue()
        self.outcomes: _Outcomes = SimpleQueue()
        self._ask_to_end = weakref.finalize(self, self.models.put, None)
        self._ask_to_end.atexit = False  # Woken at exit, the thread would race the unloading of HiGHS.
        self._thread = threading.Thread(
            target=_serve, args=(self.models, self.outcomes), name="exact-ocrs HiGHS", daemon=True
        )
        self._thread.start()

    def stop(self) -> None:
        """Wait until the thread has finished its model, if it has one, and has ended."""
        self.models.put(None)
        self._thread.join()


def _serve(models: _Models, outcomes: _Outcomes) -> None:
    for highs in iter(models.get, None):
        outcome: highspy.HighsStatus | BaseException
        try:
            outcome = highs.run()
        except BaseException as error:
            outcome = error
        del highs  # A large model must not stay in memory while this thread waits.
        outcomes.put(outcome)


def _take_idle_runner() -> _Runner | None:
    runner: _Runner | None = vars(_idle).pop("runner", None)
    return runner


def _stop_idle_runner() -> None:
    runner = _take_idle_runner()
    if runner is not None:
        runner.stop()


if hasattr(os, "register_at_fork"):
    # A child would inherit the runner without its thread, and wait for ever.
    os.register_at_fork(before=_stop_idle_runner)
