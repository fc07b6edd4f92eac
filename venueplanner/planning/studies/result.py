"""What a study has found, whether or not it has finished. Importing this loads no solver."""

import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from venueplanner.core.settings import Settings
from venueplanner.core.values import ArrayValue, Bools, Floats, Ints
from venueplanner.planning.studies.estimate import Estimate, gain_percent, mean_of
from venueplanner.planning.studies.plan import StudyPlan
from venueplanner.venue.model import Venue

# Columns of Trial.figures.
FIGURES = ("sum_rate", "min_rate", "p5_rate", "jain_index")


@dataclass(frozen=True, eq=False)
class Trial(ArrayValue):
    """One snapshot at one point of the sweep, by each method."""

    run: int
    point: int
    seat: Ints  # (users,)
    rate: Floats  # (methods, users)
    served: Bools  # (methods, users)
    figures: Floats  # (methods, FIGURES)


@dataclass(frozen=True)
class Failure:
    """A snapshot that gave no result. It is left out for every method, so they stay comparable."""

    run: int
    point: int
    message: str


@dataclass(frozen=True)
class Summary:
    """One method at one point. Figures are NaN until it has a run."""

    point: int
    method: str
    runs: int
    sum_rate: Estimate  # an infeasible snapshot counts as zero, as in the paper
    served_sum_rate: Estimate  # it counts with the users whom it does serve
    gain_percent: Estimate  # of the rate as served, over the plan's first method
    infeasible_share: float
    outage: float  # the share of users who are unserved
    min_rate: float  # these three are means over the snapshots
    p5_rate: float
    jain_index: float


@dataclass(frozen=True, eq=False)
class SeatRates(ArrayValue):
    """An entry for each seat of the venue; NaN where the seat was never active."""

    samples: Ints
    mean_rate: Floats
    outage: Floats


@dataclass(frozen=True)
class Study:
    """`plan.methods` is never empty here. It is also the `partial` of the study's progress."""

    venue: Venue
    settings: Settings
    plan: StudyPlan
    trials: tuple[Trial, ...] = ()  # by run, then by point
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

    @cached_property
    def summaries(self) -> tuple[Summary, ...]:
        """By point, then by method."""
        return tuple(each for point in range(self.plan.points) for each in self._summarise(point))

    def summary(self, point: int = 0, method: str = "") -> Summary:
        """Here and below, no method means the first."""
        return self.summaries[point * len(self.plan.methods) + self._index(method)]

    def rates(self, point: int = 0, method: str = "") -> Floats:
        """Every user's rate in every run."""
        row = self._index(method)
        return np.concatenate([np.empty(0), *(trial.rate[row] for trial in self._at[point])])

    def seat_rates(self, point: int = 0, method: str = "", below: float = 0.0) -> SeatRates:
        """Outage is how often an active user in the seat is unserved, or has less than `below`."""
        row, trials, seats = self._index(method), self._at[point], len(self.venue.seats)
        seat = np.concatenate([np.empty(0, int), *(trial.seat for trial in trials)])
        served = np.concatenate([np.empty(0, bool), *(trial.served[row] for trial in trials)])
        rate, samples = self.rates(point, method), np.bincount(seat, minlength=seats)
        count = np.where(samples > 0, samples, np.nan)
        out = ~served | (rate < below)
        return SeatRates(
            samples, np.bincount(seat, rate, seats) / count, np.bincount(seat, out, seats) / count
        )

    def _index(self, method: str) -> int:
        return self.plan.methods.index(method) if method else 0

    @cached_property
    def _at(self) -> list[list[Trial]]:
        by_point: list[list[Trial]] = [[] for _ in range(self.plan.points)]
        for trial in self.trials:
            by_point[trial.point].append(trial)
        return by_point

    def _summarise(self, point: int) -> list[Summary]:
        trials, methods = self._at[point], self.plan.methods
        if not trials:
            unknown, nans = mean_of([]), [math.nan] * 5
            return [Summary(point, name, 0, unknown, unknown, unknown, *nans) for name in methods]
        figures = np.array([trial.figures for trial in trials])
        served = np.array([trial.served for trial in trials])
        sum_rate, feasible = figures[:, :, 0], np.asarray(served.all(axis=2))
        return [
            Summary(
                point,
                method,
                len(trials),
                mean_of(sum_rate[:, row] * feasible[:, row]),
                mean_of(sum_rate[:, row]),
                gain_percent(sum_rate[:, row], sum_rate[:, 0]) if row else mean_of([]),
                float((~feasible[:, row]).mean()),
                float((~served[:, row]).mean()),
                *figures[:, row, 1:].mean(axis=0).tolist(),
            )
            for row, method in enumerate(methods)
        ]
