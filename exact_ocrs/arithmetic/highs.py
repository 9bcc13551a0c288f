"""HiGHS, with every status looked at, and kept apart from any other use of it in the process."""

import threading

import highspy

_OPTIONS = {
    "output_flag": False,
    "threads": 1,
    "primal_feasibility_tolerance": 1e-10,
    "dual_feasibility_tolerance": 1e-10,
    "small_matrix_value": 1e-12,
}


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


def run(highs: highspy.Highs) -> bool:
    """Solve, and say whether there is a result to read. On a badly conditioned program there may be none.

    A thread's first run fixes the size of its pool of workers, and HiGHS then refuses every model that asks
    for another size. So ours run on threads of their own, and neither meet the caller's pool nor leave one.
    """
    outcomes: list[highspy.HighsStatus | Exception] = []

    def attempt() -> None:
        try:
            outcomes.append(highs.run())
        except Exception as error:
            outcomes.append(error)

    thread = threading.Thread(target=attempt)
    thread.start()
    try:
        thread.join()
    finally:
        thread.join()  # After an interruption too, the model must be at rest before anyone reads it.
    (outcome,) = outcomes
    if isinstance(outcome, Exception):
        raise outcome
    return outcome != highspy.HighsStatus.kError
