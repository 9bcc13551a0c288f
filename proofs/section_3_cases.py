"""Cases that are chosen for Section 3: those that meet its bounds, and those in which thresholds bind."""

from dataclasses import replace

from exact_ocrs import Instance
from exact_ocrs.testing import domains

# The literal definitions try every subset, so the thorough profile takes fewer cases here than the shipped domains do.
MATROIDS = replace(domains.MATROIDS, sizes=(5, 5), draws=(25, 100))
EVERY_ORDER = replace(domains.EVERY_ORDER, sizes=(4, 4), sample_sizes=(6, 6), draws=(25, 150))

# The first element is just over its threshold, and shuts out the second, which holds half of the relaxation.
LONG_SHOT = Instance(kind="uniform", rank=1, x=["999/1000", "1/1000"], y=[1, 1000])
# The same, where a sure value of 1 straddles its quantile.
LONG_SHOT_WITH_AN_ATOM = Instance(kind="uniform", rank=1, values=[[[1, 1]], [[1000, "1/1000"], [0, "999/1000"]]])
# The first element is exactly at its threshold, and so is refused. The utility is then nearly r(n)/2.
TIE = Instance(kind="uniform", rank=1, x=["999/1000", "1/1000"], y=[1, 1001])

_SINGLETONS = [{"weight": "1/2", "set": [1]}, {"weight": "1/4", "set": [2]}, {"weight": "1/4", "set": [3]}]
NEGATIVE_TERM = Instance(kind="uniform", rank=2, x=["1/2", "1/4", "1/4"], y=[1, 1, 100], decomposition=_SINGLETONS)

# In random order, each of these refuses an element early that it would accept later.
BINDING = (
    NEGATIVE_TERM,
    Instance(kind="uniform", rank=1, x=["1/2", "1/2"], y=[1, 9]),
    Instance(kind="uniform", rank=1, x=["1/2", "1/4", "1/8", "1/8"], y=[1, 2, 3, 40]),
    Instance(kind="uniform", rank=2, x=["3/4", "3/4", "1/4", "1/4"], y=[1, 2, 12, 30]),
    Instance(kind="graphic", edges=[[1, 2], [2, 3], [1, 3], [1, 3]], x=["2/3", "2/3", "1/2", "1/6"], y=[1, 3, 2, 50]),
)
