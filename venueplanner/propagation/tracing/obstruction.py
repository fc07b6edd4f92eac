"""What stands between a group of devices and an AP's image: finding it, and getting past it."""

import math
from typing import NamedTuple

from venueplanner.blockage.box_tree import Triple
from venueplanner.core.compiled import part
from venueplanner.core.vector_math import f32
from venueplanner.propagation.tracing.bodies import (
    gather_bodies,
    sift_bodies,
    tube_to,
    unfold_bodies,
)
from venueplanner.propagation.tracing.images import from_to, turned
from venueplanner.propagation.tracing.occlusion import (
    Box,
    Face,
    face_at,
    gather_faces,
    height_m,
    mirrored,
    thickness_m,
)
from venueplanner.propagation.tracing.rays import (
    FAN_WIDTH,
    Fan,
    Source,
    cut_by_face,
    shade_fan,
    shade_lone_ray,
)
from venueplanner.propagation.tracing.records import Scratch, World


class Found(NamedTuple):
    """How many faces, or bodies, a group found: those of the last leg, and those of both."""

    on_last_leg: int
    total: int


@part
def _leg(
    mirror: Face, source: Source, box: Box, is_first: bool
) -> tuple[Box, Triple, float, float]:
    """One leg of the rays from a box, as part of a straight beam: its box, tip and two shares.

    The last leg leads from the devices towards the AP's image, up to the mirror. The first leads
    from the devices' images to the AP, from the mirror on.
    """
    if source.height_m == 0:
        return box, source.ap_m, 0.0, 1.0
    middle_m, half_m = height_m(mirror.plane, box.centre_m), thickness_m(mirror, box)
    if not is_first:
        return box, source.image_m, 0.0, (middle_m + half_m) / (middle_m + half_m + source.height_m)
    wide_m, deep_m, tall_m = box.half_m
    a_m, b_m = turned(mirror, (wide_m, 0.0, 0.0)), turned(mirror, (0.0, deep_m, 0.0))
    halves_m = (abs(a_m[0]) + abs(b_m[0]), abs(a_m[1]) + abs(b_m[1]), tall_m)
    nearest_m = max(middle_m - half_m, 0.0)
    image = Box(mirrored(mirror, box.centre_m), halves_m)
    return image, source.ap_m, nearest_m / (nearest_m + source.height_m), 1.0


@part
def find_faces(world: World, mirror: Face, source: Source, box: Box, scratch: Scratch) -> Found:
    on_last_leg = count = 0
    for leg in range(1 + (source.height_m > 0)):
        start, tip_m, first, last = _leg(mirror, source, box, leg == 1)
        found = scratch.faces[count:]
        count += gather_faces(world.faces, mirror, start, tip_m, first, last, scratch.search, found)
        on_last_leg = on_last_leg if leg else count
    return Found(on_last_leg, count)


@part
def find_bodies(
    world: World, mirror: Face, source: Source, box: Box, origin_m: Triple, scratch: Scratch
) -> Found:
    on_last_leg = count = 0
    spread_m = math.sqrt(box.half_m[0] ** 2 + box.half_m[1] ** 2)
    for leg in range(1 + (source.height_m > 0)):
        start, tip_m, first, last = _leg(mirror, source, box, leg == 1)
        tip_m = from_to(start.centre_m, tip_m)
        tube = tube_to(world.screen, tip_m, spread_m, box.half_m[2], first, last)
        count = gather_bodies(world.bodies, tube, start.centre_m, scratch.nearby, count)
        on_last_leg = on_last_leg if leg else count
    nearby = scratch.nearby
    unfold_bodies(world.bodies, world.screen, mirror, origin_m, nearby, on_last_leg, count)
    return Found(on_last_leg, count)


@part
def pass_faces(
    world: World, scratch: Scratch, found: Found, middle_m: Triple, source: Source
) -> bool:
    for i in range(found.total):
        face = face_at(world.faces, scratch.faces[i])
        if not cut_by_face(scratch.rays[0], middle_m, source, face, i < found.on_last_leg):
            return False
    return True


@part
def pass_bodies(
    world: World, scratch: Scratch, found: Found, fan: Fan, tip_m: Triple, shift_m: Triple,
    own_seat: int,
) -> bool:  # fmt: skip
    """The AP's image, and the origin of the bodies found, are measured from the fan's middle."""
    rays, nearby, screen = scratch.rays[0], scratch.nearby, world.screen
    x_m, y_m, z_m = f32(shift_m[0]), f32(shift_m[1]), f32(shift_m[2])
    tube = tube_to(screen, tip_m, fan.spread_m, 0.0, 0.0, 1.0)
    standing = 0
    for place in range(sift_bodies(tube, screen, nearby, found.total, (x_m, y_m, z_m))):
        i = nearby.order[place]
        if not world.bodies.occupied[nearby.seat[i]] and nearby.seat[i] != own_seat:
            continue
        foot_m = (x_m + nearby.x_m[i], y_m + nearby.y_m[i], z_m + nearby.bottom_m[i])
        is_image = i >= found.on_last_leg
        if fan.count > 1:
            if not shade_fan(rays, screen, foot_m, is_image):
                return False
            continue
        rays.foot_x_m[standing], rays.foot_y_m[standing], rays.foot_z_m[standing] = foot_m
        rays.is_image[standing] = is_image
        standing = (standing + 1) % FAN_WIDTH
        if not standing and not shade_lone_ray(rays, screen, FAN_WIDTH):
            return False
    return not standing or shade_lone_ray(rays, screen, standing)
