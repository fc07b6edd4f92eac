"""The figures that follow every edit, worked out on a background lane."""

from dataclasses import dataclass

from venueplanner.blockage.checks import burial
from venueplanner.blockage.coverage import Coverage, CoverageTracker
from venueplanner.blockage.explanation import Explanation, explain
from venueplanner.core.progress import Progress
from venueplanner.core.settings import Settings
from venueplanner.propagation.link_budget import LinkBudget, link_budget
from venueplanner.venue.model import Venue


@dataclass(frozen=True, eq=False)
class Analysis:
    coverage: Coverage
    budget: LinkBudget | None  # only while a map needs it
    seat: int | None  # the one that is explained
    explanations: tuple[Explanation, ...]  # for each AP
    problem: str  # an AP that is buried


class Analyst:
    """Holds the caches, so only one thread may use it at a time."""

    def __init__(self) -> None:
        self._tracker = CoverageTracker()
        self._last: Analysis | None = None

    def analyse(
        self, venue: Venue, settings: Settings, seat: int | None, budgeted: bool, progress: Progress
    ) -> Analysis:
        last = self._last
        if last and (last.coverage.venue, last.coverage.settings) == (venue, settings):
            found, budget, problem = last.coverage, last.budget, last.problem
        else:
            found, budget = self._tracker.update(venue, settings, progress), None
            problem = next(filter(None, (burial(venue, settings, ap) for ap in venue.aps)), "")
        if budgeted and budget is None:
            budget = link_budget(found)
        aps = range(len(venue.aps))
        explanations = () if seat is None else tuple(explain(found, seat, ap) for ap in aps)
        self._last = Analysis(found, budget, seat, explanations, problem)
        return self._last
