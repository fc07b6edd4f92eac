"""Changing a room as a whole, so that its walls, ceiling and mount stay together."""

import numpy as np

from venueplanner.core.errors import InputError
from venueplanner.venue import edits
from venueplanner.venue.model import Point, Venue
from venueplanner.venue.outlines import Outline, as_outline, check_outline, sides_m
from venueplanner.venue.rooms import Room, parts_of
from venueplanner.venue.selection import Selection
from venueplanner.venue.walls import mount_outlines, wall_outlines


def with_height(venue: Venue, room: Room, height_m: float) -> Venue:
    """Of the ceiling's underside."""
    if height_m <= (foot_m := max(venue.obstacles[wall].bottom_m for wall in room.walls)):
        raise InputError(f"The ceiling must be above the foot of the walls, at {foot_m:g} m.")
    lift_m = height_m - venue.obstacles[room.ceiling].bottom_m
    overhead = Selection(obstacles=(room.ceiling,), mounts=parts_of(venue, room).mounts)
    venue = edits.lifted(venue, overhead, lift_m)
    top_m = venue.obstacles[room.ceiling].top_m
    return edits.with_items(venue, "obstacles", room.walls, top_m=top_m)


def sides_of_walls(venue: Venue, room: Room) -> dict[int, int]:
    """The side of the ceiling for each wall that is as it was built. Only those can follow it."""
    built_m = np.array(wall_outlines(venue.obstacles[room.ceiling].outline_m))
    return {
        wall: int(side)
        for wall in room.walls
        if len(outline_m := venue.obstacles[wall].outline_m) == 4
        for side in np.flatnonzero(np.abs(built_m - outline_m).max(axis=(1, 2)) < 0.01)[:1]
    }


def with_corner_at(venue: Venue, room: Room, corner: int, at_m: Point) -> Venue:
    outline_m = list(venue.obstacles[room.ceiling].outline_m)
    outline_m[corner] = at_m
    return _with_outline(venue, room, tuple(outline_m))


def with_side_moved(venue: Venue, room: Room, side: int, by_m: Point) -> Venue:
    """Square to itself, by the part of `by_m` that lies that way."""
    corners_m, steps_m = sides_m(venue.obstacles[room.ceiling].outline_m)
    across = steps_m[side, ::-1] * (1, -1) / (np.hypot(*steps_m[side]) or 1)
    corners_m[[side, (side + 1) % len(corners_m)]] += across * (across @ by_m)
    return _with_outline(venue, room, as_outline(corners_m))


def _with_outline(venue: Venue, room: Room, outline_m: Outline) -> Venue:
    check_outline(outline_m)
    walls_m, mounts = wall_outlines(outline_m), parts_of(venue, room).mounts
    for wall, side in sides_of_walls(venue, room).items():
        venue = edits.with_items(venue, "obstacles", [wall], outline_m=walls_m[side])
    for mount, area_m in zip(mounts, mount_outlines(outline_m), strict=False):
        venue = edits.with_items(venue, "mounts", [mount], outline_m=area_m)
    return edits.with_items(venue, "obstacles", [room.ceiling], outline_m=outline_m)
