"""Following up to 16 rays at once: from the devices of one fan, by one mirror, to one AP.

A mirror puts an image of the AP behind itself, and the unfolded path is the line from a device to
that image. The direct ray is the same with a mirror of no normal, whose image is the AP.
Each loop over rays is free of branches, so that the compiler takes all the rays in one step.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from venueplanner.blockage.box_tree import Triple
from venueplanner.core.compiled import part
from venueplanner.core.values import Floats
from venueplanner.core.vector_math import f32
from venueplanner.propagation.losses import (
    Line,
    Screen,
    Wave,
    distance_loss_db,
    reflection_loss_db,
    screen_loss_db,
)
from venueplanner.propagation.occlusion import (
    ON_FACE_M,
    Face,
    between,
    depth_m,
    height_m,
    passes_through,
)
from venueplanner.radio.panel import Panel, roll_off_db

FAN_WIDTH = 16

# The places of one person's device at several turns, for a person at the origin who faces +x.
FAN = np.dtype([
    ("middle_m", "f8", 3),
    ("spread_m", "f8"),  # to the furthest device
    ("count", "i8"),
    ("x_m", "f8", FAN_WIDTH),  # from the middle
    ("y_m", "f8", FAN_WIDTH),
], align=True)  # fmt: skip

RAYS = np.dtype([
    ("x_m", "f8", FAN_WIDTH),  # of the device, from the fan's middle
    ("y_m", "f8", FAN_WIDTH),
    ("share", "f8", FAN_WIDTH),  # of the way from the device to the image, at the mirror
    ("exists", "i8", FAN_WIDTH),
    *((name, "f4", FAN_WIDTH) for name in Line._fields),
    ("east_m", "f4", FAN_WIDTH),  # x_m and y_m again, in single precision
    ("north_m", "f4", FAN_WIDTH),
    ("turn_m", "f4", FAN_WIDTH),  # from the device to the mirror, in plan
    ("open_db", "f4", FAN_WIDTH),  # the gain without bodies; −∞ where there is no path
    ("aimed_db", "f4", FAN_WIDTH),  # the same, less the roll-off
    ("body_loss_db", "f4", FAN_WIDTH),
    ("floor_db", "f4", FAN_WIDTH),  # a ray is of no interest once aimed − body loss is under this
], align=True)  # fmt: skip
Fan = Rays = Any  # one record of each


class Source(NamedTuple):
    """One AP in one mirror."""

    ap_m: Triple
    image_m: Triple
    height_m: float  # of the AP in front of the mirror; 0 for the direct ray
    ahead: Triple  # the axes of the panel's image
    across: Triple
    up: Triple


def fans_of(offsets_m: Floats) -> np.ndarray:
    """Devices at these offsets from a seat, shaped (turns, 3), in fans of 16."""
    fans = np.zeros(-(-len(offsets_m) // FAN_WIDTH), FAN)
    for index, fan in enumerate(fans):
        own_m = offsets_m[index * FAN_WIDTH : (index + 1) * FAN_WIDTH]
        fan["middle_m"], fan["count"] = (own_m.min(axis=0) + own_m.max(axis=0)) / 2, len(own_m)
        x_m, y_m, _ = (own_m - fan["middle_m"]).T
        fan["x_m"][: len(x_m)], fan["y_m"][: len(x_m)] = x_m, y_m
        fan["spread_m"] = np.hypot(x_m, y_m).max()
    return fans


@part
def strike_mirror(
    rays: Rays, fan: Fan, middle_m: Triple, cos: float, sin: float, mirror: Face, source: Source
) -> bool:
    """Place the devices, turned by (cos, sin), and find which rays strike the mirror: any?"""
    direct, struck = source.height_m == 0, 0
    for ray in range(fan.count):
        rays.x_m[ray] = fan.x_m[ray] * cos - fan.y_m[ray] * sin
        rays.y_m[ray] = fan.x_m[ray] * sin + fan.y_m[ray] * cos
        rays.share[ray], rays.exists[ray] = 1.0, 1
    if direct:
        return True
    for ray in range(fan.count):
        device_m = _device_m(rays, ray, middle_m)
        in_front_m = height_m(mirror, device_m)
        rays.share[ray] = share = in_front_m / (in_front_m + source.height_m)
        inside = depth_m(mirror, between(device_m, source.image_m, share)) >= 0
        rays.exists[ray] = exists = np.int64(inside & (in_front_m > ON_FACE_M))
        struck += exists
    return struck > 0


@part
def cut_by_face(
    rays: Rays, count: int, middle_m: Triple, source: Source, face: Face, on_last_leg: bool
) -> bool:
    """End the rays whose last leg, or whose first, passes through the face. Is any left?"""
    left = 0
    for ray in range(count):
        device_m = _device_m(rays, ray, middle_m)
        bounce_m = between(device_m, source.image_m, rays.share[ray])
        from_m, to_m = (bounce_m, device_m) if on_last_leg else (source.ap_m, bounce_m)
        rays.exists[ray] &= np.int64(not passes_through(face, from_m, to_m))
        left += rays.exists[ray]
    return left > 0


@part
def weigh(
    rays: Rays, count: int, middle_m: Triple, mirror: Face, source: Source, wave: Wave, panel: Panel
) -> bool:
    """Fill in each ray's line and its gain without bodies. Is any above its floor?"""
    for ray in range(count):
        rays.east_m[ray], rays.north_m[ray] = rays.x_m[ray], rays.y_m[ray]
        rays.turn_m[ray], rays.open_db[ray] = rays.share[ray], 0.0 if rays.exists[ray] else -np.inf
    image_m = source.image_m
    x_m, y_m = f32(image_m[0] - middle_m[0]), f32(image_m[1] - middle_m[1])
    rise_m, alive = f32(image_m[2] - middle_m[2]), np.int32(0)
    for ray in range(count):
        east_m, north_m = x_m - rays.east_m[ray], y_m - rays.north_m[ray]
        plan_m2 = east_m * east_m + north_m * north_m
        plan_m, length_m = math.sqrt(plan_m2), math.sqrt(plan_m2 + rise_m * rise_m)
        per_plan, per_length = f32(1) / max(plan_m, f32(1e-9)), f32(1) / max(length_m, f32(1e-9))
        rays.east[ray], rays.north[ray] = east_m * per_plan, north_m * per_plan
        rays.level[ray], rays.rise[ray] = plan_m * per_length, rise_m * per_length
        rays.plan_m[ray], rays.length_m[ray] = plan_m, length_m
        rays.turn_m[ray] *= plan_m
        rays.open_db[ray] -= distance_loss_db(wave, length_m)
        rays.aimed_db[ray] = rays.body_loss_db[ray] = 0
    if source.height_m > 0:
        normal = (mirror.normal[0], mirror.normal[1], mirror.normal[2])
        permittivity, lossiness = mirror.permittivity, mirror.lossiness
        for ray in range(count):
            cos = abs(_leaving_along(rays, ray, normal))
            rays.open_db[ray] -= reflection_loss_db(permittivity, lossiness, cos)
    if panel.most_roll_off_db > 0:
        for ray in range(count):
            rays.aimed_db[ray] = -roll_off_db(
                panel,
                _leaving_along(rays, ray, source.ahead),
                _leaving_along(rays, ray, source.across),
                _leaving_along(rays, ray, source.up),
            )
    for ray in range(count):
        rays.aimed_db[ray] += rays.open_db[ray]
        alive = np.int32(alive | is_alive(rays, ray))
    return alive > 0


