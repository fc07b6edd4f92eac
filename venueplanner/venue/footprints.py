"""Where an AP's aim, and the cone round it, come down among the devices."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from venueplanner.core.settings import Settings
from venueplanner.core.values import Floats
from venueplanner.venue.aims import Aim, Spot
from venueplanner.venue.model import Point, Venue
from venueplanner.venue.remembered import remembered_by_site
from venueplanner.venue.surface import surfaces_of

_RAYS, _STEPS = 32, 32  # round the cone, and along each ray


class Footprint(NamedTuple):
    spot_m: Floats  # (3,): where the aim lands; beyond the seats if it never does
    outline_m: Floats  # (rays, 3): where the panel is 3 dB down. It takes no account of blockage.


def footprint(venue: Venue, settings: Settings, at_m: Spot, aim: Aim) -> Footprint:
    return _footprint(venue, at_m, aim, settings.element_beamwidth_deg, settings.device_height_m)


def spot_at(
    venue: Venue, settings: Settings, at_m: Point, level: int | None, below_m: float
) -> Spot:
    """A point of the plan, at the height of the devices there.

    It is on the given level if that reaches there, and otherwise on the highest under `below_m`.
    """
    floors_m = surfaces_of(venue.seats).floors_m(*np.array(at_m)[:, None])[:, 0]
    if level is not None and level < len(floors_m) and np.isfinite(floors_m[level]):
        floor_m = floors_m[level]
    else:
        floor_m = floors_m[floors_m < below_m].max(initial=floors_m[0])
    return (*at_m, float(floor_m) + settings.device_height_m)


@remembered_by_site
def _footprint(
    venue: Venue, at_m: Spot, aim: Aim, beamwidth_deg: float, device_height_m: float
) -> Footprint:
    facing_rad, tilt_rad = map(math.radians, aim)
    east, north = math.cos(facing_rad), math.sin(facing_rad)
    level, down = math.cos(tilt_rad), math.sin(tilt_rad)
    ahead, up = (east * level, north * level, -down), (east * down, north * down, level)
    rays = _cone(beamwidth_deg) @ np.array([ahead, (-north, east, 0), up])
    lowered_m = np.subtract(at_m, (0, 0, device_height_m))  # so that rays land on the floor
    ends_m = at_m + _ranges_m(venue, lowered_m, rays)[:, None] * rays
    return Footprint(ends_m[0], ends_m[1:])


@lru_cache(maxsize=4)
def _cone(beamwidth_deg: float) -> Floats:
    """Unit rays along the panel's ahead, across and up: first the aim, and then the rim.

    The element's roll-off is 3 dB where φ² + θ² = (beamwidth / 2)². φ runs from the aim towards
    the level axis across the panel, and θ out of their plane.
    """
    rim = np.exp(2j * np.pi * np.arange(_RAYS) / _RAYS) * math.radians(min(beamwidth_deg, 178) / 2)
    phi, theta = np.append(0, rim.real), np.append(0, rim.imag)
    return np.c_[np.cos(theta) * np.cos(phi), np.cos(theta) * np.sin(phi), np.sin(theta)]


def _ranges_m(venue: Venue, from_m: Floats, rays: Floats) -> Floats:
    """How far each unit ray goes before it first passes down through a level's floor."""
    surfaces = surfaces_of(venue.seats)
    drop_m, farthest_m = from_m[2] - venue.seats.lowest_floor_m, surfaces.farthest_m(tuple(from_m))
    to_ground_m = (drop_m if drop_m > 0 else np.inf) / (-rays[:, 2]).clip(1e-9)
    longest_m = np.minimum(to_ground_m, math.hypot(farthest_m, drop_m))
    along_m = longest_m[:, None] * (np.arange(_STEPS + 1) / _STEPS)
    x_m, y_m, z_m = from_m[:, None, None] + rays.T[..., None] * along_m
    over_m = z_m - surfaces.floors_m(x_m, y_m)  # (levels, rays, steps + 1)
    before_m, after_m = over_m[..., :-1], over_m[..., 1:]
    lands = (before_m > 0) & (after_m <= 0)
    step = np.arange(_STEPS) + before_m / np.where(lands, before_m - after_m, 1)
    return longest_m * np.where(lands, step, _STEPS).min(axis=(0, 2)) / _STEPS
