"""Running a study."""

import bisect
import time
from dataclasses import replace
from functools import partial
from pathlib import Path

from venueplanner.allocation.snapshot import check_venue
from venueplanner.core.errors import InputError
from venueplanner.core.progress import Progress, Step, silent
from venueplanner.core.settings import Settings
from venueplanner.planning.studies import checkpoint as checkpoints
from venueplanner.planning.studies.fingerprint import fingerprint
from venueplanner.planning.studies.plan import StudyPlan
from venueplanner.planning.studies.result import Failure, Study, Trial
from venueplanner.planning.studies.trial import run_trial
from venueplanner.planning.studies.workers import WORKERS, run_tasks
from venueplanner.venue.model import Venue

USUAL_PLAN = StudyPlan()
MAX_ALLOCATIONS = 200_000
MAX_RATES = 20_000_000  # users in all those allocations


def run_study(
    venue: Venue,
    settings: Settings = Settings(),
    plan: StudyPlan = USUAL_PLAN,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    checkpoint: str | Path | None = None,
    progress: Progress = silent,
) -> Study:
    """The result does not depend on the workers, or on how often the study was resumed.

    `workers` is all cores by default, and one worker is this process. `scheduler` is the address of
    a Dask scheduler to use instead. Finished runs are added to `checkpoint`, and those already in
    it are not run again. Every step's `partial` is the Study so far.
    """
    plan = replace(plan, methods=plan.methods or (settings.method,))
    WORKERS.checked(workers)
    _check(venue, settings, plan)
    collector = _Collector(Study(venue, settings, plan), checkpoint, progress)
    done = {_task(trial) for trial in collector.trials}
    tasks = [(run, point) for run in range(plan.runs) for point in range(plan.points)]
    collector.tick()
    work = partial(run_trial, venue, settings, plan)
    run_tasks(work, (task for task in tasks if task not in done), collector, workers, scheduler)
    return collector.study()


def _check(venue: Venue, settings: Settings, plan: StudyPlan) -> None:
    """Refuse at once what would fail in every run."""
    rates = plan.runs * sum(
        check_venue(*plan.at(point, venue, replace(settings, method=method)))
        for point in range(plan.points)
        for method in plan.methods
    )
    allocations = plan.runs * plan.points * len(plan.methods)
    if allocations > MAX_ALLOCATIONS or rates > MAX_RATES:
        raise InputError(
            f"The study has {allocations:,} allocations with {rates:,} users in all. The limits "
            f"are {MAX_ALLOCATIONS:,} and {MAX_RATES:,}. Use fewer runs, values or methods."
        )


def _task(result: Trial | Failure) -> tuple[int, int]:
    return result.run, result.point


class _Collector:
    """Puts results in order as they come, keeps them on disk, and reports the study so far."""

    def __init__(self, empty: Study, checkpoint: str | Path | None, progress: Progress) -> None:
        self._empty, self._progress = empty, progress
        self._path = None if checkpoint is None else Path(checkpoint)
        self.trials: list[Trial] = []
        self._failures: list[Failure] = []
        self._notes: list[str] = []
        self._latest: Study | None = None
        self._ends_s: list[float] = []
        if self._path:
            mark = fingerprint(empty.venue, empty.settings, empty.plan)
            kept = {_task(trial): trial for trial in checkpoints.resume(self._path, mark)}
            self.trials = [kept[task] for task in sorted(kept) if task[0] < empty.plan.runs]
        if self.trials:
            self.note(f"Resumed with {len(self.trials):,} of {empty.planned:,} snapshots done.")

    def finished(self, task: tuple[int, int], result: Trial) -> None:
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

    def study(self) -> Study:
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
