"""What a worker does in a study of allocations: one snapshot, by each method."""

from dataclasses import replace

import numpy as np

from venueplanner.allocation.result import Run
from venueplanner.allocation.run import compare_methods
from venueplanner.core.progress import Progress
from venueplanner.core.settings import Settings
from venueplanner.planning.studies.plan import StudyPlan, seed_of
from venueplanner.planning.studies.result import FIGURES, Trial
from venueplanner.venue.model import Venue


def run_trial(
    venue: Venue, settings: Settings, plan: StudyPlan, task: tuple[int, int], progress: Progress
) -> Trial:
    """`task` is the run and the point. The result depends on nothing but the arguments."""
    run, point = task
    venue, seeded = plan.at(point, venue, replace(settings, seed=seed_of(settings, run)))
    runs = compare_methods(venue, seeded, plan.methods, progress)
    results = [each.allocation for each in runs]
    return Trial(
        run,
        point,
        runs[0].seat,
        np.array([result.rate for result in results]),
        np.array([result.served for result in results]),
        np.array([[_figure(each, name) for name in FIGURES] for each in runs]),
    )


def _figure(run: Run, name: str) -> float:
    if name == "under_min_share":
        return float(run.under_min_on_average.mean())
    return getattr(run.allocation, name)