@part
def shade(rays: Rays, count: int, screen: Screen, foot_m: Triple, is_image: bool) -> bool:
    """Add the loss to one body, whose foot is measured from the fan's middle. Is any ray alive?

    A body counts on the last leg, and a body's image on the first.
    """
    alive = np.int32(0)
    for ray in range(count):
        line = Line(
            rays.east[ray], rays.north[ray], rays.level[ray], rays.rise[ray],
            rays.plan_m[ray], rays.length_m[ray],
        )  # fmt: skip
        x_m, y_m, turn_m = (
            foot_m[0] - rays.east_m[ray],
            foot_m[1] - rays.north_m[ray],
            rays.turn_m[ray],
        )
        along_m, aside_m = x_m * line.east + y_m * line.north, y_m * line.east - x_m * line.north
        start_m, end_m = (turn_m, line.plan_m) if is_image else (f32(0), turn_m)
        loss_db = screen_loss_db(screen, line, along_m, aside_m, foot_m[2])
        rays.body_loss_db[ray] += loss_db if (start_m < along_m) & (along_m < end_m) else f32(0)
        alive = np.int32(alive | is_alive(rays, ray))
    return alive > 0


@part
def is_alive(rays: Rays, ray: int) -> bool:
    return rays.aimed_db[ray] - rays.body_loss_db[ray] >= rays.floor_db[ray]


@part
def arrival(rays: Rays, ray: int) -> Triple:
    return rays.east[ray] * rays.level[ray], rays.north[ray] * rays.level[ray], rays.rise[ray]


@part
def _leaving_along(rays: Rays, ray: int, axis: Triple) -> float:
    """The part along an axis of the unit vector from the image to the device."""
    x, y, z = arrival(rays, ray)
    return -(x * f32(axis[0]) + y * f32(axis[1]) + z * f32(axis[2]))


@part
def _device_m(rays: Rays, ray: int, middle_m: Triple) -> Triple:
    return middle_m[0] + rays.x_m[ray], middle_m[1] + rays.y_m[ray], middle_m[2]
