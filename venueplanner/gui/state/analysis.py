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


@dataclass(frozen=True, eq=False)
class Analysis:
    coverage: Coverage
    seat: int | None  # the one that is explained
    explanations: tuple[Explanation, ...]  # for each AP
    problem: str  # an AP that is buried, under the floor or outside the room


class Analyst:
    """Holds the caches, so only one thread may use it at a time."""

    def __init__(self) -> None:
        self._tracker = CoverageTracker()
        self._last: Analysis | None = None

    def analyse(
        self, venue: Venue, settings: Settings, seat: int | None, progress: Progress
    ) -> Analysis:
        last = self._last
        if last and (last.coverage.venue, last.coverage.settings) == (venue, settings):
            found, problem = last.coverage, last.problem
        else:
            found = self._tracker.update(venue, settings, progress)
            buried = (burial(venue, settings, ap) for ap in venue.aps)
            problem = next(filter(None, chain(buried, misplaced_aps(venue).values())), "")
        aps = range(len(venue.aps))
        explanations = () if seat is None else tuple(explain(found, seat, ap) for ap in aps)
        self._last = Analysis(found, seat, explanations, problem)
        return self._last
