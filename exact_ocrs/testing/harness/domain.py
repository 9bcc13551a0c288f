"""The cases on which a check runs."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, TypeVar

from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.errors import InvalidArgument

T = TypeVar("T")
# Both profiles are seeded, so that a run can be repeated.
_DRAWS = {"quick": 25, "thorough": 400}


def seeded_settings(draws: int) -> settings:
    return settings(
        max_examples=draws, deadline=None, derandomize=True, database=None, suppress_health_check=list(HealthCheck)
    )


def register_profiles() -> None:
    for name, draws in _DRAWS.items():
        settings.register_profile(name, seeded_settings(draws))


def by_profile(quick: T, thorough: T) -> T:
    """The second under `pytest --hypothesis-profile thorough`, and else the first.

    >>> by_profile(4, 5) in (4, 5)
    True
    """
    try:
        is_thorough = settings.default is settings.get_profile("thorough")
    except InvalidArgument:  # No such profile is registered.
        return quick
    return thorough if is_thorough else quick


@dataclass(frozen=True, kw_only=True)
class Domain:
    """Up to three sources of cases. Each pair holds a number for the quick profile, and one for the thorough.

    `every(size)` lists all the cases up to a size, and `listing` says which those are, with `{}` for the size.
    `examples()` lists chosen cases, such as tight ones. `strategy(size)` draws random ones.

    >>> small = Domain(every=range, listing="the numbers below {}", sizes=(10, 100))
    >>> list(small.every(3))
    [0, 1, 2]
    """

    every: Callable[[int], Iterable[Any]] | None = None
    listing: str = "up to size {}"
    sizes: tuple[int, int] = (4, 5)
    examples: Callable[[], Iterable[Any]] | None = None
    strategy: Callable[[int], st.SearchStrategy[Any]] | None = None
    sample_sizes: tuple[int, int] = (5, 6)
    draws: tuple[int, int] = (_DRAWS["quick"], _DRAWS["thorough"])
