"""What placement is asked for, and what it answers."""

import math
from dataclasses import dataclass

import numpy as np

from venueplanner.core.declared import check_settings, setting
from venueplanner.core.errors import InputError
from venueplanner.core.values import Floats
from venueplanner.venue.limits import MAX_APS, MAX_LINKS
from venueplanner.venue.model import AccessPoint, Venue
from venueplanner.venue.outlines import encloses
from venueplanner.venue.rooms import MOUNT_GAP_M, ceilings_of

_HEADROOM_M = (3.0, 10.0)


@dataclass(frozen=True, kw_only=True)
class PlacementGoal:
    """A count or a target. APs go on the venue's mounts, or else on a ceiling over the seats."""

    # fmt: off
    count: int | None = setting(
        None, "Placement", "Number of APs", "In all, with the pinned ones.",
        limits=(1, MAX_APS), automatic="Not set")
    target: float | None = setting(
        None, "Placement", "Target coverage",
        "The mean chance of a line of sight to any AP, to reach with the fewest APs.",
        limits=(0.01, 1.0), automatic="Not set")
    height_m: float | None = setting(
        None, "Placement", "Ceiling height",
        "Without mounts. Automatic is that of the highest AP, or 3 to 10 m above the top row.",
        "m", (-1000.0, 10_000.0), automatic="Auto", flag="--height")
    favour: str = setting(
        "mean", "Placement", "Favour", "The mean of all seats, or the worst at some cost to it.",
        choices=("mean", "worst"))
    # fmt: on

    def __post_init__(self) -> None:
        check_settings(self)
        if (self.count is None) == (self.target is None):
            raise InputError("Give either a number of APs or a target coverage.")


@dataclass(frozen=True)
class Layout:
    aps: tuple[AccessPoint, ...]
    mean_p_any: float


@dataclass(frozen=True)
class Placement(Layout):
    """The chosen layout, and the best found for each count on the way."""

    curve: tuple[Layout, ...]
    shortfall: str = ""  # what can be reached, when the target cannot


@dataclass(frozen=True, eq=False)
class GainMap:
    """What one more AP would add to mean P(any AP), at each allowed position."""

    points_m: Floats  # (positions, 3)
    gain: Floats
    spacing_m: float


def most_aps(venue: Venue) -> int:
    """The most that a venue of this many seats can hold."""
    return min(MAX_APS, MAX_LINKS // max(len(venue.seats), 1))


def check_count(count: int, venue: Venue) -> None:
    """Refuse a number of APs that the venue cannot hold, or that leaves out a pinned one."""
    if (pinned := sum(ap.pinned for ap in venue.aps)) > count:
        raise InputError(f"{pinned} APs are pinned, which is more than {count}.")
    if count > (most := most_aps(venue)):
        raise InputError(f"A venue of {len(venue.seats):,} seats can hold {most} APs, not {count}.")


def usual_ceiling_m(venue: Venue) -> float:
    """That of the highest AP; or else over the highest floor by a fifth of the venue's length.

    If that is above a ceiling that spans most of the seats, it is just under that ceiling.
    """
    roofs_m = [
        ceiling.bottom_m
        for ceiling in (venue.obstacles[index] for index in ceilings_of(venue))
        if 2 * encloses(ceiling.outline_m, venue.seats.xy_m).sum() > len(venue.seats)
    ]
    height_m, roof_m = _open_air_height_m(venue), min(roofs_m, default=math.inf)
    return height_m if height_m <= roof_m else roof_m - MOUNT_GAP_M


def _open_air_height_m(venue: Venue) -> float:
    if venue.aps:
        return max(ap.z_m for ap in venue.aps)
    if not len(venue.seats):
        return _HEADROOM_M[0]
    headroom_m = np.clip(np.ptp(venue.seats.xy_m, axis=0).max() / 5, *_HEADROOM_M)
    return math.ceil(2 * (venue.seats.highest_floor_m + headroom_m)) / 2
