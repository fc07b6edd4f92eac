"""How many processor cores this process may use."""

import os


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):  # which, unlike cpu_count, respects taskset
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


CORES = min(usable_cores(), 8)  # for the threads of one computation
