"""A whole search: its restarts on the workers, and the exact result at the lowest instance.

The restarts' answers are read in the order of their numbers, whichever finishes first. So one seed gives one
answer, with any number of workers.
"""

from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import replace

from exact_ocrs.arithmetic.enclosures import ends
from exact_ocrs.errors import LimitError, notes_held_back
from exact_ocrs.explore.search.climb import Lowest, Plan, Restart, climb
from exact_ocrs.explore.workers import Crash, run_tasks
from exact_ocrs.limits import Budget
from exact_ocrs.problems.fields import Document
from exact_ocrs.questions.judging import judge
from exact_ocrs.reading.point import read_problem
from exact_ocrs.results.claim import Claim
from exact_ocrs.results.search import Search


def run_search(
    plan: Plan, constraints: list[Document], rounds: int, workers: object, scheduler: str | None, budget: Budget
) -> Search:
    """Each round has one restart on each constraint."""
    in_turn = (constraint for _ in range(rounds) for constraint in constraints)
    restarts = (Restart(plan, number, constraint) for number, constraint in enumerate(in_turn))
    best = Lowest()
    stopped = None
    with closing(run_tasks(climb, restarts, workers, scheduler)) as answers:
        for lowest in _in_order(answers):
            best = _merged(best, lowest)
            budget.announce(f"searching, {best.evaluations:,} tried", (0.0, min(1.0, float(best.value))))
            if best.is_counterexample:
                break
            if not budget.seconds_left():
                stopped = f"the time limit of {budget.time_limit:g} s has passed"
                break
    if best.document is not None:
        return _result(plan, best.document, best.evaluations, stopped)
    if stopped or best.refusal is None:
        raise LimitError(stopped)
    raise best.refusal


def _in_order(answers: Iterable[tuple[Restart, Lowest | Crash]]) -> Iterator[Lowest]:
    early = {}
    due = 0
    for restart, answer in answers:
        if isinstance(answer, Crash):
            raise RuntimeError(f"a search task failed: {answer.message}")
        early[restart.number] = answer
        while due in early:
            yield early.pop(due)
            due += 1


def _merged(earlier: Lowest, later: Lowest) -> Lowest:
    lower = later if later.is_counterexample or later.value < earlier.value else earlier
    evaluations = earlier.evaluations + later.evaluations
    return replace(lower, evaluations=evaluations, refusal=earlier.refusal or later.refusal)


def _result(plan: Plan, document: Document, evaluations: int, stopped: str | None) -> Search:
    """The instance is solved again in full. Unless it is of a ratio, a counterexample refutes "at least C"."""
    with notes_held_back():
        problem = read_problem(document)
    question = plan.objective.question
    value, result, baseline = plan.objective.measure(problem, Budget(max_states=plan.max_states))
    _, upper = ends(value)
    is_counterexample = plan.is_met_by(upper)
    certificate = result.certificate
    if plan.below is not None and is_counterexample and baseline is None:
        claim = Claim("at-least", plan.below)
        refutation = judge(problem, question, claim, Budget(max_states=plan.max_states))
        certificate = refutation.certificate or certificate
    return Search(
        found=plan.below is None or is_counterexample,
        lowest=value,
        quantity=question.quantity,
        result=result,
        baseline=baseline,
        evaluations=evaluations,
        below=None if plan.below is None else plan.below.text,
        stopped=stopped,
        certificate=certificate,
    )
