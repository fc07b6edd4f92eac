"""Which way each AP's panel points."""

import math
from collections.abc import Callable
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from venueplanner.venue.limits import MAX_APS
from venueplanner.venue.model import AccessPoint, Venue
from venueplanner.venue.remembered import remembered
from venueplanner.venue.seats import Seats

Spot = tuple[float, float, float]

_LAP_HEIGHT_M = 0.7  # where devices are, near enough for an aim


class Aim(NamedTuple):
    facing_deg: float  # anticlockwise from +x
    tilt_deg: float  # down from level: 90 looks straight down


def aim_at(from_m: Spot, spot_m: Spot) -> Aim:
    east_m, north_m, up_m = np.subtract(spot_m, from_m).tolist()
    return Aim(
        math.degrees(math.atan2(north_m, east_m)) % 360,
        math.degrees(math.atan2(-up_m, math.hypot(east_m, north_m))),
    )


def sensible_aim(venue: Venue, from_m: Spot) -> Aim:
    """The aim of an AP that has none of its own. It does not depend on the other APs."""
    if not len(venue.seats):
        return aim_at(from_m, venue.stage_m)
    return _aimer(venue.seats)(tuple(from_m))


@remembered
def _aimer(seats: Seats) -> Callable[[Spot], Aim]:
    """The plan asks for every AP's aim at every repaint."""
    return lru_cache(maxsize=4 * MAX_APS)(partial(_towards_seats, seats))


def _towards_seats(seats: Seats, from_m: Spot) -> Aim:
    """Along the mean direction to the seats, each weighted by 1/distance²."""
    rays_m = seats.xyz_m + np.subtract((0, 0, _LAP_HEIGHT_M), from_m)
    distance_m = np.sqrt(np.einsum("ij,ij->i", rays_m, rays_m)).clip(1.0)
    return aim_at((0, 0, 0), tuple(distance_m**-3 @ rays_m))


def aim_of(venue: Venue, ap: AccessPoint) -> Aim:
    """The AP's own facing and tilt, with sensible ones where it has none."""
    if ap.facing_deg is not None and ap.tilt_deg is not None:
        return Aim(ap.facing_deg, ap.tilt_deg)
    sensible = sensible_aim(venue, ap.xyz_m)
    return Aim(
        sensible.facing_deg if ap.facing_deg is None else ap.facing_deg,
        sensible.tilt_deg if ap.tilt_deg is None else ap.tilt_deg,
    )


def aims_of(venue: Venue) -> list[Aim]:
    return [aim_of(venue, ap) for ap in venue.aps]
