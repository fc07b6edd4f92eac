"""What a full house comes to: one snapshot, and the verdict over many."""

from dataclasses import dataclass, fields
from enum import IntEnum

import numpy as np

from venueplanner.core.errors import InputError
from venueplanner.core.settings import Settings
from venueplanner.core.values import ArrayValue, Bools, Floats, Ints
from venueplanner.venue.model import AccessPoint, Venue

NO_AP = -1


class Reason(IntEnum):
    """Why a user falls short of the demand. `throughput.reasons` has the rules."""

    SIGNAL = 0
    ROOM = 1
    INTERFERENCE = 2
    SHARING = 3


@dataclass(frozen=True, eq=False)
class Users(ArrayValue):
    """Active users. Arrays are shaped (users,) for one snapshot, or (snapshots, users)."""

    seat: Ints
    orientation_rad: Floats
    ap: Ints  # NO_AP with no link, or no room
    signal_dbm: Floats  # from that AP; NaN with none
    sinr_db: Floats  # NaN with no AP
    phy_mbps: Floats
    mbps: Floats
    satisfied: Bools
    reason: Ints  # a Reason; it means nothing where the user is satisfied


@dataclass(frozen=True, eq=False)
class HouseSnapshot:
    """One moment of a full house."""

    venue: Venue
    settings: Settings
    aps: tuple[AccessPoint, ...]  # the venue's, each with the aim and channel that it used
    users: Users  # in the order of their seats


@dataclass(frozen=True, eq=False)
class SeatFigures(ArrayValue):
    """Means over the snapshots in which each seat was active; NaN where it never was."""

    samples: Ints  # the number of those snapshots: 0 for an empty seat
    mean_mbps: Floats
    satisfied: Floats  # the chance
    sinr_db: Floats  # over the snapshots in which it had an AP
    ap: Ints  # the one that served it most often, or NO_AP
    shortfall: Floats  # (seats, reasons): the chance of falling short for each Reason


@dataclass(frozen=True, eq=False)
class ApFigures(ArrayValue):
    """Means over the snapshots, for each AP."""

    clients: Floats
    load: Floats  # the share of its airtime that its clients' demand would take; over 1 is too much
    full: Floats  # the share of the snapshots in which it had no room left
    mean_mbps: Floats  # of a client; NaN if it never had one
    satisfied: Floats  # of its clients; NaN if it never had one


@dataclass(frozen=True, eq=False)
class Verdict(ArrayValue):
    """A full house, as means over snapshots. Shares are of the active users."""

    venue: Venue
    settings: Settings
    aps: tuple[AccessPoint, ...]  # the venue's, each with the aim and channel that it used
    snapshots: int
    users: int  # active in each snapshot
    satisfied: float
    satisfied_ci95: float  # half the width of its 95% interval
    mean_mbps: float
    p5_mbps: float  # one user in twenty gets no more than this
    outage: float  # the share that gets nothing
    shortfall: Floats  # the share that falls short for each Reason; they add up to 1 − satisfied
    seats: SeatFigures
    by_ap: ApFigures

    def __post_init__(self) -> None:
        super().__post_init__()
        sizes = ((self.seats, len(self.venue.seats)), (self.by_ap, len(self.aps)))
        if (
            any(len(getattr(part, f.name)) != size for part, size in sizes for f in fields(part))
            or self.shortfall.shape != (len(Reason),)
            or self.seats.shortfall.shape[1:] != (len(Reason),)
            or not ((self.seats.ap >= NO_AP) & (self.seats.ap < len(self.aps))).all()
        ):
            raise InputError("The verdict's figures do not match its seats and APs.")

    @property
    def met(self) -> bool:
        return self.satisfied >= self.settings.required_share

    @property
    def close(self) -> bool:
        """The required share lies inside the interval, so `met` could go either way."""
        return abs(self.satisfied - self.settings.required_share) < self.satisfied_ci95

    @property
    def seat_channels(self) -> Floats:
        """The channel of each seat's usual AP; NaN where it has none."""
        return np.array([*(ap.channel for ap in self.aps), np.nan], dtype=float)[self.seats.ap]
