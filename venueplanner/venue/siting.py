"""Where a point is in the building: over which floor, and whether inside the room."""

import math

import numpy as np

from venueplanner.core.phrases import counted, listed
from venueplanner.venue.aims import LAP_HEIGHT_M, Spot
from venueplanner.venue.levels import STOREY_M, Level, levels_of
from venueplanner.venue.model import AccessPoint, Obstacle, Point, Venue
from venueplanner.venue.outlines import encloses, encloses_point, gaps_m
from venueplanner.venue.remembered import remembered, remembered_by_site
from venueplanner.venue.rooms import rooms_of
from venueplanner.venue.seats import Seats
from venueplanner.venue.walls import MOUNT_GAP_M

FLOOR_KINDS = ("floor", "balcony slab")

_REACH_M = 3.0  # how far a seat's floor is taken to extend
_OVERHANG_M = 0.7  # how far a balcony extends over other seats
_UNDER_BALCONY_M = 8.0  # how far the stalls' floor extends beneath one
_ON_MOUNT_M = 0.3
_CLEAR_OF_HEADS_M = 2.5
_SKIN_M = 1e-3  # an AP on the face of a wall or of the ceiling is inside


def local_floor_m(venue: Venue, at_m: Spot) -> float:
    """The height of the floor beneath a point, or of the lowest one over it if none is beneath.

    That is the floor of the nearest seat, on the highest level that is not above the point. Away
    from the seats it is the stage's or the lowest one, or the top of a slab beneath the point.
    """
    seats, (x_m, y_m, z_m) = venue.seats, at_m
    if not len(seats):
        floor_m = venue.stage_m[2]
    elif (seat := seat_beneath(seats, at_m)) is not None:
        floor_m = float(seats.z_m[seat])
    else:
        floor_m = seats.lowest_floor_m
        stage_gap_m = np.hypot(venue.stage_m[0] - x_m, venue.stage_m[1] - y_m)
        by_stage = stage_gap_m < np.hypot(*(seats.xy_m - (x_m, y_m)).T).min()
        if by_stage and abs(venue.stage_m[2] - floor_m) < STOREY_M:
            floor_m = venue.stage_m[2]
    for slab in venue.obstacles:
        higher = slab.kind in FLOOR_KINDS and floor_m + STOREY_M < slab.top_m <= z_m
        if higher and encloses_point(slab.outline_m, at_m):
            floor_m = slab.top_m
    return floor_m


def seat_beneath(seats: Seats, at_m: Spot) -> int | None:
    """The seat whose floor is the local one, or None away from the seats."""
    east_m, north_m = seats.xyz_m[:, 0] - at_m[0], seats.xyz_m[:, 1] - at_m[1]
    gap_m = np.sqrt(east_m * east_m + north_m * north_m)
    if (least_m := gap_m.min(initial=np.inf)) > _REACH_M:
        return None
    nearest = [int(np.where(level.seats, gap_m, np.inf).argmin()) for level in levels_of(seats)]
    for reach_m in (least_m + _OVERHANG_M, _UNDER_BALCONY_M):
        for seat in reversed(nearest):
            if gap_m[seat] <= reach_m and seats.z_m[seat] <= at_m[2]:
                return seat
    return next((s for s in nearest if gap_m[s] <= least_m + _OVERHANG_M), int(gap_m.argmin()))


@remembered_by_site
def misplacement(venue: Venue, ap: AccessPoint) -> str:
    """A sentence on an AP that is under the floor or outside the room; empty for any other."""
    seats = venue.seats
    if ap.z_m < seats.highest_floor_m and ap.z_m < (floor_m := local_floor_m(venue, ap.xyz_m)):
        return (
            f"{ap.name} is under the floor: it is at {ap.z_m:g} m, and the floor there is at "
            f"{floor_m:g} m. Its height counts from the same zero as the seats' floors."
        )
    ceilings = [venue.obstacles[room.ceiling] for room in rooms_of(venue)]
    over = [ceiling for ceiling in ceilings if _spans(ceiling, ap.xyz_m)]
    if not ceilings or any(ap.z_m <= ceiling.bottom_m + _SKIN_M for ceiling in over):
        return ""
    if over:
        return (
            f"{ap.name} is outside the room: it is at {ap.z_m:g} m, above the ceiling at "
            f"{max(ceiling.bottom_m for ceiling in over):g} m. Lower it, or raise the ceiling."
        )
    if len(seats):  # an AP by seats in the open has no room to be in
        nearest_m = tuple(seats.xy_m[np.hypot(*(seats.xy_m - ap.xyz_m[:2]).T).argmin()])
        if not any(encloses_point(ceiling.outline_m, nearest_m) for ceiling in ceilings):
            return ""
    return f"{ap.name} is outside the room, whose walls block every path. Move it inside."


