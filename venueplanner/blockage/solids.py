"""The shadow of one body or obstacle on a device's circle, in closed form.

The ray from the device D to the AP A is (1 − t)·D + t·A. It is level with a solid for t in
[t0, t1], and is blocked if it is then inside the solid's outline. For a disc at one t, and for
crossing a straight edge at any t, that is a set of half-planes in the device's direction.
"""

import math
from typing import NamedTuple

from venueplanner.blockage.box_tree import Triple
from venueplanner.blockage.circle import Circle, angle_rad, block, cut
from venueplanner.blockage.person import Person
from venueplanner.core.compiled import part
from venueplanner.core.values import Floats

ON_FACE_M = 1e-7  # an AP as near as this to a face is on it


class Link(NamedTuple):
    """One seat and one AP. In its frame the seat's centre is the origin, and the AP is along +x."""

    x_m: float  # the seat's centre
    y_m: float
    z_m: float  # the device's height
    cos: float  # of the AP's azimuth
    sin: float
    distance_m: float  # horizontal
    per_rise: float  # 1 / (the AP's height above the device)
    reach_m: float  # radius of the device's circle


Point = tuple[float, float]


class Span(NamedTuple):
    """The shares of the way from the device to the AP between which a solid can block."""

    t0: float
    t1: float


@part
def link_of(seat_m: Floats, ap_m: Triple, person: Person) -> Link:
    east_m, north_m = ap_m[0] - seat_m[0], ap_m[1] - seat_m[1]
    distance_m = math.sqrt(east_m**2 + north_m**2)
    cos, sin = (east_m / distance_m, north_m / distance_m) if distance_m > 1e-12 else (1.0, 0.0)
    device_m = seat_m[2] + person.device_height_m
    per_rise = 1 / ((ap_m[2] - device_m) or 1e-12)
    return Link(seat_m[0], seat_m[1], device_m, cos, sin, distance_m, per_rise, person.reach_m)


@part
def local_m(link: Link, x_m: float, y_m: float) -> Point:
    """A point of the venue in the link's frame."""
    east_m, north_m = x_m - link.x_m, y_m - link.y_m
    return east_m * link.cos + north_m * link.sin, north_m * link.cos - east_m * link.sin


@part
def level_span(link: Link, bottom_m: float, top_m: float) -> Span:
    """The t for which the ray is between two heights; empty unless t0 < t1."""
    a, b = (bottom_m - link.z_m) * link.per_rise, (top_m - link.z_m) * link.per_rise
    return Span(max(min(a, b), 0.0), min(max(a, b), 1.0))


@part
def cut_cylinder(
    circle: Circle, link: Link, centre_m: Point, radius_m: float, span: Span, cause: int
) -> None:
    """The hull of two discs: the discs, and what lies behind the chord between the tangents.

    With the device at reach·u, the ray at t is at s·u + t·A for s = (1 − t)·reach. That is within
    the radius r of the centre C when 2·s·u·(C − t·A) > s² − r² + |C − t·A|², a half-plane in u.
    """
    cut_between_tangents(circle, link, centre_m, radius_m, span, cause)
    x_m, y_m = centre_m
    for t in (span.t1, span.t0):
        if circle.counts.clear == 0:
            return
        ahead_m, reach_m = x_m - t * link.distance_m, (1 - t) * link.reach_m
        k = reach_m**2 - radius_m**2 + ahead_m**2 + y_m**2
        cut(circle, ((2 * reach_m * ahead_m, 2 * reach_m * y_m, k),), cause)


@part
def cut_between_tangents(
    circle: Circle, link: Link, centre_m: Point, radius_m: float, span: Span, cause: int
) -> None:
    """Block the rays that cross the chord between the points where the AP's tangents touch a disc.

    From the AP, those are the centre turned by ±α and scaled by cos α, with sin α = r / |centre|.
    """
    x_m, y_m = centre_m[0] - link.distance_m, centre_m[1]
    sin2 = radius_m**2 / (x_m**2 + y_m**2)
    if sin2 < 1:  # else the AP is over the disc, and there are no tangents
        along, across = 1 - sin2, math.sqrt(sin2 * (1 - sin2))
        right_m = (along * x_m + across * y_m, along * y_m - across * x_m)
        left_m = (along * x_m - across * y_m, along * y_m + across * x_m)
        _cut_behind_edge(circle, link, right_m, left_m, span, cause)


