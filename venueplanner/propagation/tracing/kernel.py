"""The kernel that traces paths.

Users whose seats share a leaf of the crowd form a group. For each AP and mirror, the group finds
once the faces and bodies near its rays, and each of its fans of devices then meets only those.
"""

from typing import Any

import numpy as np

from venueplanner.blockage.box_tree import Triple
from venueplanner.core.compiled import in_place, part
from venueplanner.core.values import Ints
from venueplanner.core.vector_math import f32
from venueplanner.propagation.paths import Paths
from venueplanner.propagation.tracing.images import from_to, may_reach, may_see, source_in, turned
from venueplanner.propagation.tracing.obstruction import (
    Found,
    find_bodies,
    find_faces,
    pass_bodies,
    pass_faces,
)
from venueplanner.propagation.tracing.occlusion import (
    Box,
    Face,
    face_at,
)
from venueplanner.propagation.tracing.rays import (
    FAN_WIDTH,
    Fan,
    Rays,
    arrival,
    strike_mirror,
    weigh,
)
from venueplanner.propagation.tracing.records import Scratch, Sources, Strongest, Users, World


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
            faces = bodies = Found(0, 0)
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
                        faces, has_faces = find_faces(world, mirror, source, box, scratch), True
                    if not pass_faces(world, scratch, faces, middle_m, source):
                        continue
                    if not has_bodies:
                        bodies = find_bodies(world, mirror, source, box, origin_m, scratch)
                        has_bodies = True
                    seat, shift_m = users.seat[user], from_to(middle_m, origin_m)
                    tip_m = from_to(middle_m, source.image_m)
                    if not pass_bodies(world, scratch, bodies, fan, tip_m, shift_m, seat):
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
