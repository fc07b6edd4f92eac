"""What a study of allocations has found so far. Importing this loads no solver."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from venueplanner.core.values import ArrayValue, Bools, Floats, Ints
from venueplanner.planning.studies.base import BaseStudy
from venueplanner.planning.studies.estimate import Estimate, gain_percent, mean_of

# Columns of Trial.figures.
FIGURES = (
    *("sum_rate", "min_rate", "p5_rate", "jain_index"),
    *("geometric_mean_rate", "min_round_rate", "under_min_share"),  # NaN in a run made by 1.0.0
)


@dataclass(frozen=True, eq=False)
class Trial(ArrayValue):
    """One snapshot at one point of the sweep, by each method."""

    run: int
    point: int
    seat: Ints  # (users,)
    rate: Floats  # (methods, users)
    served: Bools  # (methods, users)
    figures: Floats  # (methods, FIGURES)

    @classmethod
    def from_lists(cls, run: int, point: int, *arrays: list) -> "Trial":
        seat, rate, served, figures = map(np.array, arrays)
        later = ((0, 0), (0, len(FIGURES) - figures.shape[1]))
        return cls(run, point, seat, rate, served, np.pad(figures, later, constant_values=np.nan))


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
    min_rate: float  # on the time average. This and the rest are means over the snapshots
    p5_rate: float
    jain_index: float
    geometric_mean_rate: float
    min_round_rate: float  # the lowest rate within a round
    under_min_share: float  # of the users: served, but under the minimum rate on the time average


@dataclass(frozen=True, eq=False)
class SeatRates(ArrayValue):
    """An entry for each seat of the venue; NaN where the seat was never active."""

    samples: Ints
    mean_rate: Floats
    outage: Floats


@dataclass(frozen=True)
class Study(BaseStudy):
    """Many allocations. `plan.methods` is never empty here."""

    trials: tuple[Trial, ...] = ()

    @cached_property
    def summaries(self) -> tuple[Summary, ...]:
        """By point, then by method."""
        return tuple(each for point in range(self.plan.points) for each in self._summarise(point))

    def summary(self, point: int = 0, method: str = "") -> Summary:
        """Here and below, no method means the first."""
        return self.summaries[point * len(self.plan.methods) + self._index(method)]

    def estimate(self, figure: str, point: int = 0, method: str = "") -> Estimate:
        """The mean of one of FIGURES over the snapshots, as served."""
        cell = self._index(method), FIGURES.index(figure)
        return _mean_of_known(np.array([trial.figures[cell] for trial in self._at[point]]))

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

    def _summarise(self, point: int) -> list[Summary]:
        trials, methods = self._at[point], self.plan.methods
        if not trials:
            unknown, nans = mean_of([]), [math.nan] * (1 + len(FIGURES))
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
                *(_mean_of_known(column).mean for column in figures[:, row, 1:].T),
            )
            for row, method in enumerate(methods)
        ]


def _mean_of_known(samples: Floats) -> Estimate:
    return mean_of(samples[~np.isnan(samples)])
