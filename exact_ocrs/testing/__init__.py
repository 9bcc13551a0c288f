"""Hypothesis strategies and assertions, for checking the statements of your own paper."""

from exact_ocrs.extras import require_extra

require_extra("hypothesis")

from exact_ocrs.testing.assertions import assert_at_least, assert_at_most, assert_holds  # noqa: E402
from exact_ocrs.testing.strategies import all_matroids, families, instances, matroids, points, prophet_instances  # noqa: E402

__all__ = [
    "all_matroids",
    "assert_at_least",
    "assert_at_most",
    "assert_holds",
    "families",
    "instances",
    "matroids",
    "points",
    "prophet_instances",
]
