"""Running a study's trials, whatever its kind, and gathering them as they end."""

import bisect
import time
from dataclasses import replace
from pathlib import Path
from typing import Any, Generic, TypeVar

from venueplanner.core.progress import Progress, Step
from venueplanner.planning.studies import checkpoint as checkpoints
from venueplanner.planning.studies.base import Failure
from venueplanner.planning.studies.house_result import HouseStudy
from venueplanner.planning.studies.result import Study
from venueplanner.planning.studies.workers import Work, run_tasks

AnyStudy = TypeVar("AnyStudy", Study, HouseStudy)


def collect(
    empty: AnyStudy, work: Work, workers: int | None, scheduler: str | None,
    checkpoint: str | Path | None, progress: Progress,
) -> AnyStudy:  # fmt: skip
    """`empty` with the trial that `work` gives for each (run, point) that `checkpoint` lacks."""
    collector, plan = _Collector(empty, checkpoint, progress), empty.plan
    done = {_task(trial) for trial in collector.trials}
    tasks = ((run, point) for run in range(plan.runs) for point in range(plan.points))
    collector.tick()
    run_tasks(work, (task for task in tasks if task not in done), collector, workers, scheduler)
    return collector.study()


def _task(result: Any) -> tuple[int, int]:
    return result.run, result.point


class _Collector(Generic[AnyStudy]):
    """Puts results in order as they come, keeps them on disk, and reports the study so far."""

    def __init__(self, empty: AnyStudy, checkpoint: str | Path | None, progress: Progress) -> None:
        self._empty: AnyStudy = empty
        self._progress = progress
        self._path = None if checkpoint is None else Path(checkpoint)
        self.trials: list[Any] = []
        self._failures: list[Failure] = []
        self._notes: list[str] = []
        self._latest: AnyStudy | None = None
        self._ends_s: list[float] = []
        if self._path:
            kept = {_task(trial): trial for trial in checkpoints.resume(self._path, empty)}
            self.trials = [kept[task] for task in sorted(kept) if task[0] < empty.plan.runs]
        if self.trials:
            self.note(f"Resumed with {len(self.trials):,} of {empty.planned:,} snapshots done.")

    def finished(self, task: tuple[int, int], result: Any) -> None:
        bisect.insort(self.trials, result, key=_task)
        self._ends_s.append(time.monotonic())
        self._latest = None
        try:
            if self._path:
                checkpoints.append(self._path, result)
        except OSError as error:
            self.note(
                f"Cannot write {self._path}: {error.strerror}. Later runs are not kept in it."
            )
            self._path = None

    def failed(self, task: tuple[int, int], message: str) -> None:
        bisect.insort(self._failures, Failure(*task, message), key=_task)
        self._ends_s.append(time.monotonic())
        self._latest = None

    def note(self, text: str) -> None:
        self._notes.append(text)
        self._latest = None

    def tick(self) -> None:
        study = self.study()
        ended = len(study.trials) + len(study.failures)
        stage = f"{ended:,} of {study.planned:,} snapshots"
        if not ended:
            stage = "Starting the workers"
        elif study.seconds_left:
            stage += f", about {_duration(study.seconds_left)} left"
        self._progress(Step(stage, ended / study.planned, study))

    def study(self) -> AnyStudy:
        """The same object until something changes, so that a watcher can skip redrawing."""
        if self._latest is None:
            self._latest = replace(
                self._empty,
                trials=tuple(self.trials),
                failures=tuple(self._failures),
                notes=tuple(self._notes),
                seconds_left=self._seconds_left(),
            )
        return self._latest

    def _seconds_left(self) -> float | None:
        """Timed from the first result, so that starting the workers does not count."""
        left = self._empty.planned - len(self.trials) - len(self._failures)
        if len(self._ends_s) < 2:
            return None if left else 0.0
        return left * (self._ends_s[-1] - self._ends_s[0]) / (len(self._ends_s) - 1)


def _duration(seconds: float) -> str:
    if seconds < 90:
        return f"{max(seconds, 1):.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 5400 else f"{seconds / 3600:.1f} h"
