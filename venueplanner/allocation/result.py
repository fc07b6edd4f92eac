"""What an allocation method returns. Importing this loads no solver."""

from dataclasses import dataclass

import numpy as np

from venueplanner.allocation.objectives import PROPORTIONAL
from venueplanner.core.settings import Settings
from venueplanner.core.values import ArrayValue, Bools, Floats, Ints, Texts
from venueplanner.radio.channel import Channel
from venueplanner.radio.schedule import Schedule
from venueplanner.venue.model import Venue

TOLERANCE = 1e-9  # a constraint that is missed by less is met


@dataclass(frozen=True, eq=False)
class Trace(ArrayValue):
    """The convergence of one stage. It is also the `partial` of that stage's progress."""

    stage: str
    step: Ints
    sum_rate: Floats  # the value of `objective` at each step; the name is the project file's
    objective: str = "sum"


@dataclass(frozen=True, eq=False)
class Slot(ArrayValue):
    """What is on the air at one time. A NOMA round is one slot, and a TDMA round is two."""

    schedule: Schedule
    power_w: Floats  # in the order of schedule.users()
    share: float  # of all the time
    round: int = 0


@dataclass(frozen=True, eq=False)
class Allocation(ArrayValue):
    """Arrays have one entry a user. Rates are bit/s/Hz, averaged over time."""

    method: str
    ap: Ints  # -1 when unserved
    chain: Ints  # within the AP; -1 when unserved
    partner: Ints  # the other user on the chain, or -1
    role: Texts  # single, strong, weak or unserved
    round: Ints  # which round serves the user; 0 when there is only one
    antennas: Ints
    power_w: Floats  # averaged over the user's round
    sinr: Floats  # while the user is on
    rate: Floats
    sic_margin: Floats  # how much faster a pair's strong user could decode the weak one; else 0
    fault: Texts  # why the user is unserved; empty when served
    feasible: bool  # everyone is served
    problems: tuple[str, ...]  # who is unserved, and which constraint is at fault
    stage_sum_rates: tuple[float, ...]
    traces: tuple[Trace, ...]  # of the last round
    slots: tuple[Slot, ...]
    notes: tuple[str, ...] = ()  # what a solver could not do
    objective: str = "sum"

    @property
    def served(self) -> Bools:
        return self.ap >= 0

    @property
    def rounds(self) -> int:
        return int(self.round.max()) + 1

    @property
    def round_size(self) -> int:
        """The most users that one round serves."""
        return int(np.bincount(self.round[self.served]).max(initial=0))

    @property
    def pairs(self) -> int:
        return int(np.count_nonzero(self.role == "weak"))

    @property
    def round_rate(self) -> Floats:
        """Each user's rate within its own round, where the minimum rate is promised."""
        return self.rate * self.rounds

    @property
    def sum_rate(self) -> float:
        return float(self.rate.sum())

    @property
    def min_rate(self) -> float:
        """An unserved user counts as zero, here and in the other measures of fairness."""
        return float(self.rate.min())

    @property
    def min_round_rate(self) -> float:
        return float(self.round_rate.min())

    @property
    def geometric_mean_rate(self) -> float:
        return PROPORTIONAL.mean(self.rate)

    @property
    def p5_rate(self) -> float:
        return float(np.percentile(self.rate, 5))

    @property
    def jain_index(self) -> float:
        """1 when all rates are equal, 1/users when one user has everything, 0 with no rate."""
        squares = float(self.rate @ self.rate)
        return self.sum_rate**2 / (len(self.rate) * squares) if squares else 0.0


@dataclass(frozen=True, eq=False)
class Run(ArrayValue):
    """An allocation with all that it was made from, so that it can never be misattributed."""

    venue: Venue  # empty when the channel came from a file
    settings: Settings
    seat: Ints  # each user's seat; -1 when the channel came from a file
    orientation_rad: Floats  # each user's ψ
    channel: Channel
    allocation: Allocation
    # Whether each user can see its own AP. Kept for traced channels, whose path 0 does not tell.
    in_sight: Bools | None = None

    def is_current(self, venue: Venue, settings: Settings) -> bool:
        return self.settings == settings and self.venue == venue

    @property
    def propagation(self) -> str:
        """Where the channel came from: statistical, traced or file."""
        return self.settings.propagation if len(self.venue.seats) else "file"

    @property
    def under_min_on_average(self) -> Bools:
        """Who is served, yet waits so long between turns as to average under the minimum rate."""
        return self.allocation.served & (self.allocation.rate < self.settings.min_rate - TOLERANCE)

    @property
    def has_los(self) -> Bools:
        """Whether each user's link to its own AP is clear. False when unserved."""
        if self.in_sight is not None:
            return self.in_sight
        ap = self.allocation.ap
        return self.channel.is_clear[np.arange(len(ap)), ap] & self.allocation.served

    @property
    def seat_ids(self) -> list[str | None]:
        return [self.venue.seats.id[seat] if seat >= 0 else None for seat in self.seat]

    @property
    def ap_names(self) -> list[str]:
        return [ap.name for ap in self.venue.aps] or [f"AP{n + 1}" for n in range(self.channel.aps)]
