"""Finding the bodies that stand near enough to a bundle of rays to weaken one of them."""

import math
from typing import Any, NamedTuple

import numpy as np

from venueplanner.blockage.box_tree import Triple
from venueplanner.core.compiled import part
from venueplanner.core.values import Bools, Floats, Ints
from venueplanner.core.vector_math import f32
from venueplanner.propagation.paths import Singles
from venueplanner.propagation.tracing.losses import Screen
from venueplanner.propagation.tracing.occlusion import Face, mirrored

WIDTH = 16  # children of a node, which the processor tests at once
_SLACK_M = 0.002  # for rounding

# Upright cylinders, measured from `origin_m`. A leaf's are seats, and another node's hold nodes.
NODE = np.dtype([
    ("origin_m", "f8", 3),
    ("count", "i8"),
    *((name, "f4", WIDTH) for name in ("x_m", "y_m", "radius_m", "low_m", "high_m")),
    ("child", "i4", WIDTH),
], align=True)  # fmt: skip


class Bodies(NamedTuple):
    nodes: np.ndarray  # of NODE: the leaves first, and the root last
    leaves: int
    xyz_m: Floats  # of each seat
    occupied: Bools


class Nearby(NamedTuple):
    """Scratch space for the bodies found. Those beyond a reflection are held as their images."""

    x_m: Singles  # from the origin of the searching devices' leaf
    y_m: Singles
    bottom_m: Singles
    seat: Ints
    in_reach: np.ndarray  # of int32 flags
    order: np.ndarray  # of int32: those in reach of one fan
    stack: Ints


class Tube(NamedTuple):
    """Holds rays that start about the origin and end at one tip, and all that can weaken them."""

    east: float  # the unit direction to the tip, in plan
    north: float
    plan_m: float
    per_plan: float
    rise_m: float
    first: float  # the shares of the way between which it counts
    last: float
    wide_m: float  # how far a body's centre may be off the middle ray before any clearance
    long_m: float  # how far its place along a ray may be from that along the middle one
    tall_m: float
    steepness: float  # the vertical clearance for each metre of the level one
    detour_m: float


def arrange_bodies(seat: Ints, xyz_m: Floats, occupied: Bools, height_m: float) -> Bodies:
    """`seat` is the crowd's leaves, shaped (leaves, slots), with -1 in spare slots."""
    if not seat.size:
        return Bodies(np.zeros(1, NODE), 1, xyz_m, occupied)
    child = np.take_along_axis(seat, np.argsort(seat < 0, axis=1, kind="stable"), axis=1)
    count = (child >= 0).sum(axis=1)
    lows_m = xyz_m[np.where(child >= 0, child, child[:, :1])]
    highs_m, levels = np.add(lows_m, (0, 0, height_m)), list[Any]()
    while True:
        origin_m, slots = lows_m[:, :1], slice(child.shape[1])
        nodes = np.zeros(len(child), NODE)
        nodes["origin_m"], nodes["count"], nodes["child"][:, slots] = origin_m[:, 0], count, child
        middles_m, halves_m = (lows_m + highs_m) / 2 - origin_m, (highs_m - lows_m) / 2
        nodes["x_m"][:, slots], nodes["y_m"][:, slots] = middles_m[..., 0], middles_m[..., 1]
        nodes["radius_m"][:, slots] = np.hypot(halves_m[..., 0], halves_m[..., 1]) * (1 + 1e-5)
        nodes["low_m"][:, slots] = (lows_m - origin_m)[..., 2]
        nodes["high_m"][:, slots] = (highs_m - origin_m)[..., 2]
        width = min(WIDTH, len(nodes))
        child = (sum(map(len, levels)) + np.arange(len(nodes))).reshape(-1, width)
        levels.append(nodes)
        if len(nodes) == 1:
            return Bodies(np.concatenate(levels), len(seat), xyz_m, occupied)
        count = np.full(len(child), width)
        lows_m = lows_m.min(axis=1).reshape(-1, width, 3)
        highs_m = highs_m.max(axis=1).reshape(-1, width, 3)


@part
def tube_to(
    screen: Screen, tip_m: Triple, spread_m: float, z_spread_m: float, first: float, last: float
) -> Tube:
    """For rays that start within `spread_m` of the origin in plan, and `z_spread_m` in height.

    An edge at plan distance d from the nearer end counts within the level clearance
    c = √(2·X·d + X²) of a ray, for the longest detour X. Above or below a ray of elevation e, it
    counts within c·sec^1.5 e + 2·X·tan e·sec e.
    """
    x_m, y_m, rise_m, detour_m = (
        f32(tip_m[0]),
        f32(tip_m[1]),
        f32(tip_m[2]),
        screen.longest_detour_m,
    )
    spread_m, z_spread_m, left = f32(spread_m), f32(z_spread_m), f32(1 - first)
    x_m = x_m if abs(x_m) + abs(y_m) > f32(1e-6) else f32(1e-6)
    plan_m = math.sqrt(x_m * x_m + y_m * y_m)
    per_plan = f32(1) / plan_m
    tan = (abs(rise_m) + z_spread_m) / max(plan_m - spread_m, f32(1e-6))
    sec = math.sqrt(f32(1) + tan * tan)
    widest_m = screen.half_width_m + math.sqrt(detour_m * (plan_m + spread_m + detour_m))
    blur_m = left * spread_m + f32(_SLACK_M)
    return Tube(
        x_m * per_plan, y_m * per_plan, plan_m, per_plan, rise_m, f32(first), f32(last),
        blur_m + screen.half_width_m,
        blur_m + widest_m * min(spread_m * per_plan, f32(1)),
        left * z_spread_m + f32(2) * detour_m * tan * sec + f32(_SLACK_M),
        sec * math.sqrt(sec),
        detour_m,
    )  # fmt: skip


