"""What the placement panel has a worker do, including the slow imports."""

from dataclasses import replace

from venueplanner.core.progress import Progress, Step
from venueplanner.core.settings import Settings
from venueplanner.planning.design.goal import Design, DesignGoal
from venueplanner.planning.placement.goal import GainMap, Placement, PlacementGoal
from venueplanner.planning.studies.result import Study
from venueplanner.venue.model import AccessPoint, Venue
from venueplanner.workspace.proposal import Proposal

RATE_RUNS = 30

Aps = tuple[AccessPoint, ...]


def place(venue: Venue, settings: Settings, goal: PlacementGoal, progress: Progress) -> Placement:
    """Progress carries the APs so far, as that of a design does."""
    from venueplanner.planning.placement.planner import place_aps

    def report(step: Step) -> None:
        progress(replace(step, partial=step.partial and step.partial.aps))

    return place_aps(venue, settings, goal, report)


def design(venue: Venue, settings: Settings, goal: DesignGoal, progress: Progress) -> Design:
    from venueplanner.planning.design.designer import design_aps

    return design_aps(venue, settings, goal, progress)


def covered(venue: Venue, settings: Settings, aps: Aps, progress: Progress) -> Proposal:
    from venueplanner.blockage.coverage import coverage

    def report(step: Step) -> None:
        progress(replace(step, partial=None))

    return Proposal(aps, coverage=coverage(replace(venue, aps=aps), settings, report))


def judged(venue: Venue, settings: Settings, aps: Aps, progress: Progress) -> Proposal:
    """Progress carries the proposal as its verdict sharpens."""
    from venueplanner.capacity.verdict import full_house, sharp_seat_samples

    def report(step: Step) -> None:
        progress(replace(step, partial=step.partial and Proposal(aps, verdict=step.partial)))

    venue = replace(venue, aps=aps)
    verdict = full_house(venue, settings, report, seat_samples=sharp_seat_samples(venue))
    return Proposal(aps, verdict=verdict)


def gains(venue: Venue, settings: Settings, height_m: float | None, progress: Progress) -> GainMap:
    from venueplanner.planning.placement.planner import gain_map

    return gain_map(venue, settings, height_m, progress)


def rates(venue: Venue, settings: Settings, placement: Placement, progress: Progress) -> Study:
    from venueplanner.planning.placement.rates import study_layouts

    return study_layouts(venue, settings, placement, RATE_RUNS, progress)
