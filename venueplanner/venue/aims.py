"""Which way each AP's panel points."""

import math
from collections.abc import Callable
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from venueplanner.core.values import Floats
from venueplanner.venue.limits import MAX_APS
from venueplanner.venue.model import AccessPoint, Venue
from venueplanner.venue.remembered import remembered
from venueplanner.venue.seats import Seats

Spot = tuple[float, float, float]

LAP_HEIGHT_M = 0.7  # where devices are above the floor, near enough for aims and siting checks
_SHARES_SERVED = 1.5  # more than an even share, since neighbouring APs overlap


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
    """Towards the seats that an AP here would serve: the nearest, up to its share of them all.

    It takes the number of APs and not their places, so dragging one does not turn the others.
    """
    if not len(venue.seats):
        return aim_at(from_m, venue.stage_m)
    served = math.ceil(len(venue.seats) * min(_SHARES_SERVED / max(len(venue.aps), 1), 1))
    return _aimer(venue.seats)((from_m[0], from_m[1], from_m[2]), served)


@remembered
def _aimer(seats: Seats) -> Callable[[Spot, int], Aim]:
    """The plan asks for every AP's aim at every repaint."""
    devices_m = np.add(seats.xyz_m, (0, 0, LAP_HEIGHT_M)).T.copy()
    return lru_cache(maxsize=4 * MAX_APS)(partial(_towards_nearest, devices_m))


def _towards_nearest(devices_m: Floats, from_m: Spot, count: int) -> Aim:
    """Along the mean of the unit vectors to the nearest of `devices_m`, shaped (3, seats)."""
    rays_m = devices_m - np.reshape(from_m, (3, 1))
    distance_m = np.sqrt(np.einsum("ij,ij->j", rays_m, rays_m))
    # The slack keeps seats that are equally far together, so a symmetric hall gets an even aim.
    near = distance_m <= np.partition(distance_m, count - 1)[count - 1] + 1e-6
    return aim_at((0, 0, 0), tuple(np.einsum("ij,j->i", rays_m, near / distance_m.clip(0.1))))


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
