"""Running many tasks in this process, in spawned processes or on a Dask cluster."""

import pickle
from collections import deque
from collections.abc import Callable, Iterable
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, wait
from contextlib import closing
from typing import Any, Protocol

from venueplanner.core.cores import usable_cores
from venueplanner.core.declared import Spec
from venueplanner.core.errors import Cancelled, InputError
from venueplanner.core.progress import Progress
from venueplanner.planning.studies.cluster import Cluster, WrongRelease
from venueplanner.planning.studies.packed import described
from venueplanner.planning.studies.processes import Processes

# 61 is the most processes that Windows can wait on.
WORKERS = Spec("Study", "Workers", "Processes to run in.", limits=(1, 61), automatic="All cores")
POLL_S = 0.05
MOST_FRUITLESS_STARTS = 3

Work = Callable[[Any, Progress], Any]


class Pool(Protocol):
    def submit(self, task: Any) -> Future: ...
    def size(self) -> int: ...
    def news(self) -> list[str]: ...  # asked often; it raises InputError when the pool is lost
    def close(self) -> None: ...


class Listener(Protocol):
    """Called on the caller's thread. Any of these may raise Cancelled."""

    def finished(self, task: Any, result: Any) -> None: ...
    def failed(self, task: Any, message: str) -> None: ...
    def note(self, text: str) -> None: ...
    def tick(self) -> None:
        """At least ten times a second."""


def all_cores() -> int:
    return int(min(usable_cores(), WORKERS.limits[1]))


def run_tasks(
    work: Work,
    tasks: Iterable[Any],
    listener: Listener,
    workers: int | None = None,
    scheduler: str | None = None,
) -> None:
    """Tell `listener` of `work(task, progress)` for every task. One worker is this process."""
    waiting = deque(tasks)
    workers = min(WORKERS.checked(workers) or all_cores(), len(waiting))
    if not waiting or (workers == 1 and not scheduler):
        return _run_here(work, waiting, listener)

    packed = pickle.dumps(work)
    suspects: set[Any] = set()
    fruitless = 0
    while waiting:
        pool = Cluster(packed, scheduler) if scheduler else Processes(packed, workers)
        with closing(pool):
            finished, lost = _run_pooled(pool, waiting, suspects, listener)
        fruitless = 0 if finished else fruitless + 1
        if fruitless == MOST_FRUITLESS_STARTS:
            raise InputError(
                "The worker processes keep dying. Try fewer workers. A script must start its "
                'study under `if __name__ == "__main__":`.'
            )
        # A task that was alone when a worker died for the second time is what kills them.
        for task in lost:
            if task in suspects:
                listener.failed(task, "Its worker process died twice.")
            else:
                suspects.add(task)
                waiting.appendleft(task)
        if lost:
            listener.note("A worker process died. The runs that it had in hand were started again.")
    return None


def _run_here(work: Work, tasks: Iterable[Any], listener: Listener) -> None:
    for task in tasks:
        try:
            result = work(task, lambda step: listener.tick())
        except Cancelled:
            raise
        except Exception as error:
            listener.failed(task, described(error))
        else:
            listener.finished(task, result)
        listener.tick()


def _run_pooled(
    pool: Pool, waiting: deque[Any], suspects: set[Any], listener: Listener
) -> tuple[int, list[Any]]:
    """Until no task is waiting, or the pool breaks. Return how many ended, and those lost."""
    running: dict[Future, Any] = {}
    finished = 0
    try:
        while waiting or running:
            while waiting and len(running) < 3 * pool.size():
                if running and not suspects.isdisjoint([waiting[0], *running.values()]):
                    break  # a suspect runs alone
                running[pool.submit(waiting[0])] = waiting[0]
                waiting.popleft()
            done = wait(running, POLL_S, FIRST_COMPLETED).done
            for text in pool.news():  # first, so that a lost scheduler is not blamed on its tasks
                listener.note(text)
            for future in done:
                error = (
                    Cancelled("dropped by the cluster")
                    if future.cancelled()
                    else future.exception()
                )
                if isinstance(error, BrokenExecutor):
                    raise error
                if isinstance(error, WrongRelease):
                    raise InputError(str(error))
                task, finished = running.pop(future), finished + 1
                if error is None:
                    listener.finished(task, future.result())
                else:
                    listener.failed(task, described(error))
            listener.tick()
    except BrokenExecutor:
        pass
    return finished, list(running.values())
