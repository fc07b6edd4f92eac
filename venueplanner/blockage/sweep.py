"""The kernel that finds the blockage set of every seat for one AP."""

import math
from typing import NamedTuple

from venueplanner.blockage.causes import CLEAR, FIRST_OBSTACLE, SELF
from venueplanner.blockage.circle import Circle, angle_rad, cut
from venueplanner.blockage.crowd import Crowd
from venueplanner.blockage.nearby import Triple, gather_bodies, gather_obstacles
from venueplanner.blockage.solids import (
    Link,
    cut_between_tangents,
    cut_cylinder,
    cut_prism,
    level_span,
    local_m,
)
from venueplanner.core.compiled import in_place, part
from venueplanner.core.values import Bools, Floats, Ints

_SLIVER_RAD = 1e-6  # narrower arcs and gaps are rounding


class Person(NamedTuple):
    radius_m: float
    height_m: float
    device_height_m: float
    reach_m: float
    centre_to_centre: bool  # the paper's test for neighbours


class Scratch(NamedTuple):
    circle: Circle
    stack: Ints
    bodies: Floats  # (4, seats + 1)
    obstacles: Ints
    close: Ints  # columns of `bodies` beside this seat's ray
    gap_m2: Floats


@in_place
def sweep(
    crowd: Crowd, leaves: Ints, wanted: Bools, ap_m: Triple, person: Person, explain: bool,
    scratch: Scratch, spans: Ints, arcs: Floats, used: int,
) -> int:  # fmt: skip
    """Write each wanted seat's arcs to `arcs` from row `used` on, and its rows to `spans`.

    Rows are (from, to, cause); blocked arcs are written only to `explain`.
    Returns the next free row, or -1 when `arcs` is too short.
    """
    below_m, above_m = search_margins_m(person)
    lift_m, circle = person.device_height_m, scratch.circle
    for leaf in leaves:
        bodies = gather_bodies(
            crowd, leaf, ap_m, below_m, above_m, lift_m, scratch.stack, scratch.bodies
        )
        obstacles = gather_obstacles(crowd, leaf, ap_m, person.reach_m, lift_m, scratch.obstacles)
        for slot in range(crowd.seat.shape[1]):
            seat = crowd.seat[leaf, slot]
            if seat < 0 or not wanted[seat]:
                continue
            link = link_of(crowd.xyz_m[leaf, slot], ap_m, person)
            circle.clear[0, 0], circle.clear[0, 1] = -2.0, 2.0
            circle.counts[0], circle.counts[1] = 1, 0 if explain else -1
            _cut_self(circle, link, person)
            for obstacle in scratch.obstacles[:obstacles]:
                _cut_obstacle(circle, link, crowd, obstacle)
            _cut_neighbours(scratch, link, person, seat, bodies, above_m[0])
            if used + 2 * (circle.counts[0] + max(circle.counts[1], 0)) > len(arcs):
                return -1
            spans[seat, 0] = used
            used += _write(circle, link, arcs[used:])
            spans[seat, 1] = used
    return used


@part
def search_margins_m(person: Person) -> tuple[Triple, Triple]:
    """How far below and above its seat, on each axis, a body can matter to a seat's own ray."""
    margin_m, depth_m = person.radius_m + person.reach_m, 0.0
    if person.centre_to_centre:  # it counts bodies that the ray passes beside or beneath
        margin_m, depth_m = 2 * (margin_m + person.reach_m), math.inf
    return (margin_m, margin_m, depth_m), (margin_m, margin_m, person.height_m)


@part
def link_of(seat_m: Floats, ap_m: Triple, person: Person) -> Link:
    east_m, north_m = ap_m[0] - seat_m[0], ap_m[1] - seat_m[1]
    distance_m = math.sqrt(east_m**2 + north_m**2)
    cos, sin = (east_m / distance_m, north_m / distance_m) if distance_m > 1e-12 else (1.0, 0.0)
    device_m = seat_m[2] + person.device_height_m
    per_rise = 1 / ((ap_m[2] - device_m) or 1e-12)
    return Link(seat_m[0], seat_m[1], device_m, cos, sin, distance_m, per_rise, person.reach_m)


@part
def _cut_self(circle: Circle, link: Link, person: Person) -> None:
    floor_m = link.z_m - person.device_height_m
    t0, t1 = level_span(link, floor_m, floor_m + person.height_m)
    if person.centre_to_centre:
        t0, t1 = 0.0, 1.0
    if t0 >= t1:
        return
    if t0 == 0 and person.reach_m == person.radius_m:  # blocked whenever the ray heads inward
        cut(circle, ((-link.distance_m, 0.0, -person.radius_m),), SELF)
    else:
        cut_cylinder(circle, link, 0.0, 0.0, person.radius_m, t0, t1, SELF)


