"""The kernel that finds the blockage set of every seat for one AP."""

import math
from typing import NamedTuple

import numpy as np

from venueplanner.blockage.arcs import Arcs
from venueplanner.blockage.box_tree import Triple
from venueplanner.blockage.causes import CLEAR, FIRST_OBSTACLE, SELF
from venueplanner.blockage.circle import Circle, angle_rad, circle_for, clear_all, cut
from venueplanner.blockage.crowd import Crowd, outline_of
from venueplanner.blockage.nearby import (
    Nearby,
    body_margin_m,
    gather_bodies,
    gather_obstacles,
    nearby_for,
)
from venueplanner.blockage.person import Person
from venueplanner.blockage.solids import (
    ON_FACE_M,
    Link,
    Span,
    cut_between_tangents,
    cut_cylinder,
    cut_prism,
    level_span,
    link_of,
    local_m,
)
from venueplanner.core.compiled import in_place, part
from venueplanner.core.values import Bools, Floats, Ints

_SLIVER_RAD = 1e-6  # narrower arcs and gaps are rounding


class Job(NamedTuple):
    ap_m: Triple
    person: Person
    leaves: Ints  # of the crowd
    wanted: Bools  # by seat
    first_row: int  # of the arcs, from which it may write


class Scratch(NamedTuple):
    circle: Circle
    nearby: Nearby
    gap_m2: Floats  # of each nearby body from this seat; infinite if it cannot block
    close: Ints  # those that can


def scratch_for(crowd: Crowd, *, explain: bool) -> Scratch:
    """To `explain` is to keep the blocked arcs too, with their causes."""
    nearby = nearby_for(crowd)
    bodies = len(nearby.seat)
    circle = circle_for(8 * (bodies + 1 + len(crowd.corners_m)), keeps_causes=explain)
    return Scratch(circle, nearby, np.empty(bodies), np.empty(bodies, np.int64))


@in_place
def sweep(crowd: Crowd, job: Job, scratch: Scratch, arcs: Arcs) -> tuple[int, bool]:
    """Fill in the wanted seats' arcs. Returns the next free row, and whether all of them fitted."""
    ap_m, person, used = job.ap_m, job.person, job.first_row
    circle, nearby = scratch.circle, scratch.nearby
    for leaf in job.leaves:
        bodies = gather_bodies(crowd, leaf, ap_m, person, nearby)
        obstacles = gather_obstacles(crowd, leaf, ap_m, person, nearby)
        for slot in range(crowd.seat.shape[1]):
            seat = crowd.seat[leaf, slot]
            if seat < 0 or not job.wanted[seat]:
                continue
            link = link_of(crowd.xyz_m[leaf, slot], ap_m, person)
            clear_all(circle)
            _cut_self(circle, link, person)
            for obstacle in nearby.obstacles[:obstacles]:
                _cut_obstacle(circle, link, crowd, obstacle)
            _cut_neighbours(scratch, link, person, seat, bodies)
            if used + 2 * (circle.counts.clear + circle.counts.blocked) > len(arcs.rows):
                return used, False
            arcs.spans[seat, 0] = used
            used += _write(circle, link, arcs.rows[used:])
            arcs.spans[seat, 1] = used
    return used, True


@part
def body_span(link: Link, person: Person, floor_m: float) -> Span:
    """The paper's test takes no account of where the ray is level with a body."""
    if person.centre_to_centre:
        return Span(0.0, 1.0)
    return level_span(link, floor_m, floor_m + person.height_m)


@part
def obstacle_span(link: Link, crowd: Crowd, obstacle: int) -> Span:
    """Less a hair, or rounding would put an AP on a ceiling's underside within the ceiling."""
    bottom_m, top_m = crowd.obstacle_boxes_m[obstacle, 0, 2], crowd.obstacle_boxes_m[obstacle, 1, 2]
    return level_span(link, bottom_m + ON_FACE_M, top_m - ON_FACE_M)


@part
def _cut_self(circle: Circle, link: Link, person: Person) -> None:
    span = body_span(link, person, link.z_m - person.device_height_m)
    if span.t0 >= span.t1:
        return
    if span.t0 == 0 and person.reach_m == person.radius_m:  # blocked whenever the ray heads inward
        cut(circle, ((-link.distance_m, 0.0, -person.radius_m),), SELF)
    else:
        cut_cylinder(circle, link, (0.0, 0.0), person.radius_m, span, SELF)


@part
def _cut_obstacle(circle: Circle, link: Link, crowd: Crowd, obstacle: int) -> None:
    span = obstacle_span(link, crowd, obstacle)
    if span.t0 < span.t1 and circle.counts.clear:
        cut_prism(
            circle,
            link,
            crowd.corners_m[outline_of(crowd, obstacle)],
            span,
            FIRST_OBSTACLE - obstacle,
        )


@part
def _cut_neighbours(scratch: Scratch, link: Link, person: Person, seat: int, bodies: int) -> None:
    circle, nearby, gap_m2, close = scratch
    distance_m, margin_m = link.distance_m, body_margin_m(person)
    for body in range(bodies):  # free of branches, so that it vectorises
        x_m, y_m = local_m(link, nearby.x_m[body], nearby.y_m[body])
        t0, t1 = body_span(link, person, nearby.floor_m[body])
        beyond_m = max(max(t0 * distance_m - x_m, x_m - t1 * distance_m), 0.0)
        hit = (t0 < t1) & (beyond_m**2 + y_m**2 < margin_m**2) & (nearby.seat[body] != seat)
        gap_m2[body] = x_m**2 + y_m**2 if hit else math.inf
    count = 0
    for body in range(bodies):
        close[np.uint64(count)] = body
        count += gap_m2[body] < math.inf
    while count and circle.counts.clear:
        nearest = 0  # takes the blame where shadows overlap, and often ends the search
        for i in range(1, count):
            nearest = i if gap_m2[close[i]] < gap_m2[close[nearest]] else nearest
        body = close[nearest]
        count -= 1
        close[nearest] = close[count]
        centre_m, floor_m = local_m(link, nearby.x_m[body], nearby.y_m[body]), nearby.floor_m[body]
        radius_m, cause = person.radius_m, nearby.seat[body]
        if not person.centre_to_centre:
            cut_cylinder(circle, link, centre_m, radius_m, body_span(link, person, floor_m), cause)
        elif within_effective_distance(link, centre_m[0], centre_m[1], floor_m + person.height_m):
            cut_between_tangents(circle, link, centre_m, radius_m, Span(-1e9, 1.0), cause)


@part
def within_effective_distance(link: Link, x_m: float, y_m: float, top_m: float) -> bool:
    """Steps 1 and 2 of the paper, put so that they also hold for an AP below the device.

    A neighbour counts if it is nearer to the AP than the seat is, and the ray is under its top at
    the neighbour's distance from the seat.
    """
    if math.hypot(x_m - link.distance_m, y_m) >= link.distance_m - 1e-9:
        return False
    t = min(math.hypot(x_m, y_m) / link.distance_m, 1.0)
    return link.z_m + t / link.per_rise <= top_m


@part
def _write(circle: Circle, link: Link, arcs: Floats) -> int:
    """Turn keys into angles of the venue within [0, 2π], sorted and merged."""
    clear, blocked = circle.counts.clear, circle.counts.blocked
    if clear + blocked == 0:
        return 0
    azimuth_rad = math.atan2(link.sin, link.cos)
    count = 0
    for i in range(clear + blocked):
        keys = circle.clear[i] if i < clear else circle.blocked[i - clear]
        cause = CLEAR if i < clear else circle.cause[i - clear]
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