@remembered
def misplaced_aps(venue: Venue) -> dict[int, str]:
    """The `misplacement` of each AP that has one, by index."""
    return {i: words for i, ap in enumerate(venue.aps) if (words := misplacement(venue, ap))}


def buried_seats(venue: Venue) -> str:
    """A sentence on the seats that are inside an obstacle; empty where there are none."""
    return _buried_seats(venue.seats, venue.obstacles)


@remembered
def _buried_seats(seats: Seats, obstacles: tuple[Obstacle, ...]) -> str:
    lap_m, buried, names = seats.z_m + LAP_HEIGHT_M, np.zeros(len(seats), dtype=bool), []
    by_x = np.argsort(seats.xy_m[:, 0]) if obstacles else np.empty(0, dtype=np.int64)
    x_m = seats.xy_m[by_x, 0]
    for obstacle in obstacles:
        corners_x_m = [x for x, _ in obstacle.outline_m]
        near = by_x[slice(*np.searchsorted(x_m, (min(corners_x_m), max(corners_x_m))))]
        near = near[(obstacle.bottom_m < lap_m[near]) & (lap_m[near] < obstacle.top_m)]
        if len(near) and (inside := encloses(obstacle.outline_m, seats.xy_m[near])).any():
            buried[near[inside]] = True
            names.append(obstacle.name)
    if not names:
        return ""
    ids = seats.id[buried].tolist()
    return (
        f"{counted(len(ids), 'seat')} {'is' if len(ids) == 1 else 'are'} inside "
        f"{listed(names, 3)}, where no AP can help: {listed(ids)}. Move or delete one or the other."
    )


def seats_outside(venue: Venue) -> int:
    """How many seats are in no room, or have no headroom in theirs."""
    seats, inside = venue.seats, np.zeros(len(venue.seats), dtype=bool)
    for ceiling in (venue.obstacles[room.ceiling] for room in rooms_of(venue)):
        headroom = seats.z_m + STOREY_M <= ceiling.bottom_m
        inside |= headroom & encloses(ceiling.outline_m, seats.xy_m)
    return int((~inside).sum())


def hanging_height_m(venue: Venue, at_m: Point, usual_m: float, level: Level | None) -> float:
    """A height for a new AP that is as near to the usual one as its surroundings allow.

    It is on a mount if one is there, clear of heads, and under the ceiling. Over the seats of the
    given `level`, it is under any balcony too.
    """
    spans_m = [
        (mount.bottom_m, mount.top_m)
        for mount in venue.mounts
        if (mount.kind == "ceiling" and encloses_point(mount.outline_m, at_m))
        or gaps_m(mount.outline_m, at_m, closed=mount.kind == "ceiling")[0] < _ON_MOUNT_M
    ]
    floor_m = local_floor_m(venue, (*at_m, math.inf))
    if level is not None:
        gap_m = np.hypot(*(venue.seats.xy_m[level.seats] - at_m).T)
        if gap_m.min() < _REACH_M:
            floor_m = float(venue.seats.z_m[level.seats][gap_m.argmin()])
    lowest_m = floor_m + _CLEAR_OF_HEADS_M
    overhead_m = [
        obstacle.bottom_m - MOUNT_GAP_M
        for obstacle in venue.obstacles
        if obstacle.bottom_m > floor_m + STOREY_M and encloses_point(obstacle.outline_m, at_m)
    ]
    highest_m = min(overhead_m, default=math.inf)
    on_mounts_m = [min(max(usual_m, low_m), high_m) for low_m, high_m in spans_m]
    usable_m = [z_m for z_m in on_mounts_m if floor_m + STOREY_M < z_m < highest_m + MOUNT_GAP_M]
    free_m = min(max(usual_m, lowest_m), highest_m)
    return round(min(usable_m, key=lambda z_m: abs(z_m - usual_m), default=free_m), 3)


def _spans(ceiling: Obstacle, at_m: Spot) -> bool:
    outline_m = ceiling.outline_m
    return encloses_point(outline_m, at_m) or bool(gaps_m(outline_m, at_m)[0] <= _SKIN_M)
