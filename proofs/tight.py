"""Instances on which the paper's constants are met, or nearly. They refute the false twins."""

from dataclasses import replace
from fractions import Fraction

from exact_ocrs import Instance
from exact_ocrs.testing import Domain

RARE = Fraction(1, 100)


def sure_then_rare() -> Instance:
    """Rank 1. No online algorithm earns more than 1, and the ex-ante value is nearly 2."""
    return Instance(kind="uniform", rank=1, x=[1 - RARE, RARE], y=[1, 1 / RARE])


def rare_then_sure() -> Instance:
    """The same in the other order, where an online algorithm does as well as the prophet."""
    return Instance(kind="uniform", rank=1, x=[RARE, 1 - RARE], y=[1 / RARE, 1])


def equal_elements(n: int) -> Instance:
    """Rank 1, with x = 1/n and y = 1. From n = 7 on, no algorithm gets 5% more than 1 - 1/e."""
    return Instance(kind="uniform", rank=1, elements=n, x=Fraction(1, n), y=1)


def with_examples(domain: Domain, *instances: Instance) -> Domain:
    """The domain keeps its own examples too."""

    def examples() -> list[Instance]:
        own = [] if domain.examples is None else domain.examples()
        return [*own, *instances]

    return replace(domain, examples=examples)
