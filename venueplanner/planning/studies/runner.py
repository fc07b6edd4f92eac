"""Running a study of allocations."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from venueplanner.allocation.snapshot import check_venue
from venueplanner.core.errors import InputError
from venueplanner.core.progress import Progress, silent
from venueplanner.core.settings import Settings
from venueplanner.planning.studies.collector import collect
from venueplanner.planning.studies.plan import (
    ALLOCATION_SWEEPS,
    SWEEPS,
    USUAL_PLAN,
    StudyPlan,
    check_work,
)
from venueplanner.planning.studies.result import Study
from venueplanner.planning.studies.trial import run_trial
from venueplanner.planning.studies.workers import WORKERS
from venueplanner.venue.model import Venue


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
    work = partial(run_trial, venue, settings, plan)
    return collect(Study(venue, settings, plan), work, workers, scheduler, checkpoint, progress)


def _check(venue: Venue, settings: Settings, plan: StudyPlan) -> None:
    """Refuse at once what would fail in every run."""
    if plan.active_shares or plan.sweep not in ("", *ALLOCATION_SWEEPS):
        swept = "Active share" if plan.active_shares else SWEEPS[plan.sweep].label
        raise InputError(f"{swept} is swept in a study of a full house, and not of allocations.")
    rates = plan.runs * sum(
        check_venue(*plan.at(point, venue, replace(settings, method=method)))
        for point in range(plan.points)
        for method in plan.methods
    )
    check_work(plan.runs * plan.points * len(plan.methods), rates, "allocations")
