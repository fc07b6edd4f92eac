"""A picture of the shadows at device height.

On a rake no single plane holds all devices. So each point of the picture takes the device height
of the nearest seat, and every seat's circle crosses exactly the shadows that its arcs report.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from venueplanner.blockage.caster import Caster, scratch_for
from venueplanner.blockage.crowd import Crowd
from venueplanner.blockage.nearby import Triple, gather_bodies, gather_obstacles
from venueplanner.blockage.solids import Link, is_inside, level_span, local_m
from venueplanner.blockage.sweep import (
    Person,
    Scratch,
    link_of,
    search_margins_m,
    within_effective_distance,
)
from venueplanner.core.compiled import in_place, part
from venueplanner.core.values import Bools, Floats

Bytes = NDArray[np.uint8]

_PATCH_BEYOND_DEVICE_M = 0.5


@dataclass(frozen=True, eq=False)
class Shadows:
    """Images with north at the top; 0 is lit and 255 is in shadow."""

    of_bodies: Bytes
    of_obstacles: Bytes
    top_left_m: tuple[float, float]
    pixel_m: float


def shaded_box_m(caster: Caster) -> tuple[Floats, Floats]:
    """The lowest and highest corner of the area in which shadows are drawn."""
    low_m, high_m = caster.crowd.boxes_m[1, :, :2]
    reach_m = caster.person.reach_m + _PATCH_BEYOND_DEVICE_M if caster.person else 0.0
    return low_m - reach_m, high_m + reach_m


def cast_shadows(
    caster: Caster, ap_m: Triple, shown: Bools, top_left_m: tuple[float, float], pixel_m: float,
    shape: tuple[int, int],
) -> Shadows:  # fmt: skip
    """The shadows around the `shown` seats. Hidden seats still cast theirs."""
    shade = np.zeros((2, *shape), dtype=np.uint8)
    if caster.person is not None and len(shown):
        crowd, frame = caster.crowd, (float(top_left_m[0]), float(top_left_m[1]), float(pixel_m))
        patch = caster.person._replace(reach_m=caster.person.reach_m + _PATCH_BEYOND_DEVICE_M)
        owner, gap_m2 = np.full(shape, -1.0), np.full(shape, patch.reach_m**2)
        _claim(crowd, np.array(shown), frame, patch.reach_m, owner, gap_m2)
        _shade(crowd, ap_m, patch, frame, scratch_for(crowd), owner, shade)
    return Shadows(shade[0], shade[1], top_left_m, pixel_m)


@in_place
def _claim(
    crowd: Crowd, shown: Bools, frame: Triple, reach_m: float, owner: Floats, gap_m2: Floats
) -> None:
    for leaf, slot in np.ndindex(crowd.seat.shape):
        seat, (x_m, y_m, _) = crowd.seat[leaf, slot], crowd.xyz_m[leaf, slot]
        if seat < 0 or not shown[seat]:
            continue
        top, bottom, left, right = _window(frame, owner, x_m, y_m, x_m, y_m, reach_m)
        for row in range(top, bottom):
            for column in range(left, right):
                east_m, north_m = _centre_m(frame, row, column)
                here_m2 = (east_m - x_m) ** 2 + (north_m - y_m) ** 2
                if here_m2 < gap_m2[row, column]:
                    owner[row, column], gap_m2[row, column] = seat, here_m2


@in_place
def _shade(
    crowd: Crowd, ap_m: Triple, patch: Person, frame: Triple, scratch: Scratch, owner: Floats,
    shade: Bytes,
) -> None:  # fmt: skip
    below_m, above_m = search_margins_m(patch)
    lift_m, reach_m, near = patch.device_height_m, patch.reach_m, scratch.bodies
    for leaf in range(len(crowd.seat)):
        low_m, high_m = (
            crowd.boxes_m[len(crowd.seat) + leaf, 0],
            crowd.boxes_m[len(crowd.seat) + leaf, 1],
        )
        top, bottom, left, right = _window(
            frame, owner, low_m[0], low_m[1], high_m[0], high_m[1], reach_m
        )
        if top >= bottom or left >= right:
            continue
        bodies = gather_bodies(crowd, leaf, ap_m, below_m, above_m, lift_m, scratch.stack, near)
        obstacles = gather_obstacles(crowd, leaf, ap_m, reach_m, lift_m, scratch.obstacles)
        for slot in range(crowd.seat.shape[1]):
            seat, seat_m = crowd.seat[leaf, slot], crowd.xyz_m[leaf, slot]
            if seat < 0:
                continue
            link = link_of(seat_m, ap_m, patch)
            for axis in range(3):  # the seat's own body, which is there even if the seat is empty
                near[axis, bodies] = seat_m[axis]
            near[3, bodies] = seat
            casters = _list_casters(link, patch, seat, near, bodies + 1, scratch.circle.blocked)
            x_m, y_m = link.x_m, link.y_m
            top, bottom, left, right = _window(frame, owner, x_m, y_m, x_m, y_m, reach_m)
            for row in range(top, bottom):
                for column in range(left, right):
                    if owner[row, column] != seat:
                        continue
                    x_m, y_m = _centre_m(frame, row, column)
                    depth_m = _depth_m(link, patch, scratch.circle.blocked[: 2 * casters], x_m, y_m)
                    shade[0, row, column] = 255 * min(max(0.5 + depth_m / frame[2], 0.0), 1.0)
                    for obstacle in scratch.obstacles[:obstacles]:
                        if _is_behind(crowd, obstacle, link, ap_m, x_m, y_m):
                            shade[1, row, column] = 255


@part
def _list_casters(
    link: Link, patch: Person, seat: int, near: Floats, bodies: int, casters: Floats
) -> int:
    """Two rows for each body that can shade the patch: its local position, then its span of t."""
    count, margin_m = 0, patch.reach_m + patch.radius_m
    for body in range(bodies - 1, -1, -1):  # the seat's own first, since it shades the most
        x_m, y_m = local_m(link, near[0, body], near[1, body])
        top_m = near[2, body] + patch.height_m
        t0, t1 = level_span(link, near[2, body], top_m)
        if patch.centre_to_centre:
            t0, t1 = 0.0, 1.0
            if near[3, body] != seat:
                t0 = -1.0 if within_effective_distance(link, x_m, y_m, top_m) else 1.0
        if t0 < t1 and abs(y_m) < margin_m and -margin_m < x_m < t1 * link.distance_m + margin_m:
            casters[2 * count, 0], casters[2 * count, 1] = x_m, y_m
            casters[2 * count + 1, 0], casters[2 * count + 1, 1] = t0, t1
            count += 1
    return count


@part
def _depth_m(link: Link, patch: Person, casters: Floats, x_m: float, y_m: float) -> float:
    """How far the ray from this point cuts into a body; negative when it misses all."""
    x_m, y_m = local_m(link, x_m, y_m)
    ray_x_m, ray_y_m = link.distance_m - x_m, -y_m
    per_length2 = 1 / (ray_x_m**2 + ray_y_m**2 + 1e-18)
    least_m2 = math.inf
    for row in range(0, len(casters), 2):
        to_x_m, to_y_m = casters[row, 0] - x_m, casters[row, 1] - y_m
        t = (to_x_m * ray_x_m + to_y_m * ray_y_m) * per_length2
        t = min(max(t, casters[row + 1, 0]), casters[row + 1, 1])
        least_m2 = min(least_m2, (to_x_m - t * ray_x_m) ** 2 + (to_y_m - t * ray_y_m) ** 2)
        if least_m2 < (patch.radius_m / 2) ** 2:  # deep enough for any pixel to be fully dark
            break
    return patch.radius_m - math.sqrt(least_m2)


@part
def _is_behind(
    crowd: Crowd, obstacle: int, link: Link, ap_m: Triple, x_m: float, y_m: float
) -> bool:
    boxes_m, first = crowd.obstacle_boxes_m, crowd.first_corner
    t0, t1 = level_span(link, boxes_m[obstacle, 0, 2], boxes_m[obstacle, 1, 2])
    if t0 >= t1:
        return False
    corners_m = crowd.corners_m[first[obstacle] : first[obstacle + 1]]
    ray_x_m, ray_y_m = ap_m[0] - x_m, ap_m[1] - y_m
    for corner in range(len(corners_m)):
        ax, ay = corners_m[corner - 1, 0] - x_m, corners_m[corner - 1, 1] - y_m
        bx, by = corners_m[corner, 0] - x_m, corners_m[corner, 1] - y_m
        side_a, side_b = ray_x_m * ay - ray_y_m * ax, ray_x_m * by - ray_y_m * bx
        if (side_a > 0) != (side_b > 0) and t0 < (ax * by - ay * bx) / (
            side_b - side_a
        ) < t1 - 1e-9:
            return True
    return is_inside(corners_m, x_m + t0 * ray_x_m, y_m + t0 * ray_y_m)


@part
def _centre_m(frame: Triple, row: int, column: int) -> tuple[float, float]:
    return frame[0] + (column + 0.5) * frame[2], frame[1] - (row + 0.5) * frame[2]


@part
def _window(
    frame: Triple,
    image: Floats,
    x0_m: float,
    y0_m: float,
    x1_m: float,
    y1_m: float,
    margin_m: float,
) -> tuple[int, int, int, int]:
    """The rows and columns that a box and its margin cover."""
    left_m, top_m, pixel_m = frame
    return (
        max(int((top_m - y1_m - margin_m) / pixel_m), 0),
        min(int((top_m - y0_m + margin_m) / pixel_m) + 1, image.shape[0]),
        max(int((x0_m - margin_m - left_m) / pixel_m), 0),
        min(int((x1_m + margin_m - left_m) / pixel_m) + 1, image.shape[1]),
    )
