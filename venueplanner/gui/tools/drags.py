"""What a drag with the Select tool does, by the thing or the handle on which it starts."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from venueplanner.gui.tools.base import Pointer, Tool
from venueplanner.venue import edits, room_edits
from venueplanner.venue.footprints import spot_at
from venueplanner.venue.model import Point, Venue
from venueplanner.venue.outlines import check_outline
from venueplanner.venue.rooms import Room
from venueplanner.venue.selection import Selection

_SNAP_DEG = 15


@dataclass(frozen=True)
class Drag:
    label: str  # of its undo step
    change: Callable[[Venue, Pointer], Venue]  # of the venue as it was before the drag


def shift_m(tool: Tool, start: Pointer, pointer: Pointer, anchor_m: Point) -> Point:
    """From the start of a drag, such that the anchor lands on the grid."""
    x_m, y_m = np.add(anchor_m, np.subtract(pointer.at_m, start.at_m))
    by_x_m, by_y_m = np.subtract(tool.snapped((x_m, y_m)), anchor_m).tolist()
    return by_x_m, by_y_m


def move(tool: Tool, start: Pointer, anchor_m: Point) -> Drag:
    chosen = tool.workspace.selection
    return Drag("Move", lambda v, at: edits.moved(v, chosen, shift_m(tool, start, at, anchor_m)))


def rotate(tool: Tool) -> Drag:
    def change(venue: Venue, pointer: Pointer) -> Venue:
        chosen = tool.workspace.selection
        by_deg = _bearing_deg(tool, edits.middle_m(venue, chosen), pointer) - 90
        return edits.rotated(venue, chosen, by_deg)

    return Drag("Rotate", change)


def reshape(tool: Tool, home: str, corner: int) -> Drag:
    def change(venue: Venue, pointer: Pointer) -> Venue:
        indexes = getattr(tool.workspace.selection, home)
        shape = getattr(venue, home)[indexes[0]]
        outline_m = list(shape.outline_m)
        outline_m[corner] = tool.snapped(pointer.at_m)
        if home == "obstacles" or shape.kind == "ceiling":
            check_outline(tuple(outline_m))
        return edits.with_items(venue, home, indexes, outline_m=outline_m)

    return Drag("Reshape", change)


def move_room_corner(tool: Tool, room: Room, corner: int) -> Drag:
    def change(venue: Venue, pointer: Pointer) -> Venue:
        return room_edits.with_corner_at(venue, room, corner, tool.snapped(pointer.at_m))

    return Drag("Reshape room", change)


def move_room_side(tool: Tool, start: Pointer, room: Room, side: int) -> Drag:
    def change(venue: Venue, pointer: Pointer) -> Venue:
        anchor_m = venue.obstacles[room.ceiling].outline_m[side]
        by_m = shift_m(tool, start, pointer, anchor_m)
        return room_edits.with_side_moved(venue, room, side, by_m)

    return Drag("Reshape room", change)


def turn_ap(tool: Tool, ap: int) -> Drag:
    def change(venue: Venue, pointer: Pointer) -> Venue:
        facing_deg = _bearing_deg(tool, venue.aps[ap].xyz_m[:2], pointer) % 360
        venue = edits.with_fixed_aims(venue, [ap])
        return edits.with_items(venue, "aps", [ap], facing_deg=facing_deg)

    return Drag("Turn AP", change)


def aim_aps(tool: Tool, chosen: Selection) -> Drag:
    """At the devices under the pointer. With Shift, each AP tilts and keeps its facing."""

    def change(venue: Venue, pointer: Pointer) -> Venue:
        workspace = tool.workspace
        if pointer.shift:
            venue = edits.with_fixed_aims(venue, chosen.aps)
        for index in chosen.aps:
            ap, at_m = venue.aps[index], tool.snapped(pointer.at_m)
            if pointer.shift:
                ahead = np.exp(1j * math.radians(ap.facing_deg or 0))
                reach_m = (complex(at_m[0] - ap.x_m, at_m[1] - ap.y_m) / ahead).real
                offset_m = max(reach_m, 0) * ahead
                at_m = ap.x_m + offset_m.real, ap.y_m + offset_m.imag
            spot_m = spot_at(venue, workspace.settings, at_m, workspace.viewing.level, ap.z_m)
            venue = edits.aimed_at(venue, [index], spot_m)
        return venue

    return Drag("Aim AP", change)


def _bearing_deg(tool: Tool, from_m: Point, pointer: Pointer) -> float:
    step_deg = _SNAP_DEG if pointer.shift or tool.workspace.viewing.snap else 1
    east_m, north_m = np.subtract(pointer.at_m, from_m)
    return round(math.degrees(math.atan2(north_m, east_m)) / step_deg) * step_deg
