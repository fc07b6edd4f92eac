"""What the two kinds of study share: one of allocations, and one of a full house."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from venueplanner.core.settings import Settings
from venueplanner.planning.studies.plan import StudyPlan
from venueplanner.venue.model import Venue


@dataclass(frozen=True)
class Failure:
    """A snapshot that gave no result. It is left out for every method, so they stay comparable."""

    run: int
    point: int
    message: str


@dataclass(frozen=True)
class BaseStudy:
    """Whether or not it has finished: it is also the `partial` of its own progress."""

    venue: Venue
    settings: Settings
    plan: StudyPlan
    trials: tuple[Any, ...] = ()  # by run, then by point
    failures: tuple[Failure, ...] = ()
    notes: tuple[str, ...] = field(default=(), compare=False)  # resumed runs, lost workers
    seconds_left: float | None = field(default=None, compare=False)

    def is_current(self, venue: Venue, settings: Settings) -> bool:
        return self.settings == settings and self.venue == venue

    @property
    def planned(self) -> int:
        """The number of trials in the whole study."""
        return self.plan.runs * self.plan.points

    @property
    def is_complete(self) -> bool:
        return len(self.trials) == self.planned

    def setting(self, name: str, point: int) -> Any:
        """Its value at one point, whether or not it is swept."""
        return self.plan.varied(point).get(name, getattr(self.settings, name))

    @cached_property
    def _at(self) -> list[list[Any]]:
        """The trials of each point."""
        by_point: list[list[Any]] = [[] for _ in range(self.plan.points)]
        for trial in self.trials:
            by_point[trial.point].append(trial)
        return by_point
