"""Times inside one process, after the imports: `python -m benchmarks.inside answer|pass CASE CERTIFICATE`.

`CASE` is a case of `benchmarks.cases`, as JSON. `answer` finds the answer and writes its certificate. `pass` makes one
exact pass with the weights of that certificate, on states that are built already.
"""

import json
import sys
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

import exact_ocrs
from exact_ocrs.arithmetic.rationals import over_one_denominator, read_number
from exact_ocrs.constraints.family import MatroidFamily
from exact_ocrs.constraints.symmetry import Symmetry
from exact_ocrs.instances.instance import problem_of
from exact_ocrs.limits import Budget
from exact_ocrs.models import MODELS
from exact_ocrs.models.online import OnlineModel
from exact_ocrs.optimum.heaviest_subsets import GreedyPricer, SubsetPricer
from exact_ocrs.problems.problem import Problem
from exact_ocrs.states.recurrence import Recurrence

Document = dict[str, Any]


def seconds_of(work: Callable[[], object]) -> float:
    """The median of five runs if they are short. The first is then left out, since it loads what the others find."""
    times = [_one_run(work)]
    if times[0] < 1:
        times = [_one_run(work) for _ in range(5)]
    return sorted(times)[len(times) // 2]


def _one_run(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def answering(case: Document, certificate: Path) -> Callable[[], object]:
    """The case's command, from reading the instance to writing the certificate."""
    command = getattr(exact_ocrs, case["command"])
    algorithm = {"algorithm": case["algorithm"]} if case["algorithm"] else {}
    return lambda: command(case["source"], arrival=case["arrival"], certificate=certificate, **algorithm)


def one_pass(case: Document, certificate: Path) -> Callable[[], object]:
    """The best algorithm for the final dual weights, in whole numbers. For `reduce`, one of its algorithms."""
    document = json.loads(certificate.read_text())
    if case["command"] == "reduce":
        member = exact_ocrs.reduce(case["source"], case["arrival"]).mixture[0]
        instance = exact_ocrs.Instance(case["source"], y=member[1])
        return lambda: exact_ocrs.evaluate(instance, "threshold", arrival=case["arrival"])

    problem = problem_of(case["source"])
    model = MODELS[case["arrival"]]
    if model.chooses_order:
        order = tuple(problem.ground.labels.index(label) for label in document["order"])
        problem = replace(problem, order=order)
        model = MODELS["fixed"]

    budget = Budget(max_states=1 << 60)
    if isinstance(model, OnlineModel):
        states = model.states(problem, model.useful_symmetry(problem, budget), budget)
        recurrence = Recurrence(states.graph)
        z = _weights_of(states.rows, problem, document)
        return lambda: recurrence.best(z)

    rows = Symmetry(problem.size).orbits(problem.live)
    z = _weights_of(rows, problem, document)
    if isinstance(problem.family, MatroidFamily):
        matroid = problem.family
        # This pricer builds its states during a pass, and would remember their sums in the next.
        return lambda: GreedyPricer(matroid, problem.x, rows, budget).exact(z)
    pricer = SubsetPricer(problem.family, problem.x, rows, budget)
    return lambda: pricer.exact(z)


def _weights_of(rows: list[list[int]], problem: Problem, document: Document) -> list[int]:
    leaders = [row[0] for row in rows]
    z, _ = over_one_denominator(problem.x[i] * read_number(document["y"][i], "y") for i in leaders)
    return z


if __name__ == "__main__":
    part, case_text, file = sys.argv[1:]
    make_work = {"answer": answering, "pass": one_pass}[part]
    print(seconds_of(make_work(json.loads(case_text), Path(file))))
