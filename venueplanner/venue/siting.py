"""Where a point is in the building: over which floor, and whether inside the room."""

import numpy as np

from venueplanner.core.values import Bools
from venueplanner.venue.aims import Spot
from venueplanner.venue.levels import STOREY_M, Level, levels_of
from venueplanner.venue.model import AccessPoint, Obstacle, Venue
from venueplanner.venue.outlines import encloses, gaps_m
from venueplanner.venue.remembered import remembered
from venueplanner.venue.rooms import rooms_of
from venueplanner.venue.seats import Seats
from venueplanner.venue.selection import Selection

FLOOR_KINDS = ("floor", "balcony slab")

_REACH_M = 3.0  # how far a seat's floor is taken to extend
_OVERHANG_M = 0.7  # how far a balcony extends over other seats
_UNDER_BALCONY_M = 8.0  # how far the stalls' floor extends beneath one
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
        if higher and encloses(slab.outline_m, at_m)[0]:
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
        nearest_m = seats.xyz_m[np.hypot(*(seats.xy_m - ap.xyz_m[:2]).T).argmin()]
        if not any(encloses(ceiling.outline_m, nearest_m)[0] for ceiling in ceilings):
            return ""
    return f"{ap.name} is outside the room, so its walls block every path. Move it inside."


def misplaced_aps(venue: Venue) -> dict[int, str]:
    """The `misplacement` of each AP that has one, by index."""
    return {i: words for i, ap in enumerate(venue.aps) if (words := misplacement(venue, ap))}


@remembered
def off_level(venue: Venue, level: Level, shown: Bools | None) -> Selection:
    """All that belongs to other levels, of the seats only those that are `shown`.

    That is what lies under this level's floor, and what stands on or hangs over a higher one.
    """
    lowest_m = venue.seats.z_m[level.seats].min()

    def elsewhere(ap: AccessPoint) -> bool:
        seat = seat_beneath(venue.seats, ap.xyz_m)
        if seat is None or level.seats[seat]:
            return seat is None and ap.z_m < lowest_m
        return ap.z_m < lowest_m or _number(venue.seats, seat) > _number(venue.seats, own)

    own = int(level.seats.argmax())
    return Selection(
        np.flatnonzero(~level.seats if shown is None else shown & ~level.seats),
        tuple(index for index, ap in enumerate(venue.aps) if elsewhere(ap)),
        _obstacles_off_level(venue.seats, venue.obstacles, level),
        tuple(index for index, mount in enumerate(venue.mounts) if mount.top_m < lowest_m),
    )


def _number(seats: Seats, seat: int) -> int:
    return next(number for number, level in enumerate(levels_of(seats)) if level.seats[seat])


@remembered
def _obstacles_off_level(
    seats: Seats, obstacles: tuple[Obstacle, ...], level: Level
) -> tuple[int, ...]:
    lowest_m = seats.z_m[level.seats].min()

    def elsewhere(obstacle: Obstacle) -> bool:
        if obstacle.kind in FLOOR_KINDS:
            over = encloses(obstacle.outline_m, seats.xy_m) & (seats.z_m > obstacle.bottom_m)
            if over.any():  # it goes with the seats that stand on it
                return not level.seats[np.where(over, seats.z_m, np.inf).argmin()]
        return obstacle.top_m < lowest_m

    return tuple(index for index, obstacle in enumerate(obstacles) if elsewhere(obstacle))


def _spans(ceiling: Obstacle, at_m: Spot) -> bool:
    outline_m = ceiling.outline_m
    return bool(encloses(outline_m, at_m)[0] or gaps_m(outline_m, at_m)[0] <= _SKIN_M)