@part
def reaches(
    tube: Tube, x_m: float, y_m: float, radius_m: float, low_m: float, high_m: float
) -> bool:
    """Whether a body in this cylinder could count for a ray of the tube. It errs towards yes."""
    along_m, slack_m = x_m * tube.east + y_m * tube.north, radius_m + tube.long_m
    from_end_m = max(min(along_m, tube.plan_m - along_m) + slack_m, f32(0))
    clearance_m = math.sqrt(tube.detour_m * (from_end_m + from_end_m + tube.detour_m))
    first = max((along_m - slack_m) * tube.per_plan, tube.first)
    last = min((along_m + slack_m) * tube.per_plan, tube.last)
    first_m, last_m = first * tube.rise_m, last * tube.rise_m
    tall_m = tube.tall_m + clearance_m * tube.steepness
    return (
        (first <= last)
        & (abs(y_m * tube.east - x_m * tube.north) <= radius_m + tube.wide_m + clearance_m)
        & (min(first_m, last_m) - tall_m <= high_m)
        & (max(first_m, last_m) + tall_m >= low_m)
    )


@part
def cuts(tube: Tube, screen: Screen, x_m: float, y_m: float, bottom_m: float) -> bool:
    """Whether the tube's middle ray passes through the screen that stands here."""
    share = (x_m * tube.east + y_m * tube.north) * tube.per_plan
    above_m = share * tube.rise_m - bottom_m
    aside_m = abs(y_m * tube.east - x_m * tube.north)
    return (
        (share > 0) & (above_m > 0) & (above_m < screen.height_m) & (aside_m < screen.half_width_m)
    )


@part
def sift_bodies(tube: Tube, screen: Screen, nearby: Nearby, count: int, shift_m: Triple) -> int:
    """List in `nearby.order` those in reach of a tube, from which their origin is at `shift_m`.

    Those that cut its middle ray come first: they cost most, and so end a hopeless path soonest.
    """
    for step in range((count + WIDTH - 1) // WIDTH):
        for lane in range(WIDTH):  # places past `count` are idle
            at = np.uint64(step * WIDTH + lane)  # unsigned, or numba tests for a negative index
            x_m, y_m = shift_m[0] + nearby.x_m[at], shift_m[1] + nearby.y_m[at]
            low_m = shift_m[2] + nearby.bottom_m[at]
            near = reaches(tube, x_m, y_m, f32(0), low_m, low_m + screen.height_m)
            nearby.in_reach[at] = near + (near & cuts(tube, screen, x_m, y_m, low_m))
    kept = 0
    for i in range(count):
        nearby.order[np.uint64(kept)] = i
        kept += nearby.in_reach[i] > 0
    cutting = 0
    for place in range(kept):
        i = nearby.order[place]
        if nearby.in_reach[i] > 1:
            for later in range(place, cutting, -1):
                nearby.order[later] = nearby.order[later - 1]
            nearby.order[cutting] = i
            cutting += 1
    return kept


@part
def gather_bodies(bodies: Bodies, tube: Tube, start_m: Triple, nearby: Nearby, count: int) -> int:
    """Add the seats in reach of a tube from `start_m` to `nearby.seat`. Returns the new count."""
    stack, in_reach, depth = nearby.stack, nearby.in_reach, 1
    stack[0] = len(bodies.nodes) - 1
    while depth:
        depth -= 1
        index = stack[depth]
        node = bodies.nodes[index]
        x_m, y_m = f32(node.origin_m[0] - start_m[0]), f32(node.origin_m[1] - start_m[1])
        z_m = f32(node.origin_m[2] - start_m[2])
        for i in range(WIDTH):
            in_reach[i] = reaches(
                tube, x_m + node.x_m[i], y_m + node.y_m[i], node.radius_m[i],
                z_m + node.low_m[i], z_m + node.high_m[i],
            )  # fmt: skip
        if index < bodies.leaves:
            for i in range(node.count):
                nearby.seat[count] = node.child[i]
                count += in_reach[i]
        else:
            for i in range(node.count):
                stack[depth] = node.child[i]
                depth += in_reach[i]
    return count


@part
def unfold_bodies(
    bodies: Bodies, screen: Screen, mirror: Face, origin_m: Triple, nearby: Nearby,
    first_image: int, count: int,
) -> None:  # fmt: skip
    """Fill in the places of the seats found, mirrored from `first_image` on."""
    half_m = screen.height_m / 2
    for i in range(count):
        seat = nearby.seat[i]
        middle_m = bodies.xyz_m[seat, 0], bodies.xyz_m[seat, 1], bodies.xyz_m[seat, 2] + half_m
        x_m, y_m, z_m = mirrored(mirror, middle_m) if i >= first_image else middle_m
        nearby.x_m[i], nearby.y_m[i] = x_m - origin_m[0], y_m - origin_m[1]
        nearby.bottom_m[i] = z_m - half_m - origin_m[2]
