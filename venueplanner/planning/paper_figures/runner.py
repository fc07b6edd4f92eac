"""Running the experiments, on the workers that studies use."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from venueplanner.allocation.snapshot import check_venue
from venueplanner.core.errors import InputError
from venueplanner.core.progress import Progress, Step, silent
from venueplanner.core.settings import Settings
from venueplanner.planning.paper_figures import result as named
from venueplanner.planning.paper_figures.measures import BY_FIGURE, Bench
from venueplanner.planning.paper_figures.result import Findings, Readings
from venueplanner.planning.placement.goal import PlacementGoal
from venueplanner.planning.placement.planner import place_aps
from venueplanner.planning.studies.plan import StudyPlan, seed_of
from venueplanner.planning.studies.workers import WORKERS, run_tasks
from venueplanner.venue.model import AccessPoint, Venue

Task = tuple[int, int]  # the run and the figure


def run_experiments(
    venue: Venue,
    settings: Settings = Settings(),
    runs: int = named.USUAL_RUNS,
    figures: Sequence[int] = named.FIGURES,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress = silent,
) -> Findings:
    """Each figure sets what it varies, and takes the rest from `settings`."""
    StudyPlan(runs)
    WORKERS.checked(workers)
    if len(venue.aps) < named.LARGE_CASE[1]:
        raise InputError(f"The experiments need a venue with {named.LARGE_CASE[1]} APs.")
    check_venue(*Bench(venue, settings, {}, silent).case(named.LARGE_CASE))
    figures = sorted(set(figures))
    layouts = _layouts(venue, settings, progress) if 10 in figures else {}
    tasks = [(run, figure) for run in range(runs) for figure in figures]
    log = _Log(len(tasks), progress)
    run_tasks(partial(_measure, venue, settings, layouts), tasks, log, workers, scheduler)
    samples = {}
    for figure in figures:
        if found := [log.results[task] for task in sorted(log.results) if task[1] == figure]:
            samples[figure] = {key: np.array([each[key] for each in found]) for key in found[0]}
    return Findings(runs, samples, tuple(sorted(log.failures)), tuple(log.notes))


def _layouts(
    venue: Venue, settings: Settings, progress: Progress
) -> dict[int, tuple[AccessPoint, ...]]:
    """Placed for the most line of sight, as the paper's are, at the height of the venue's own."""
    goal = PlacementGoal(count=max(named.AP_COUNTS), height_m=max(ap.z_m for ap in venue.aps))
    curve = place_aps(replace(venue, aps=()), settings, goal, progress).curve
    return {len(layout.aps): layout.aps for layout in curve}


def _measure(
    venue: Venue,
    settings: Settings,
    layouts: dict[int, tuple[AccessPoint, ...]],
    task: Task,
    progress: Progress,
) -> Readings:
    run, figure = task
    seeded = replace(settings, seed=seed_of(settings, run))
    return BY_FIGURE[figure](Bench(venue, seeded, layouts, progress))


class _Log:
    def __init__(self, planned: int, progress: Progress) -> None:
        self._planned, self._progress = planned, progress
        self.results: dict[Task, Readings] = {}
        self.failures: list[str] = []
        self.notes: list[str] = []

    def finished(self, task: Task, result: Readings) -> None:
        self.results[task] = result

    def failed(self, task: Task, message: str) -> None:
        self.failures.append(f"Run {task[0]} of Figure {task[1]} is left out: {message}")

    def note(self, text: str) -> None:
        self.notes.append(text)

    def tick(self) -> None:
        ended = len(self.results) + len(self.failures)
        self._progress(Step("Experiments", ended / self._planned))
