"""What an allocation method returns. Importing this loads no solver."""

from dataclasses import dataclass

from venueplanner.core.settings import Settings
from venueplanner.core.values import ArrayValue, Floats, Ints, Texts
from venueplanner.radio.channel import Channel
from venueplanner.venue.model import Venue


@dataclass(frozen=True, eq=False)
class Trace(ArrayValue):
    """The convergence of one stage. It is also the `partial` of that stage's progress."""

    stage: str
    step: Ints
    sum_rate: Floats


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
    power_w: Floats
    sinr: Floats
    rate: Floats
    feasible: bool
    problems: tuple[str, ...]  # who is unserved, and which constraint is at fault
    stage_sum_rates: tuple[float, ...]
    traces: tuple[Trace, ...]

    @property
    def sum_rate(self) -> float:
        return float(self.rate.sum())


@dataclass(frozen=True, eq=False)
class Run(ArrayValue):
    """An allocation with all that it was made from, so that it can never be misattributed."""

    venue: Venue
    settings: Settings
    seat: Ints  # each user's seat
    orientation_rad: Floats  # each user's ψ
    channel: Channel
    allocation: Allocation

    def is_current(self, venue: Venue, settings: Settings) -> bool:
        return self.settings == settings and self.venue == venue
