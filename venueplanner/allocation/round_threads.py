"""Allocating the rounds on threads, which the kernels leave free to run at once."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

from venueplanner.core.cores import CORES
from venueplanner.core.errors import Cancelled
from venueplanner.core.progress import Progress, Step

MOST_THREADS = 4  # each holds a round's tables
POLL_S = 0.05

Result = TypeVar("Result")


def run_rounds(jobs: Sequence[Callable[[Progress], Result]], progress: Progress) -> list[Result]:
    """`progress` is called on this thread alone, and follows the first round that is not done."""
    if len(jobs) <= 1:
        return [job(progress) for job in jobs]
    stop = threading.Event()
    latest = [Step("Starting", 0)] * len(jobs)

    def run(number: int) -> Result:
        def remember(step: Step) -> None:
            if stop.is_set():
                raise Cancelled
            latest[number] = step

        return jobs[number](remember)

    results = []
    pool = ThreadPoolExecutor(min(CORES, MOST_THREADS), "round")
    try:
        for number, future in enumerate([pool.submit(run, number) for number in range(len(jobs))]):
            done = False
            while not done:
                done = bool(wait([future], POLL_S).done)
                step = latest[number]
                stage = f"{step.stage}, round {number + 1} of {len(jobs)}"
                progress(Step(stage, (number + done) / len(jobs), step.partial))
            results.append(future.result())
    finally:
        stop.set()
        pool.shutdown(cancel_futures=True)
    return results
