"""The kernel that traces paths.

Users whose seats share a leaf of the crowd form a group. For each AP and mirror, the group finds
once the faces and bodies near its rays, and each of its fans of devices then meets only those.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from venueplanner.blockage.box_tree import Triple
from venueplanner.core.compiled import in_place, part
from venueplanner.core.values import Floats, Ints
from venueplanner.core.vector_math import f32
from venueplanner.propagation.bodies import (
    Bodies,
    Nearby,
    gather_bodies,
    sift_bodies,
    tube_to,
    unfold_bodies,
)
from venueplanner.propagation.images import from_to, may_reach, may_see, source_in, turned
from venueplanner.propagation.losses import Screen, Wave
from venueplanner.propagation.occlusion import (
    Box,
    Face,
    Faces,
    FaceSearch,
    face_at,
    gather_faces,
    height_m,
    mirrored,
    thickness_m,
)
from venueplanner.propagation.paths import Paths, Singles
from venueplanner.propagation.rays import (
    FAN_WIDTH,
    Fan,
    Rays,
    Source,
    arrival,
    cut_by_face,
    shade_fan,
    shade_lone_ray,
    strike_mirror,
    weigh,
)
from venueplanner.radio.panel import Panel

ROW = np.dtype([
    *((name, "i4") for name in ("user", "ap", "via")),
    *((name, "f4") for name in ("length_m", "last_leg_m", "gain_db", "body_loss_db")),
    *((name, "f4", 3) for name in ("departure", "arrival")),
], align=True)  # fmt: skip


class World(NamedTuple):
    faces: Faces
    bodies: Bodies
    has_bodies: bool
    screen: Screen
    wave: Wave
    leaf: Ints  # of each seat


class Sources(NamedTuple):
    ap: Ints  # pairs of an AP and a face that reflects it
    mirror: Ints
    aps_m: Floats  # (APs, 3)
    axes: Floats  # (APs, 3, 3)
    number: Ints  # (APs,): what the results call each AP
    panel: Panel


class Users(NamedTuple):
    """Each user holds a device at every place of every fan: those are its turns."""

    seat: Ints
    cos: Floats  # of the way that it faces
    sin: Floats
    fans: np.ndarray


class Strongest(NamedTuple):
    """Shaped (users, turns). A path counts only if its gain less roll-off reaches `aimed_db`."""

    aimed_db: Singles
    ap: NDArray[np.int16]


class Scratch(NamedTuple):
    rays: np.ndarray  # one record of RAYS
    nearby: Nearby
    search: FaceSearch
    faces: Ints


class _Found(NamedTuple):
    """How many faces, or bodies, a group found: those of the last leg, and those of both."""

    on_last_leg: int
    count: int


@in_place
def trace(
    world: World, sources: Sources, users: Users, chosen: Ints, strongest: Strongest,
    rows: np.ndarray, keep_all: bool, scratch: Scratch,
) -> int:  # fmt: skip
    """Trace the `chosen` users, who are sorted by leaf.

    To `keep_all` is to write each path that counts to `rows`, and return their number. Otherwise
    each such path takes its place in `strongest`, where a tie goes to the lower AP.
    """
    rays, wave, panel, used, stop = scratch.rays[0], world.wave, sources.panel, 0, 0
    while stop < len(chosen):
        start, leaf = stop, world.leaf[users.seat[chosen[stop]]]
        while stop < len(chosen) and world.leaf[users.seat[chosen[stop]]] == leaf:
            stop += 1
        group, corner_m = chosen[start:stop], world.bodies.nodes[leaf].origin_m
        origin_m = (corner_m[0], corner_m[1], corner_m[2])  # rounding must not depend on the group
        box, floor_db, risen = _box_round(world, users, group), -np.inf, True
        for pair in range(len(sources.ap)):
            ap, mirror = sources.ap[pair], face_at(world.faces, sources.mirror[pair])
            ap_m = (sources.aps_m[ap, 0], sources.aps_m[ap, 1], sources.aps_m[ap, 2])
            if mirror.obstacle >= 0 and not may_see(mirror, ap_m, box):
                continue
            if risen:
                floor_db, risen = _lowest_db(strongest, group), False
            source = source_in(mirror, ap_m, sources.axes, ap)
            if not may_reach(mirror, source, box, wave, panel, floor_db):
                continue
            number = sources.number[ap]
            faces = bodies = _Found(0, 0)
            has_faces, has_bodies = False, not world.has_bodies  # each is sought when first needed
            for user in group:
                for index in range(len(users.fans)):
                    fan, turn = users.fans[index], index * FAN_WIDTH
                    middle_m = _middle_m(world, users, user, fan)
                    cos, sin = users.cos[user], users.sin[user]
                    if not strike_mirror(rays, fan, middle_m, cos, sin, mirror, source):
                        continue
                    _set_floors(rays, fan, strongest, user, turn)
                    if not weigh(rays, middle_m, mirror, source, wave, panel):
                        continue
                    if not has_faces:
                        faces, has_faces = _find_faces(world, mirror, source, box, scratch), True
                    if not _pass_faces(world, scratch, faces, middle_m, source):
                        continue
                    if not has_bodies:
                        bodies = _find_bodies(world, mirror, source, box, origin_m, scratch)
                        has_bodies = True
                    seat, shift_m = users.seat[user], from_to(middle_m, origin_m)
                    tip_m = from_to(middle_m, source.image_m)
                    if not _pass_bodies(world, scratch, bodies, fan, tip_m, shift_m, seat):
                        continue
                    if keep_all:
                        _write_row(rays, user, number, mirror, rows[used])
                        used += 1
                    else:
                        _keep_stronger(rays, strongest, user, turn, number)
                        risen = True
    return used


@part
def _middle_m(world: World, users: Users, user: int, fan: Fan) -> Triple:
    seat, xyz_m, cos, sin = users.seat[user], world.bodies.xyz_m, users.cos[user], users.sin[user]
    return (
        xyz_m[seat, 0] + fan.middle_m[0] * cos - fan.middle_m[1] * sin,
        xyz_m[seat, 1] + fan.middle_m[0] * sin + fan.middle_m[1] * cos,
        xyz_m[seat, 2] + fan.middle_m[2],
    )


@part
def _box_round(world: World, users: Users, group: Ints) -> Box:
    """Holds all the group's devices."""
    west_m = south_m = low_m = np.inf
    east_m = north_m = high_m = -np.inf
    for user in group:
        for index in range(len(users.fans)):
            fan = users.fans[index]
            x_m, y_m, z_m = _middle_m(world, users, user, fan)
            west_m, east_m = min(west_m, x_m - fan.spread_m), max(east_m, x_m + fan.spread_m)
            south_m, north_m = min(south_m, y_m - fan.spread_m), max(north_m, y_m + fan.spread_m)
            low_m, high_m = min(low_m, z_m), max(high_m, z_m)
    half_m = ((east_m - west_m) / 2, (north_m - south_m) / 2, (high_m - low_m) / 2)
    return Box((west_m + half_m[0], south_m + half_m[1], low_m + half_m[2]), half_m)


