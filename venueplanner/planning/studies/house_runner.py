"""Running a study of a full house."""

from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from venueplanner.capacity.audience import active_count
from venueplanner.capacity.channels import check_house, commissioned
from venueplanner.capacity.result import Reason
from venueplanner.capacity.verdict import house_snapshot
from venueplanner.core.errors import InputError
from venueplanner.core.progress import Progress, Step, silent
from venueplanner.core.settings import Settings
from venueplanner.planning.studies.collector import collect
from venueplanner.planning.studies.house_result import HouseStudy, HouseTrial
from venueplanner.planning.studies.plan import (
    HOUSE_SWEEPS,
    SWEEPS,
    USUAL_PLAN,
    StudyPlan,
    check_work,
    seed_of,
)
from venueplanner.planning.studies.workers import WORKERS
from venueplanner.venue.model import AccessPoint, Venue


def run_house_study(
    venue: Venue,
    settings: Settings = Settings(),
    plan: StudyPlan = USUAL_PLAN,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    checkpoint: str | Path | None = None,
    progress: Progress = silent,
) -> HouseStudy:
    """What `run_study` is to `allocate`, for `house_snapshot`. It takes the same options.

    APs that have no aim or channel of their own are given them afresh at each point.
    """
    WORKERS.checked(workers)
    _check(venue, settings, plan)
    cases = [plan.at(point, venue, settings) for point in range(plan.points)]
    for case in cases:
        check_house(*case)
    empty, layouts = HouseStudy(venue, settings, plan), []
    for point, case in enumerate(cases):
        step = Step("Choosing channels", point / plan.points, empty)
        layouts.append(commissioned(*case, partial(_repeat, progress, step)).aps)
    work = partial(run_house_trial, venue, settings, plan, tuple(layouts))
    return collect(empty, work, workers, scheduler, checkpoint, progress)


def with_designed_layouts(
    venue: Venue, settings: Settings, plan: StudyPlan, progress: Progress = silent
) -> StudyPlan:
    """`plan` with a layout designed for each number of APs, at the settings' own active share."""
    from venueplanner.planning.design.designer import design_layouts

    if plan.sweep != "aps":
        raise InputError("Layouts are designed only for a sweep over the number of APs.")
    _check(venue, settings, plan)
    return replace(plan, layouts=design_layouts(venue, settings, plan.values, progress=progress))


def run_house_trial(
    venue: Venue, settings: Settings, plan: StudyPlan,
    layouts: tuple[tuple[AccessPoint, ...], ...], task: tuple[int, int], progress: Progress,
) -> HouseTrial:  # fmt: skip
    """`task` is the run and the point, and `layouts` has each point's aimed and tuned APs."""
    run, point = task
    _, seeded = plan.at(point, venue, replace(settings, seed=seed_of(settings, run)))
    users = house_snapshot(replace(venue, aps=layouts[point]), seeded, progress).users
    short = np.bincount(users.reason[~users.satisfied], minlength=len(Reason))
    return HouseTrial(run, point, users.seat, users.mbps, users.satisfied, short / len(users.seat))


def _check(venue: Venue, settings: Settings, plan: StudyPlan) -> None:
    """All that does not depend on the APs."""
    if plan.methods or plan.sweep not in ("", *HOUSE_SWEEPS):
        swept = "The method" if plan.methods else SWEEPS[plan.sweep].label
        raise InputError(f"{swept} is swept in a study of allocations, and not of a full house.")
    study = HouseStudy(venue, settings, plan)
    shares = [study.setting("active_share", point) for point in range(plan.points)]
    users = sum(active_count(venue, replace(settings, active_share=share)) for share in shares)
    check_work(study.planned, plan.runs * users, "snapshots")


def _repeat(progress: Progress, step: Step, inner: Step) -> None:
    progress(step)
