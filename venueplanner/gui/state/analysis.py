"""The figures that follow every edit, worked out on a background lane."""

from dataclasses import dataclass, replace

from venueplanner.blockage.checks import burial
from venueplanner.blockage.coverage import Coverage, CoverageTracker
from venueplanner.blockage.explanation import Explanation, explain
from venueplanner.core.progress import Progress
from venueplanner.core.settings import Settings
from venueplanner.venue.model import AccessPoint, Venue
from venueplanner.venue.siting import buried_seats, misplacement

_EXPLAINED_APS = 16


@dataclass(frozen=True, eq=False)
class Analysis:
    coverage: Coverage
    seat: int | None  # the one that is explained
    explanations: dict[int, Explanation]  # by AP: the chosen one, and the seat's best
    problem: str  # an AP or a seat that is where none can be


class Analyst:
    """Holds the caches, so only one thread may use it at a time."""

    def __init__(self) -> None:
        self._tracker = CoverageTracker()
        self._last: Analysis | None = None
        self._problems: dict[AccessPoint, str] = {}

    def analyse(
        self, venue: Venue, settings: Settings, seat: int | None, ap: int, progress: Progress
    ) -> Analysis:
        last = self._last
        if last and (last.coverage.venue, last.coverage.settings) == (venue, settings):
            found, problem = last.coverage, last.problem
        else:
            found = self._tracker.update(venue, settings, progress)
            problem = self._first_problem(venue, settings)
        explanations = {}
        if seat is not None and venue.aps:
            best = sorted(range(len(venue.aps)), key=lambda each: -found.p_by_ap[each][seat])
            explanations = {
                each: explain(found, seat, each) for each in {ap, *best[:_EXPLAINED_APS]}
            }
        self._last = Analysis(found, seat, explanations, problem)
        return self._last

    def _first_problem(self, venue: Venue, settings: Settings) -> str:
        """Checks only the APs that have changed, unless something else has."""
        last = self._last.coverage if self._last else None
        same_room = last and (replace(last.venue, aps=venue.aps), last.settings) == (
            venue,
            settings,
        )
        known = self._problems if same_room else {}
        self._problems = {
            ap: known[ap] if ap in known else burial(venue, settings, ap) or misplacement(venue, ap)
            for ap in venue.aps
        }
        return next(filter(None, self._problems.values()), "") or buried_seats(venue)
