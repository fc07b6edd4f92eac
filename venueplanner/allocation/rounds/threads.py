"""Allocating the rounds on threads, which the kernels leave free to run at once."""

import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

from venueplanner.core.cores import CORES
from venueplanner.core.errors import Cancelled
from venueplanner.core.progress import Progress, Step

THREADS = min(CORES, 4)  # each holds a round's tables
POLL_S = 0.05
PREVIEW_S = 0.25  # between previews at least
PREVIEW_SHARE = 0.1  # of one thread's time at most

Result = TypeVar("Result")


def run_rounds(
    jobs: Sequence[Callable[[Progress], Result]],
    progress: Progress,
    preview: Callable[[list[Result]], object] | None = None,
) -> list[Result]:
    """`progress` is called on this thread alone, and follows the first round that is not done.

    Once some are done, its `partial` is what `preview` has lately made of them.
    """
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

    results: list[Result] = []
    shown, shown_rounds, due_s = None, 0, 0.0
    pool = ThreadPoolExecutor(THREADS, "round")
    try:
        for number, future in enumerate([pool.submit(run, number) for number in range(len(jobs))]):
            while len(results) == number:
                if wait([future], POLL_S).done:
                    results.append(future.result())
                if preview and shown_rounds < len(results) < len(jobs) and time.monotonic() > due_s:
                    began_s = time.thread_time()
                    shown, shown_rounds = preview(results), len(results)
                    took_s = time.thread_time() - began_s
                    due_s = time.monotonic() + max(PREVIEW_S, took_s / PREVIEW_SHARE)
                step = latest[number]
                stage = f"{step.stage}, round {number + 1} of {len(jobs)}"
                progress(Step(stage, len(results) / len(jobs), shown or step.partial))
    finally:
        stop.set()
        pool.shutdown(cancel_futures=True)
    return results
