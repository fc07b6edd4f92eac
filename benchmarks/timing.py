"""Timing and printing, shared by the benchmarks."""

import statistics
import time
from collections.abc import Callable


def median_s(work: Callable[[], object], repeats: int = 5) -> float:
    """After one untimed call, which compiles and fills caches."""
    work()
    times_s = []
    for _ in range(repeats):
        start_s = time.perf_counter()
        work()
        times_s.append(time.perf_counter() - start_s)
    return statistics.median(times_s)


def peak_memory_mb() -> float:
    import resource  # not on Windows

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
