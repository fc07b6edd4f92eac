"""What an allocation method returns. Importing this loads no solver."""

from dataclasses import dataclass

import numpy as np

from venueplanner.core.settings import Settings
from venueplanner.core.values import ArrayValue, Bools, Floats, Ints, Texts
from venueplanner.radio.channel import Channel
from venueplanner.radio.schedule import Schedule
from venueplanner.venue.model import Venue


@dataclass(frozen=True, eq=False)
class Trace(ArrayValue):
    """The convergence of one stage. It is also the `partial` of that stage's progress."""

    stage: str
    step: Ints
    sum_rate: Floats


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

    @property
    def served(self) -> Bools:
        return self.ap >= 0

    @property
    def rounds(self) -> int:
        return int(self.round.max()) + 1

    @property
    def sum_rate(self) -> float:
        return float(self.rate.sum())

    @property
    def min_rate(self) -> float:
        """An unserved user counts as zero, here and in the other measures of fairness."""
        return float(self.rate.min())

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

    def is_current(self, venue: Venue, settings: Settings) -> bool:
        return self.settings == settings and self.venue == venue

    @property
    def has_los(self) -> Bools:
        """Whether each user's link to its own AP is clear. False when unserved."""
        ap = self.allocation.ap
        return self.channel.is_clear[np.arange(len(ap)), ap] & self.allocation.served

    @property
    def seat_ids(self) -> list[str | None]:
        return [self.venue.seats.id[seat] if seat >= 0 else None for seat in self.seat]

    @property
    def ap_names(self) -> list[str]:
        return [ap.name for ap in self.venue.aps] or [f"AP{n + 1}" for n in range(self.channel.aps)]
