"""Following 16 rays at once: from the devices of one fan, by one mirror, to one AP.

A mirror puts an image of the AP behind itself, and the unfolded path is the line from a device to
that image. The direct ray is the same with a mirror of no normal, whose image is the AP.
Each loop over rays is free of branches, so that the compiler takes all the rays in one step.
A lone device fills its fan with 16 copies of its ray, each of which meets a different body.
"""

import math
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from venueplanner.blockage.box_tree import Triple
from venueplanner.core.compiled import part
from venueplanner.core.values import Floats
from venueplanner.core.vector_math import f32, fused
from venueplanner.propagation.tracing.losses import (
    Line,
    Screen,
    Wave,
    distance_loss_db,
    reflection_loss_db,
    screen_loss_db,
)
from venueplanner.propagation.tracing.occlusion import (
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
    *((name, "f4", FAN_WIDTH) for name in Line._fields),
    ("east_m", "f4", FAN_WIDTH),  # x_m and y_m again, in single precision
    ("north_m", "f4", FAN_WIDTH),
    ("turn_m", "f4", FAN_WIDTH),  # from the device to the mirror, in plan
    ("inside_m", "f4", FAN_WIDTH),  # negative where the ray misses the mirror
    ("is_cut", "i4", FAN_WIDTH),
    ("open_db", "f4", FAN_WIDTH),  # the gain without bodies; −∞ where there is no path
    ("aimed_db", "f4", FAN_WIDTH),  # the same, less the roll-off
    ("body_loss_db", "f4", FAN_WIDTH),
    *((name, "f4", FAN_WIDTH) for name in ("foot_x_m", "foot_y_m", "foot_z_m", "copy_loss_db")),
    ("is_image", "i4", FAN_WIDTH),  # these five are of the body before a lone ray's copy
    ("floor_db", "f4", FAN_WIDTH),  # a ray is of no interest once aimed − body loss is under this
], align=True)  # fmt: skip
Fan: TypeAlias = Any  # one record of FAN
Rays: TypeAlias = Any  # one record of RAYS


class Source(NamedTuple):
    """One AP in one mirror."""

    ap_m: Triple
    image_m: Triple
    height_m: float  # of the AP in front of the mirror; 0 for the direct ray
    ahead: Triple  # the axes of the panel's image
    across: Triple
    up: Triple


def fans_of(offsets_m: Floats) -> np.ndarray:
    """Devices at these offsets from a seat, shaped (turns, 3): one alone, or in fans of 16."""
    offsets_m = offsets_m.reshape(-1, min(len(offsets_m), FAN_WIDTH), 3)
    fans = np.zeros(len(offsets_m), FAN)
    fans["middle_m"] = (offsets_m.min(axis=1) + offsets_m.max(axis=1)) / 2
    fans["count"] = offsets_m.shape[1]
    fans["x_m"], fans["y_m"], _ = np.moveaxis(offsets_m - fans["middle_m"][:, None], 2, 0)
    fans["spread_m"] = np.hypot(fans["x_m"], fans["y_m"]).max(axis=1)
    return fans


@fused
def strike_mirror(
    rays: Rays, fan: Fan, middle_m: Triple, cos: float, sin: float, mirror: Face, source: Source
) -> bool:
    """Place the devices, turned by (cos, sin), and find which rays strike the mirror: any?"""
    for ray in range(FAN_WIDTH):
        rays.x_m[ray] = rays.east_m[ray] = fan.x_m[ray] * cos - fan.y_m[ray] * sin
        rays.y_m[ray] = rays.north_m[ray] = fan.x_m[ray] * sin + fan.y_m[ray] * cos
    if source.height_m == 0:
        for ray in range(FAN_WIDTH):
            rays.share[ray], rays.turn_m[ray], rays.open_db[ray] = 1, 1, 0
        return True
    for ray in range(FAN_WIDTH):
        device_m = (middle_m[0] + rays.x_m[ray], middle_m[1] + rays.y_m[ray], middle_m[2])
        in_front_m = height_m(mirror.plane, device_m)
        rays.share[ray] = rays.turn_m[ray] = share = in_front_m / (in_front_m + source.height_m)
        inside_m = depth_m(mirror, between(device_m, source.image_m, share))
        rays.inside_m[ray] = min(inside_m, in_front_m - ON_FACE_M)
    struck = np.int32(0)
    for ray in range(FAN_WIDTH):
        exists = rays.inside_m[ray] >= 0
        rays.open_db[ray] = f32(0) if exists else f32(-np.inf)
        struck = np.int32(struck | exists)
    return bool(struck)


