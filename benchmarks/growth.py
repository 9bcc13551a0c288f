"""One solve's own time and allocation, without start-up: `python -m benchmarks.growth INSTANCE`."""

import json
import sys
import time
import tracemalloc

from exact_ocrs import solve
from exact_ocrs.certificates.documents import to_text


def sizes_of(instance: str) -> dict[str, float]:
    """The least time of three runs, and the peak memory of a fourth."""
    solve("hat:2")  # Loads the libraries.
    times = []
    for _ in range(3):
        started = time.perf_counter()
        solution = solve(instance)
        certificate = to_text(solution.certificate)
        times.append(time.perf_counter() - started)
    tracemalloc.start()
    to_text(solve(instance).certificate)
    peak = tracemalloc.get_traced_memory()[1]
    return {
        "seconds": min(times),
        "MiB": peak / 2**20,
        "states": solution.states,
        "certificate KiB": len(certificate) / 1024,
    }


if __name__ == "__main__":
    print(json.dumps(sizes_of(sys.argv[1])))
