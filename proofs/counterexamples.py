"""The counterexamples to the paper as printed. `python -m proofs.counterexamples` writes their certificates."""

from fractions import Fraction
from pathlib import Path
from typing import Any

from exact_ocrs import Instance, evaluate, verify
from exact_ocrs.arithmetic.constants import ball_bounds
from exact_ocrs.arithmetic.enclosures import Enclosure, Number, padded
from exact_ocrs.certificates.documents import heading, to_text
from exact_ocrs.instances.instance import problem_of
from proofs.model import ALPHA, in_order
from proofs.timed import in_time, precisely

FOLDER = Path(__file__).with_name("errata")
Certificate = dict[str, Any]
SURE_ELEMENT = Instance(kind="uniform", rank=1, x=[1], y=[1])


def _erratum(
    statement: str, instance: Instance, difference: Number, arrival: str = "fixed", **witness: Any
) -> Certificate:
    certificate = heading("erratum", problem_of(instance), arrival, difference) | {"statement": statement}
    return certificate | ({"witness": witness} if witness else {})


def spanned_element() -> Certificate:
    algorithm = in_order(instance := Instance(kind="uniform", rank=1, x=["1/2", "1/2"], y=[1, 1]))
    s = algorithm.setting
    over_all = algorithm.E(lambda run: sum(max(s.value(run.v, i) - run.T[i], 0) for i in s.N))
    return _erratum("lemma-3.6-utility", instance, algorithm.Utility - over_all)


@precisely
def negative_term() -> Certificate:
    singletons = [{"weight": weight, "set": [i]} for i, weight in enumerate(["1/2", "1/4", "1/4"], 1)]
    instance = Instance(kind="uniform", rank=2, x=["1/2", "1/4", "1/4"], y=[1, 1, 100], decomposition=singletons)
    algorithm, t, v, v_hat = in_time(instance), Fraction(1, 2), frozenset("12"), frozenset("1")

    def term(A: frozenset[str]) -> Any:
        return algorithm.margin(t, A, v_hat, "1") * int("1" in algorithm.setting.Opt(v_hat, A))

    size = padded(*ball_bounds(algorithm.E(t, term, v=v) - algorithm.E(t, term, without="1", v=v)), 30)
    witness = {"active": sorted(v), "drawn": sorted(v_hat), "element": "1", "time": "1/2"}
    return _erratum("lemma-3.11", instance, Enclosure(-size.upper, -size.lower), "random", **witness)


def residual_index() -> Certificate:
    algorithm = in_order(SURE_ELEMENT)
    printed_r_n = algorithm.r(len(algorithm.order) - 1)
    difference = algorithm.Revenue - ALPHA * (algorithm.setting.ex_ante - printed_r_n)
    return _erratum("lemma-3.5-residual", SURE_ELEMENT, difference)


def sum_too_long() -> Certificate:
    instance = Instance(kind="uniform", rank=1, x=["1/2", "1/2"])
    r_n = 1 - evaluate(instance, "magician").selection["1"]
    return _erratum("appendix-a1-sum", instance, r_n - (1 - ALPHA * sum(instance.x.values())))


def only_in_the_limit() -> Certificate:
    return verify("uniform:1,2", "random", at_most="1-1/e").certificate


def more_than_alpha() -> Certificate:
    algorithm = in_order(SURE_ELEMENT)
    return _erratum("lemma-3.3-value", SURE_ELEMENT, algorithm.Alg - ALPHA * algorithm.setting.ex_ante)


def straddling_atom() -> Certificate:
    instance = Instance(kind="uniform", rank=1, values=[[[1, 1]], [[2, "1/2"], [0, "1/2"]]])
    # The first element has one value, so that value lies in its top quantile for sure.
    return _erratum("lemma-3.3-atoms", instance, 1 - instance.x["1"], element="1")


COUNTEREXAMPLES = {
    "1-spanned-element": spanned_element,
    "2-negative-term": negative_term,
    "3-residual-index": residual_index,
    "4-sum-too-long": sum_too_long,
    "5-only-in-the-limit": only_in_the_limit,
    "6-more-than-alpha": more_than_alpha,
    "7-straddling-atom": straddling_atom,
}

if __name__ == "__main__":
    for name, build in COUNTEREXAMPLES.items():
        (FOLDER / f"{name}.ocrs.json").write_text(to_text(build()))
