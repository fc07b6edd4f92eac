"""The shadow of one body or obstacle on a device's circle, in closed form.

The ray from the device D to the AP A is (1 − t)·D + t·A. It is level with a solid for t in
[t0, t1], and is blocked if it is then inside the solid's outline. For a disc at one t, and for
crossing a straight edge at any t, that is a set of half-planes in the device's direction.
"""

import math
from typing import NamedTuple

from venueplanner.blockage.circle import Circle, angle_rad, block, cut
from venueplanner.core.compiled import part
from venueplanner.core.values import Floats

_ON_EDGE_M = 1e-7


class Link(NamedTuple):
    """One seat and one AP."""

    x_m: float  # the seat's centre
    y_m: float
    z_m: float  # the device's height
    cos: float  # of the AP's azimuth
    sin: float
    distance_m: float  # horizontal
    per_rise: float  # 1 / (the AP's height above the device)
    reach_m: float  # radius of the device's circle


@part
def local_m(link: Link, x_m: float, y_m: float) -> tuple[float, float]:
    east_m, north_m = x_m - link.x_m, y_m - link.y_m
    return east_m * link.cos + north_m * link.sin, north_m * link.cos - east_m * link.sin


@part
def level_span(link: Link, bottom_m: float, top_m: float) -> tuple[float, float]:
    """The t for which the ray is between two heights; empty unless t0 < t1."""
    a, b = (bottom_m - link.z_m) * link.per_rise, (top_m - link.z_m) * link.per_rise
    return max(min(a, b), 0.0), min(max(a, b), 1.0)


@part
def cut_cylinder(
    circle: Circle, link: Link, x_m: float, y_m: float, radius_m: float,
    t0: float, t1: float, cause: int,
) -> None:  # fmt: skip
    """The hull of two discs: the discs, and what lies behind the chord between the tangents."""
    cut_between_tangents(circle, link, x_m, y_m, radius_m, t0, t1, cause)
    for t in (t1, t0):
        if circle.counts[0] == 0:
            return
        ahead_m, reach_m = x_m - t * link.distance_m, (1 - t) * link.reach_m
        k = reach_m**2 - radius_m**2 + ahead_m**2 + y_m**2
        cut(circle, ((2 * reach_m * ahead_m, 2 * reach_m * y_m, k),), cause)


@part
def cut_between_tangents(
    circle: Circle, link: Link, x_m: float, y_m: float, radius_m: float,
    t0: float, t1: float, cause: int,
) -> None:  # fmt: skip
    x_m -= link.distance_m
    sin2 = radius_m**2 / (x_m**2 + y_m**2)
    if sin2 < 1:  # else the AP is over the disc, and there are no tangents
        along, across = 1 - sin2, math.sqrt(sin2 * (1 - sin2))
        right_m = (along * x_m + across * y_m, along * y_m - across * x_m)
        left_m = (along * x_m - across * y_m, along * y_m + across * x_m)
        _cut_behind_edge(circle, link, right_m, left_m, t0, t1, cause)


@part
def cut_prism(
    circle: Circle, link: Link, corners_m: Floats, t0: float, t1: float, cause: int
) -> None:
    """A ray meets a prism by crossing a side, or by being inside the outline from the start."""
    bx, by = local_m(link, corners_m[-1, 0], corners_m[-1, 1])
    bx -= link.distance_m
    for corner in range(len(corners_m)):
        ax, ay = bx, by
        bx, by = local_m(link, corners_m[corner, 0], corners_m[corner, 1])
        bx -= link.distance_m
        if min(ay, by) > link.reach_m or max(ay, by) < -link.reach_m:
            continue
        turn = ax * by - ay * bx
        end_on = abs(turn) <= _ON_EDGE_M * math.hypot(bx - ax, by - ay)
        for end in range(1 + end_on):
            right_m, left_m = ((ax, ay), (bx, by)) if turn > 0 else ((bx, by), (ax, ay))
            first, last = t0, t1
            if end_on:  # it casts no shadow, yet a hair at each end must part inside from outside
                x, y = (ax, ay) if end else (bx, by)
                right_m, left_m, first, last = (x, y), (x - 1e-10 * y, y + 1e-10 * x), -1e9, 1.0
            _cut_behind_edge(circle, link, right_m, left_m, first, last, cause)
    # No arc that is left crosses the outline, so its middle speaks for all of it.
    for arc in range(circle.counts[0] - 1, -1, -1):
        start, end = circle.clear[arc, 0], circle.clear[arc, 1]
        middle_rad = (angle_rad(start) + angle_rad(end)) / 2
        x = (1 - t0) * link.reach_m * math.cos(middle_rad) + t0 * link.distance_m
        y = (1 - t0) * link.reach_m * math.sin(middle_rad)
        east_m, north_m = x * link.cos - y * link.sin, x * link.sin + y * link.cos
        if is_inside(corners_m, link.x_m + east_m, link.y_m + north_m):
            block(circle, start, end, cause)


@part
def _cut_behind_edge(
    circle: Circle, link: Link, a_m: tuple[float, float], b_m: tuple[float, float],
    t0: float, t1: float, cause: int,
) -> None:  # fmt: skip
    """The ends are measured from the AP, and b is anticlockwise of a."""
    (ax, ay), (bx, by) = a_m, b_m
    reach_m, distance_m = link.reach_m, link.distance_m
    turn = ax * by - ay * bx
    nx, ny = by - ay, ax - bx
    near, far = 1 - t0, t1 - 1
    planes = (
        (-ay * reach_m, ax * reach_m, -ay * distance_m),
        (by * reach_m, -bx * reach_m, by * distance_m),
        (near * nx * reach_m, near * ny * reach_m, near * nx * distance_m + turn),
        (far * nx * reach_m, far * ny * reach_m, far * nx * distance_m - turn),
    )
    cut(circle, planes, cause)


@part
def is_inside(corners_m: Floats, x_m: float, y_m: float) -> bool:
    inside = False
    for corner in range(len(corners_m)):
        ax, ay = corners_m[corner - 1, 0], corners_m[corner - 1, 1]
        bx, by = corners_m[corner, 0], corners_m[corner, 1]
        if (ay > y_m) != (by > y_m) and x_m < ax + (y_m - ay) * (bx - ax) / (by - ay):
            inside = not inside
    return inside