@part
def cut_prism(circle: Circle, link: Link, corners_m: Floats, span: Span, cause: int) -> None:
    """A ray meets a prism by crossing a side, or by being inside the outline from the start.

    So the outline may be concave, or cross itself. `corners_m` is in the venue's frame.
    """
    t0, t1 = span
    bx, by = local_m(link, corners_m[-1, 0], corners_m[-1, 1])
    bx -= link.distance_m
    for corner in range(len(corners_m)):
        ax, ay = bx, by
        bx, by = local_m(link, corners_m[corner, 0], corners_m[corner, 1])
        bx -= link.distance_m
        if min(ay, by) > link.reach_m or max(ay, by) < -link.reach_m:
            continue
        turn = ax * by - ay * bx
        end_on = abs(turn) <= ON_FACE_M * math.hypot(bx - ax, by - ay)
        for end in range(1 + end_on):
            right_m, left_m = ((ax, ay), (bx, by)) if turn > 0 else ((bx, by), (ax, ay))
            first, last = t0, t1
            if end_on:  # it casts no shadow, yet a hair at each end must part inside from outside
                x, y = (ax, ay) if end else (bx, by)
                right_m, left_m, first, last = (x, y), (x - 1e-10 * y, y + 1e-10 * x), -1e9, 1.0
            _cut_behind_edge(circle, link, right_m, left_m, Span(first, last), cause)
    # No arc that is left crosses the outline, so its middle speaks for all of it.
    for arc in range(circle.counts.clear - 1, -1, -1):
        start, end = circle.clear[arc, 0], circle.clear[arc, 1]
        middle_rad = (angle_rad(start) + angle_rad(end)) / 2
        x = (1 - t0) * link.reach_m * math.cos(middle_rad) + t0 * link.distance_m
        y = (1 - t0) * link.reach_m * math.sin(middle_rad)
        east_m, north_m = x * link.cos - y * link.sin, x * link.sin + y * link.cos
        if is_inside(corners_m, link.x_m + east_m, link.y_m + north_m):
            block(circle, start, end, cause)


@part
def _cut_behind_edge(
    circle: Circle, link: Link, a_m: Point, b_m: Point, span: Span, cause: int
) -> None:
    """Block the rays that cross the edge from a to b, in plan, at a t within the span.

    Points are measured from the AP, and b is anticlockwise of a. The device is at
    D = reach·u − (distance, 0) for its unit direction u, and its ray at t is at (1 − t)·D. The
    edge's line is n·p = a × b, where n = (b_y − a_y, a_x − b_x) points away from the AP. The shadow
    is a trapezium, with one half-plane in u for each of its sides:

        a × D > 0                 D is to the left of the line from the AP through a,
        D × b > 0                 and to the right of the one through b;
        (1 − t0)·n·D > a × b      at t0 the ray is still behind the edge,
        (1 − t1)·n·D < a × b      and by t1 it has passed it.
    """
    (ax, ay), (bx, by) = a_m, b_m
    reach_m, distance_m = link.reach_m, link.distance_m
    turn = ax * by - ay * bx
    nx, ny = by - ay, ax - bx
    near, far = 1 - span.t0, span.t1 - 1
    planes = (
        (-ay * reach_m, ax * reach_m, -ay * distance_m),
        (by * reach_m, -bx * reach_m, by * distance_m),
        (near * nx * reach_m, near * ny * reach_m, near * nx * distance_m + turn),
        (far * nx * reach_m, far * ny * reach_m, far * nx * distance_m - turn),
    )
    cut(circle, planes, cause)


@part
def is_inside(corners_m: Floats, x_m: float, y_m: float) -> bool:
    """Whether a line due east from the point crosses the outline an odd number of times."""
    inside = False
    for corner in range(len(corners_m)):
        ax, ay = corners_m[corner - 1, 0], corners_m[corner - 1, 1]
        bx, by = corners_m[corner, 0], corners_m[corner, 1]
        if (ay > y_m) != (by > y_m) and x_m < ax + (y_m - ay) * (bx - ax) / (by - ay):
            inside = not inside
    return inside