@fused
def weigh(
    rays: Rays, middle_m: Triple, mirror: Face, source: Source, wave: Wave, panel: Panel
) -> bool:
    """Fill in each ray's line and its gain without bodies. Is any alive?"""
    image_m = source.image_m
    x_m, y_m = f32(image_m[0] - middle_m[0]), f32(image_m[1] - middle_m[1])
    rise_m, alive = f32(image_m[2] - middle_m[2]), np.int32(0)
    for ray in range(FAN_WIDTH):
        east_m, north_m = x_m - rays.east_m[ray], y_m - rays.north_m[ray]
        plan_m2 = east_m * east_m + north_m * north_m
        plan_m, length_m = math.sqrt(plan_m2), math.sqrt(plan_m2 + rise_m * rise_m)
        per_plan, per_length = f32(1) / max(plan_m, f32(1e-9)), f32(1) / max(length_m, f32(1e-9))
        rays.east[ray], rays.north[ray] = east_m * per_plan, north_m * per_plan
        rays.level[ray], rays.rise[ray] = plan_m * per_length, rise_m * per_length
        rays.plan_m[ray], rays.length_m[ray] = plan_m, length_m
        rays.turn_m[ray] *= plan_m
        rays.open_db[ray] -= distance_loss_db(wave, length_m)
    if source.height_m > 0:
        normal = (mirror.plane[0], mirror.plane[1], mirror.plane[2])
        permittivity, lossiness = mirror.permittivity, mirror.lossiness
        for ray in range(FAN_WIDTH):
            cos = abs(_leaving_along(rays, ray, normal))
            rays.open_db[ray] -= reflection_loss_db(permittivity, lossiness, cos)
    for ray in range(FAN_WIDTH):
        rays.aimed_db[ray] = rays.open_db[ray] - roll_off_db(
            panel,
            _leaving_along(rays, ray, source.ahead),
            _leaving_along(rays, ray, source.across),
            _leaving_along(rays, ray, source.up),
        )
        rays.body_loss_db[ray] = 0
        alive = np.int32(alive | is_alive(rays, ray))
    return bool(alive)


@fused
def cut_by_face(
    rays: Rays, middle_m: Triple, source: Source, face: Face, on_last_leg: bool
) -> bool:
    """End the rays whose last leg, or whose first, passes through the face. Is any alive?"""
    for ray in range(FAN_WIDTH):
        device_m = (middle_m[0] + rays.x_m[ray], middle_m[1] + rays.y_m[ray], middle_m[2])
        bounce_m = between(device_m, source.image_m, rays.share[ray])
        from_m, to_m = (bounce_m, device_m) if on_last_leg else (source.ap_m, bounce_m)
        rays.is_cut[ray] = passes_through(face, from_m, to_m)
    alive = np.int32(0)
    for ray in range(FAN_WIDTH):
        rays.aimed_db[ray] -= f32(np.inf) if rays.is_cut[ray] else f32(0)
        alive = np.int32(alive | is_alive(rays, ray))
    return bool(alive)


@fused
def shade_fan(rays: Rays, screen: Screen, foot_m: Triple, is_image: bool) -> bool:
    """Add one body's loss to every ray. Is any alive?"""
    alive = np.int32(0)
    for ray in range(FAN_WIDTH):
        rays.body_loss_db[ray] += _loss_db(rays, ray, screen, foot_m, is_image)
        alive = np.int32(alive | is_alive(rays, ray))
    return bool(alive)


@fused
def shade_lone_ray(rays: Rays, screen: Screen, bodies: int) -> bool:
    """Add to ray 0 the losses to the bodies that stand before its first copies. Is it alive?"""
    for ray in range(FAN_WIDTH):
        foot_m = (rays.foot_x_m[ray], rays.foot_y_m[ray], rays.foot_z_m[ray])
        rays.copy_loss_db[ray] = _loss_db(rays, ray, screen, foot_m, rays.is_image[ray] > 0)
    for ray in range(bodies):
        rays.body_loss_db[0] += rays.copy_loss_db[ray]
    return is_alive(rays, 0)


@fused
def _loss_db(rays: Rays, ray: int, screen: Screen, foot_m: Triple, is_image: bool) -> float:
    """A body counts on the last leg, and its image on the first. Its foot is from the middle."""
    line = Line(
        rays.east[ray], rays.north[ray], rays.level[ray], rays.rise[ray],
        rays.plan_m[ray], rays.length_m[ray],
    )  # fmt: skip
    x_m, y_m, turn_m = foot_m[0] - rays.east_m[ray], foot_m[1] - rays.north_m[ray], rays.turn_m[ray]
    along_m, aside_m = x_m * line.east + y_m * line.north, y_m * line.east - x_m * line.north
    start_m, end_m = (turn_m, line.plan_m) if is_image else (f32(0), turn_m)
    loss_db = screen_loss_db(screen, line, along_m, aside_m, foot_m[2])
    return loss_db if (start_m < along_m) & (along_m < end_m) else f32(0)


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