@part
def _lowest_db(strongest: Strongest, group: Ints) -> float:
    lowest_db = f32(np.inf)
    for user in group:
        for turn in range(strongest.aimed_db.shape[1]):
            lowest_db = min(lowest_db, strongest.aimed_db[user, turn])
    return lowest_db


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
def _find_faces(world: World, mirror: Face, source: Source, box: Box, scratch: Scratch) -> _Found:
    on_last_leg = count = 0
    for leg in range(1 + (source.height_m > 0)):
        start, tip_m, first, last = _leg(mirror, source, box, leg == 1)
        found = scratch.faces[count:]
        count += gather_faces(world.faces, mirror, start, tip_m, first, last, scratch.search, found)
        on_last_leg = on_last_leg if leg else count
    return _Found(on_last_leg, count)


@part
def _find_bodies(
    world: World, mirror: Face, source: Source, box: Box, origin_m: Triple, scratch: Scratch
) -> _Found:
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
    return _Found(on_last_leg, count)


@part
def _pass_faces(
    world: World, scratch: Scratch, found: _Found, middle_m: Triple, source: Source
) -> bool:
    for i in range(found.count):
        face = face_at(world.faces, scratch.faces[i])
        if not cut_by_face(scratch.rays[0], middle_m, source, face, i < found.on_last_leg):
            return False
    return True


