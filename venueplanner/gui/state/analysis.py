"""The figures that follow every edit, worked out on a background lane."""

from dataclasses import dataclass
from itertools import chain

from venueplanner.blockage.checks import burial
from venueplanner.blockage.coverage import Coverage, CoverageTracker
from venueplanner.blockage.explanation import Explanation, explain
from venueplanner.core.progress import Progress
from venueplanner.core.settings import Settings
from venueplanner.venue.model import Venue
from venueplanner.venue.siting import misplaced_aps

_EXPLAINED_APS = 16


@dataclass(frozen=True, eq=False)
class Analysis:
    coverage: Coverage
    seat: int | None  # the one that is explained
    explanations: dict[int, Explanation]  # by AP: the chosen one, and the seat's best
    problem: str  # an AP that is buried, under the floor or outside the room


class Analyst:
    """Holds the caches, so only one thread may use it at a time."""

    def __init__(self) -> None:
        self._tracker = CoverageTracker()
        self._last: Analysis | None = None

    def analyse(
        self, venue: Venue, settings: Settings, seat: int | None, ap: int, progress: Progress
    ) -> Analysis:
        last = self._last
        if last and (last.coverage.venue, last.coverage.settings) == (venue, settings):
            found, problem = last.coverage, last.problem
        else:
            found = self._tracker.update(venue, settings, progress)
            buried = (burial(venue, settings, each) for each in venue.aps)
            problem = next(filter(None, chain(buried, misplaced_aps(venue).values())), "")
        explanations = {}
        if seat is not None and venue.aps:
            best = sorted(range(len(venue.aps)), key=lambda each: -found.p_by_ap[each][seat])
            explanations = {
                each: explain(found, seat, each) for each in {ap, *best[:_EXPLAINED_APS]}
            }
        self._last = Analysis(found, seat, explanations, problem)
        return self._last
