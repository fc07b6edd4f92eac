"""What a study of a full house has found so far. Importing this loads no kernel."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from venueplanner.capacity.result import Reason
from venueplanner.core.values import ArrayValue, Bools, Floats, Ints
from venueplanner.planning.studies.base import BaseStudy
from venueplanner.planning.studies.estimate import Estimate, mean_of


@dataclass(frozen=True, eq=False)
class HouseTrial(ArrayValue):
    """One snapshot at one point of the sweep."""

    run: int
    point: int
    seat: Ints  # (users,), like the next two
    mbps: Floats
    satisfied: Bools
    shortfall: Floats  # the share of the users who fall short for each Reason

    @classmethod
    def from_lists(cls, run: int, point: int, *arrays: list) -> "HouseTrial":
        return cls(run, point, *map(np.array, arrays))


@dataclass(frozen=True)
class HouseSummary:
    """One point. Shares are of the active users, and figures are NaN until it has a run."""

    point: int
    runs: int
    users: int  # active in each snapshot
    satisfied: Estimate
    mean_mbps: Estimate
    p5_mbps: float  # one user in twenty gets no more than this
    outage: float  # the share that gets nothing
    shortfall: tuple[float, ...]  # the share that falls short for each Reason
    met: bool  # the satisfied share reaches the required one


@dataclass(frozen=True, eq=False)
class SeatThroughputs(ArrayValue):
    """An entry for each seat of the venue; NaN where the seat was never active."""

    samples: Ints
    mean_mbps: Floats
    satisfied: Floats  # the chance
    outage: Floats


@dataclass(frozen=True)
class HouseStudy(BaseStudy):
    """Many snapshots of a full house. `plan.varied(point)` says what each point is."""

    trials: tuple[HouseTrial, ...] = ()

    @cached_property
    def summaries(self) -> tuple[HouseSummary, ...]:
        return tuple(map(self._summarise, range(self.plan.points)))

    def throughputs_mbps(self, point: int = 0) -> Floats:
        """Every user's, in every run."""
        return np.concatenate([np.empty(0), *(trial.mbps for trial in self._at[point])])

    def seat_throughputs(self, point: int = 0) -> SeatThroughputs:
        trials, seats, mbps = self._at[point], len(self.venue.seats), self.throughputs_mbps(point)
        seat = np.concatenate([np.empty(0, int), *(trial.seat for trial in trials)])
        satisfied = np.concatenate([np.empty(0), *(trial.satisfied for trial in trials)])
        samples = np.bincount(seat, minlength=seats)
        count = np.where(samples > 0, samples, np.nan)
        means = (np.bincount(seat, each, seats) / count for each in (mbps, satisfied, mbps == 0))
        return SeatThroughputs(samples, *means)

    def _summarise(self, point: int) -> HouseSummary:
        trials, mbps = self._at[point], self.throughputs_mbps(point)
        if not trials:
            unknown, nan = mean_of([]), math.nan
            return HouseSummary(
                point, 0, 0, unknown, unknown, nan, nan, (nan,) * len(Reason), False
            )
        satisfied = mean_of([trial.satisfied.mean() for trial in trials])
        return HouseSummary(
            point,
            len(trials),
            len(trials[0].seat),
            satisfied,
            mean_of([trial.mbps.mean() for trial in trials]),
            float(np.percentile(mbps, 5)),
            float((mbps == 0).mean()),
            tuple(np.mean([trial.shortfall for trial in trials], axis=0).tolist()),
            satisfied.mean >= self.settings.required_share - 1e-12,  # the mean's rounding
        )
