"""A vertical cut through the venue along one path, for the side view."""

import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from venueplanner.blockage.causes import FIRST_OBSTACLE, SELF
from venueplanner.core.settings import Settings
from venueplanner.core.values import Floats
from venueplanner.venue.model import Venue

_FLOOR_HALF_WIDTH_M = 0.6
_PAST_A_BEND_M = 0.25  # so that the wall that reflects a path shows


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
    """A path that bends in plan is straightened out."""

    path_m: Floats  # rows of (distance, height), from the device to the AP
    cuts: tuple[Cut, ...]
    floors_m: Floats  # rows of (distance, height), one for each seat beside the cut

    @property
    def length_m(self) -> float:
        """In plan."""
        return float(self.path_m[-1, 0])


def profile_m(points_m: Floats) -> Floats:
    """Rows of (distance in plan from the first point, height)."""
    steps_m = np.hypot(*np.diff(points_m[:, :2], axis=0).T)
    return np.column_stack([np.append(0, steps_m.cumsum()), points_m[:, 2]])


def section_along(
    venue: Venue, settings: Settings, seat: int, points_m: Floats, also: Collection[int] = ()
) -> Section:
    """`points_m` runs from the device to the AP, and the cut goes on past both ends.

    The bodies in the seats `also` are shown whole, even if the cut passes beside them.
    """
    path_m, cuts, floors_m = profile_m(points_m), list[Cut](), []
    for leg, (from_m, to_m) in enumerate(pairwise(points_m[:, :2])):
        start_m, end_m = path_m[leg : leg + 2, 0]
        low_m = start_m if leg else -math.inf
        high_m = end_m if leg + 2 < len(points_m) else math.inf
        angle_rad = math.atan2(to_m[1] - from_m[1], to_m[0] - from_m[0])
        cos, sin = math.cos(angle_rad), math.sin(angle_rad)
        axes = np.array([[cos, -sin], [sin, cos]])
        origin_m = from_m - start_m * axes[:, 0]
        along_m, across_m = ((venue.seats.xy_m - origin_m) @ axes).T
        across_m = np.where((low_m <= along_m) & (along_m < high_m), np.abs(across_m), math.inf)
        cuts += _bodies(venue, settings, seat, along_m, across_m, also)
        for cut in _obstacles(venue, origin_m, axes):
            near_m, far_m = max(cut.near_m, low_m), min(cut.far_m, high_m + _PAST_A_BEND_M)
            if far_m - near_m > 1e-3:
                cuts.append(replace(cut, near_m=near_m, far_m=far_m))
        beside = across_m < max(_FLOOR_HALF_WIDTH_M, settings.device_reach_m + 0.01)
        floors_m.append(np.column_stack([along_m[beside], venue.seats.z_m[beside]]))
    return Section(path_m, tuple(cuts), np.concatenate(floors_m))


def _bodies(
    venue: Venue, settings: Settings, seat: int, along_m: Floats, off_m: Floats,
    also: Collection[int],
) -> Iterator[Cut]:  # fmt: skip
    radius_m, floor_m = settings.body_radius_m, venue.seats.z_m
    whole = {other for other in also if off_m[other] < radius_m + 1}
    for other in sorted(whole.union(np.flatnonzero(off_m < radius_m).tolist())):
        if venue.seats.occupied[other] or other == seat:
            half_m = radius_m if other in whole else math.sqrt(radius_m**2 - off_m[other] ** 2)
            yield Cut(
                SELF if other == seat else other, along_m[other] - half_m, along_m[other] + half_m,
                floor_m[other], floor_m[other] + settings.body_height_m,
            )  # fmt: skip


def _obstacles(venue: Venue, origin_m: Floats, axes: Floats) -> Iterator[Cut]:
    for index, obstacle in enumerate(venue.obstacles):
        corners_m = (obstacle.outline_m - origin_m) @ axes
        if (left := corners_m[:, 1] > 0).all() or not left.any():
            continue
        before_m = np.roll(corners_m, 1, axis=0)
        crossing = left != (before_m[:, 1] > 0)
        (x0, y0), (x1, y1) = corners_m[crossing].T, before_m[crossing].T
        for near_m, far_m in np.sort(x0 + (x1 - x0) * y0 / (y0 - y1)).reshape(-1, 2).tolist():
            yield Cut(FIRST_OBSTACLE - index, near_m, far_m, obstacle.bottom_m, obstacle.top_m)