@part
def _pass_bodies(
    world: World, scratch: Scratch, found: _Found, fan: Fan, tip_m: Triple, shift_m: Triple,
    own_seat: int,
) -> bool:  # fmt: skip
    """The AP's image, and the origin of the bodies found, are measured from the fan's middle."""
    rays, nearby, screen = scratch.rays[0], scratch.nearby, world.screen
    x_m, y_m, z_m = f32(shift_m[0]), f32(shift_m[1]), f32(shift_m[2])
    tube = tube_to(screen, tip_m, fan.spread_m, 0.0, 0.0, 1.0)
    standing = 0
    for place in range(sift_bodies(tube, screen, nearby, found.count, (x_m, y_m, z_m))):
        i = np.uint64(nearby.order[place])
        if not world.bodies.occupied[nearby.seat[i]] and nearby.seat[i] != own_seat:
            continue
        foot_m = (x_m + nearby.x_m[i], y_m + nearby.y_m[i], z_m + nearby.bottom_m[i])
        is_image = np.int64(i) >= found.on_last_leg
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


@part
def _set_floors(rays: Rays, fan: Fan, strongest: Strongest, user: int, turn: int) -> None:
    if fan.count == 1:
        floor_db = strongest.aimed_db[user, 0]
        for ray in range(FAN_WIDTH):
            rays.floor_db[ray] = floor_db
    else:
        for ray in range(FAN_WIDTH):
            rays.floor_db[ray] = strongest.aimed_db[user, np.uint64(turn + ray)]


@part
def _keep_stronger(rays: Rays, strongest: Strongest, user: int, turn: int, ap: int) -> None:
    for ray in range(FAN_WIDTH):
        at, floor_db = np.uint64(turn + ray), rays.floor_db[ray]
        aimed_db, holder = rays.aimed_db[ray] - rays.body_loss_db[ray], strongest.ap[user, at]
        wins = (aimed_db > floor_db) | ((aimed_db == floor_db) & (np.int16(ap) < holder))
        strongest.aimed_db[user, at] = aimed_db if wins else floor_db
        strongest.ap[user, at] = np.int16(ap) if wins else holder


@part
def _write_row(rays: Rays, user: int, ap: int, mirror: Face, row: Any) -> None:
    row.user, row.ap, row.via = user, ap, mirror.obstacle
    row.length_m, row.last_leg_m = rays.length_m[0], rays.length_m[0] * rays.share[0]
    row.gain_db, row.body_loss_db = rays.open_db[0] - rays.body_loss_db[0], rays.body_loss_db[0]
    towards = arrival(rays, 0)
    back = turned(mirror, towards)
    for axis in range(3):
        row.arrival[axis], row.departure[axis] = towards[axis], -back[axis]


@in_place
def deal_rows(rows: np.ndarray, next_row: Ints, paths: Paths) -> None:
    """Copy each row to the place that `next_row` has for its user, and move that place on."""
    for index in range(len(rows)):
        row = rows[index]
        at = next_row[row.user]
        next_row[row.user] += 1
        paths.ap[at], paths.via[at] = row.ap, row.via
        paths.length_m[at], paths.last_leg_m[at] = row.length_m, row.last_leg_m
        paths.gain_db[at], paths.body_loss_db[at] = row.gain_db, row.body_loss_db
        for axis in range(3):
            paths.departure[at, axis] = row.departure[axis]
            paths.arrival[at, axis] = row.arrival[axis]
