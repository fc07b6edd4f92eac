"""What each number of APs gives in sum rate, since more APs also bring more interference."""

from venueplanner.core.progress import Progress, silent
from venueplanner.core.settings import Settings
from venueplanner.planning.placement.goal import Placement
from venueplanner.planning.studies.plan import StudyPlan
from venueplanner.planning.studies.result import Study
from venueplanner.planning.studies.runner import run_study
from venueplanner.venue.model import Venue


def study_layouts(
    venue: Venue, settings: Settings, placement: Placement, runs: int, progress: Progress = silent
) -> Study:
    """Point i of the study is layout i of the placement's curve."""
    plan = StudyPlan(runs, sweep="aps", layouts=tuple(layout.aps for layout in placement.curve))
    return run_study(venue, settings, plan, progress=progress)
