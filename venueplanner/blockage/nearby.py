"""Finding the bodies and obstacles that the rays from one leaf of seats could meet."""

import math
from typing import NamedTuple

import numpy as np

from venueplanner.blockage.box_tree import DEEPEST, Beam, Triple, leaves_met, overlap, slab
from venueplanner.blockage.crowd import Crowd, outline_of
from venueplanner.blockage.person import Person
from venueplanner.blockage.solids import is_inside
from venueplanner.core.compiled import part
from venueplanner.core.values import Floats, Ints

_SLACK_M = 1e-5  # for rounding


class Nearby(NamedTuple):
    """Scratch space for what one leaf's search finds."""

    x_m: Floats  # of each body
    y_m: Floats
    floor_m: Floats
    seat: Ints
    obstacles: Ints
    leaves: Ints
    stack: Ints


def nearby_for(crowd: Crowd) -> Nearby:
    """Sized for the worst case, which costs nothing: pages that stay untouched are not mapped."""
    bodies = crowd.seat.size + 1
    x_m, y_m, floor_m = np.empty((3, bodies))
    sizes = (bodies, len(crowd.obstacle_boxes_m) + 1, len(crowd.seat), DEEPEST)
    return Nearby(x_m, y_m, floor_m, *(np.empty(size, np.int64) for size in sizes))


@part
def body_margin_m(person: Person) -> float:
    """How far in plan from the ray out of a seat's centre a body's axis can be, and matter."""
    margin_m = person.radius_m + person.reach_m
    # The paper's test counts bodies that the ray passes beside.
    return 2 * (margin_m + person.reach_m) if person.centre_to_centre else margin_m


@part
def gather_bodies(crowd: Crowd, leaf: int, ap_m: Triple, person: Person, nearby: Nearby) -> int:
    """Returns how many bodies it put in `nearby`."""
    depth_m = math.inf if person.centre_to_centre else 0.0  # and those that it passes beneath
    beam = _beam(crowd, leaf, ap_m, person, body_margin_m(person), depth_m, person.height_m)
    count = 0
    for met in range(leaves_met(beam, crowd.boxes_m, nearby.stack, nearby.leaves)):
        other = np.uint64(nearby.leaves[met])
        for slot in range(crowd.seat.shape[1]):
            at = np.uint64(count)
            nearby.x_m[at], nearby.y_m[at] = (
                crowd.xyz_m[other, slot, 0],
                crowd.xyz_m[other, slot, 1],
            )
            nearby.floor_m[at], nearby.seat[at] = (
                crowd.xyz_m[other, slot, 2],
                crowd.seat[other, slot],
            )
            count += crowd.occupied[other, slot]
    return count


@part
def gather_obstacles(crowd: Crowd, leaf: int, ap_m: Triple, person: Person, nearby: Nearby) -> int:
    """Returns how many obstacles it put in `nearby`."""
    beam, count = _beam(crowd, leaf, ap_m, person, person.reach_m, 0.0, 0.0), 0
    for obstacle in range(len(crowd.obstacle_boxes_m)):
        first, last = overlap(beam, crowd.obstacle_boxes_m, obstacle)
        if first <= last:
            box_m = crowd.boxes_m[len(crowd.seat) + leaf]
            corners_m = crowd.corners_m[outline_of(crowd, obstacle)]
            nearby.obstacles[count] = obstacle
            count += _touches(box_m, person.reach_m, ap_m, first, last, corners_m)
    return count


@part
def _beam(
    crowd: Crowd, leaf: int, ap_m: Triple, person: Person, aside_m: float, below_m: float,
    above_m: float,
) -> Beam:  # fmt: skip
    """From a leaf's seats at device height to the AP, for things that reach so far from a box."""
    box_m, lift_m = crowd.boxes_m[len(crowd.seat) + leaf], person.device_height_m
    slabs = (
        slab(box_m[0, 0], box_m[1, 0], ap_m[0], aside_m, aside_m),
        slab(box_m[0, 1], box_m[1, 1], ap_m[1], aside_m, aside_m),
        slab(box_m[0, 2] + lift_m, box_m[1, 2] + lift_m, ap_m[2], below_m, above_m),
    )
    return Beam(slabs, 0.0, 1.0)


@part
def _touches(
    box_m: Floats, reach_m: float, ap_m: Triple, first: float, last: float, corners_m: Floats
) -> bool:
    """Whether, in plan, rays from about a box to the AP could meet an outline for t in the range.

    A room's bounding box holds every ray, so this is what keeps its walls from slowing every seat.
    At t the rays lie within (1 − t)·R of the middle one, for the radius R that holds the devices.
    A side is clear of them if it lies to one side of them, or they to one side of its line.
    """
    x_m, y_m = (box_m[0, 0] + box_m[1, 0]) / 2, (box_m[0, 1] + box_m[1, 1]) / 2
    radius_m = math.sqrt((box_m[1, 0] - x_m) ** 2 + (box_m[1, 1] - y_m) ** 2) + reach_m
    wide_m, narrow_m = (1 - first) * radius_m + _SLACK_M, (1 - last) * radius_m + _SLACK_M
    east_m, north_m = ap_m[0] - x_m, ap_m[1] - y_m
    wide_m2 = wide_m * math.sqrt(east_m**2 + north_m**2)
    bx, by = corners_m[-1, 0] - x_m, corners_m[-1, 1] - y_m
    for corner in range(len(corners_m)):
        ax, ay, bx, by = bx, by, corners_m[corner, 0] - x_m, corners_m[corner, 1] - y_m
        left_a, left_b = east_m * ay - north_m * ax, east_m * by - north_m * bx
        if min(left_a, left_b) > wide_m2 or max(left_a, left_b) < -wide_m2:
            continue
        side_m = math.sqrt((bx - ax) ** 2 + (by - ay) ** 2)
        start, speed = ax * by - ay * bx, left_a - left_b  # the side × (ray − a), at 0 and per t
        near, far = start + first * speed, start + last * speed
        if near * far <= 0 or abs(near) <= wide_m * side_m or abs(far) <= narrow_m * side_m:
            return True
    return is_inside(corners_m, x_m + first * east_m, y_m + first * north_m)
