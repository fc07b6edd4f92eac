"""A vertical cut through the venue along one ray, for the side view."""

import math
from dataclasses import dataclass

import numpy as np

from venueplanner.blockage.causes import FIRST_OBSTACLE, SELF
from venueplanner.core.settings import Settings
from venueplanner.core.values import Floats
from venueplanner.venue.model import Venue

_FLOOR_HALF_WIDTH_M = 0.6


@dataclass(frozen=True)
class Cut:
    """A solid where the cut passes through it. Distances run from the device towards the AP."""

    cause: int
    near_m: float
    far_m: float
    bottom_m: float
    top_m: float


@dataclass(frozen=True, eq=False)
class Section:
    length_m: float  # horizontal, to the AP
    cuts: tuple[Cut, ...]
    floors_m: Floats  # rows of (distance, height), one for each seat beside the cut


def section_along(
    venue: Venue, settings: Settings, seat: int, device_m: Floats, ap: int
) -> Section:
    ray_m = np.subtract(venue.aps[ap].xyz_m[:2], device_m[:2])
    angle_rad = math.atan2(ray_m[1], ray_m[0])
    axes = np.array(
        [[math.cos(angle_rad), -math.sin(angle_rad)], [math.sin(angle_rad), math.cos(angle_rad)]]
    )
    along_m, across_m = ((venue.seats.xy_m - device_m[:2]) @ axes).T
    radius_m, floor_m = settings.body_radius_m, venue.seats.z_m
    cuts = []
    for other in np.flatnonzero(np.abs(across_m) < radius_m).tolist():
        if venue.seats.occupied[other] or other == seat:
            half_m = math.sqrt(radius_m**2 - across_m[other] ** 2)
            cuts.append(Cut(
                SELF if other == seat else other, along_m[other] - half_m, along_m[other] + half_m,
                floor_m[other], floor_m[other] + settings.body_height_m,
            ))  # fmt: skip
    for index, obstacle in enumerate(venue.obstacles):
        corners_m = (obstacle.outline_m - device_m[:2]) @ axes
        before_m = np.roll(corners_m, 1, axis=0)
        crossing = (corners_m[:, 1] > 0) != (before_m[:, 1] > 0)
        (x0, y0), (x1, y1) = corners_m[crossing].T, before_m[crossing].T
        for near_m, far_m in np.sort(x0 + (x1 - x0) * y0 / (y0 - y1)).reshape(-1, 2).tolist():
            cuts.append(
                Cut(FIRST_OBSTACLE - index, near_m, far_m, obstacle.bottom_m, obstacle.top_m)
            )
    beside = np.abs(across_m) < max(_FLOOR_HALF_WIDTH_M, abs(across_m[seat]) + 0.01)
    return Section(float(np.hypot(*ray_m)), tuple(cuts), np.c_[along_m[beside], floor_m[beside]])
