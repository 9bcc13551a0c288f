"""Strategies, assertions and a harness, for checking the statements of your own paper."""

from exact_ocrs.extras import require_extra

require_extra("hypothesis")

from exact_ocrs.testing.assertions import assert_at_least, assert_at_most, assert_holds  # noqa: E402
from exact_ocrs.testing.harness.domain import Domain, by_profile  # noqa: E402
from exact_ocrs.testing.harness.inequalities import about_equal, at_least, at_most, false_twin  # noqa: E402
from exact_ocrs.testing.harness.paper import Paper  # noqa: E402
from exact_ocrs.testing.harness.tally import has_contention  # noqa: E402
from exact_ocrs.testing.strategies import all_matroids, families, instances, matroids, points, prophet_instances  # noqa: E402

__all__ = [
    "Domain",
    "Paper",
    "about_equal",
    "all_matroids",
    "assert_at_least",
    "assert_at_most",
    "assert_holds",
    "at_least",
    "at_most",
    "by_profile",
    "false_twin",
    "families",
    "has_contention",
    "instances",
    "matroids",
    "points",
    "prophet_instances",
]