@part
def _cut_obstacle(circle: Circle, link: Link, crowd: Crowd, obstacle: int) -> None:
    boxes_m, first = crowd.obstacle_boxes_m, crowd.first_corner
    t0, t1 = level_span(link, boxes_m[obstacle, 0, 2], boxes_m[obstacle, 1, 2])
    if t0 < t1 and circle.counts[0]:
        corners_m = crowd.corners_m[first[obstacle] : first[obstacle + 1]]
        cut_prism(circle, link, corners_m, t0, t1, FIRST_OBSTACLE - obstacle)


@part
def _cut_neighbours(
    scratch: Scratch, link: Link, person: Person, seat: int, bodies: int, margin_m: float
) -> None:
    circle, near, close, gap_m2 = scratch.circle, scratch.bodies, scratch.close, scratch.gap_m2
    distance_m = link.distance_m
    for body in range(bodies):  # free of branches, so that it vectorises
        x_m, y_m = local_m(link, near[0, body], near[1, body])
        t0, t1 = level_span(link, near[2, body], near[2, body] + person.height_m)
        if person.centre_to_centre:
            t0, t1 = 0.0, 1.0
        beyond_m = max(max(t0 * distance_m - x_m, x_m - t1 * distance_m), 0.0)
        hit = (t0 < t1) & (beyond_m**2 + y_m**2 < margin_m**2) & (near[3, body] != seat)
        gap_m2[body] = x_m**2 + y_m**2 if hit else math.inf
    count = 0
    for body in range(bodies):
        close[count] = body
        count += gap_m2[body] < math.inf
    while count and circle.counts[0]:
        nearest = 0  # takes the blame where shadows overlap, and often ends the search
        for i in range(1, count):
            nearest = i if gap_m2[close[i]] < gap_m2[close[nearest]] else nearest
        body = close[nearest]
        count -= 1
        close[nearest] = close[count]
        x_m, y_m = local_m(link, near[0, body], near[1, body])
        top_m, cause = near[2, body] + person.height_m, int(near[3, body])
        if not person.centre_to_centre:
            t0, t1 = level_span(link, near[2, body], top_m)
            cut_cylinder(circle, link, x_m, y_m, person.radius_m, t0, t1, cause)
        elif within_effective_distance(link, x_m, y_m, top_m):
            cut_between_tangents(circle, link, x_m, y_m, person.radius_m, -1e9, 1.0, cause)


@part
def within_effective_distance(link: Link, x_m: float, y_m: float, top_m: float) -> bool:
    """Steps 1 and 2 of the paper, put so that they also hold for an AP below the device."""
    if math.hypot(x_m - link.distance_m, y_m) >= link.distance_m - 1e-9:
        return False
    t = min(math.hypot(x_m, y_m) / link.distance_m, 1.0)
    return link.z_m + t / link.per_rise <= top_m


@part
def _write(circle: Circle, link: Link, arcs: Floats) -> int:
    """Turn keys into angles of the venue within [0, 2π], sorted and merged."""
    clear, blocked = circle.counts[0], max(circle.counts[1], 0)
    if clear + blocked == 0:
        return 0
    azimuth_rad = math.atan2(link.sin, link.cos)
    count = 0
    for i in range(clear + blocked):
        keys = circle.clear[i] if i < clear else circle.blocked[i - clear]
        cause = CLEAR if i < clear else keys[2]
        start_rad, end_rad = azimuth_rad + angle_rad(keys[0]), azimuth_rad + angle_rad(keys[1])
        for turn_rad in (0.0, math.tau):
            low_rad, high_rad = max(start_rad + turn_rad, 0.0), min(end_rad + turn_rad, math.tau)
            if high_rad - low_rad > _SLIVER_RAD:
                at = count
                while at and arcs[at - 1, 0] > low_rad:
                    _copy_row(arcs, at - 1, at)
                    at -= 1
                arcs[at, 0], arcs[at, 1], arcs[at, 2] = low_rad, high_rad, cause
                count += 1
    kept = min(count, 1)
    for i in range(1, count):
        if arcs[i, 2] == arcs[kept - 1, 2] and arcs[i, 0] - arcs[kept - 1, 1] <= _SLIVER_RAD:
            arcs[kept - 1, 1] = arcs[i, 1]
        else:
            _copy_row(arcs, i, kept)
            kept += 1
    return kept


@part
def _copy_row(arcs: Floats, source: int, target: int) -> None:
    for column in range(3):
        arcs[target, column] = arcs[source, column]
