"""Rooms. A room is ordinary obstacles: a ceiling, and the walls that stand along its edge."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from venueplanner.core.errors import InputError
from venueplanner.core.values import Floats
from venueplanner.venue import edits
from venueplanner.venue.levels import STOREY_M
from venueplanner.venue.limits import MAX_OBSTACLES
from venueplanner.venue.model import Mount, Obstacle, Venue
from venueplanner.venue.outlines import (
    Outline,
    as_outline,
    check_outline,
    encloses,
    encloses_point,
    gaps_m,
    sides_m,
)
from venueplanner.venue.remembered import remembered
from venueplanner.venue.seats import Seats
from venueplanner.venue.selection import Selection
from venueplanner.venue.soffits import soffit_mounts, with_soffit_mounts
from venueplanner.venue.walls import MOUNT_GAP_M, THICKNESS_M, mount_outlines, wall_outlines

_ALONG_M = 0.45  # a wall or mount this near to the ceiling's edge follows it
_AISLE_M, _STAGE_DEPTH_M = 1.5, 2.5
_HEADROOM_M = (3.0, 10.0)
_STRAY_M = 15.0  # a fitted room does not stretch to an AP that is farther from the seats


@dataclass(frozen=True)
class Room:
    """Indexes of the venue's obstacles."""

    ceiling: int
    walls: tuple[int, ...]

    @property
    def obstacles(self) -> tuple[int, ...]:
        return tuple(sorted((self.ceiling, *self.walls)))


@dataclass(frozen=True)
class RoomStyle:
    ceiling_m: float | None = None  # the height of its underside; None is `usual_height_m`
    wall_material: str = "concrete"
    ceiling_material: str = "concrete"


def rooms_of(venue: Venue) -> tuple[Room, ...]:
    """Each ceiling that has walls along at least half of its edge."""
    return _rooms(venue.obstacles, venue.seats)


def ceilings_of(venue: Venue) -> frozenset[int]:
    """The obstacles that are called ceilings, and any others that roof the audience."""
    return _ceilings(venue.obstacles, venue.seats)


def shell_of(venue: Venue) -> frozenset[int]:
    """The obstacles that would hide the seats from outside: ceilings, and the walls of rooms."""
    return ceilings_of(venue).union(*(room.walls for room in rooms_of(venue)))


def parts_of(venue: Venue, room: Room) -> Selection:
    """The room's obstacles, and any mount that spans its ceiling."""
    ceiling = venue.obstacles[room.ceiling]
    mounts = (
        index
        for index, mount in enumerate(venue.mounts)
        if mount.kind == "ceiling"
        and abs(ceiling.bottom_m - MOUNT_GAP_M - mount.top_m) < _ALONG_M
        and gaps_m(ceiling.outline_m, mount.outline_m).max() < _ALONG_M
    )
    return Selection(obstacles=room.obstacles, mounts=tuple(mounts))


def room_holding(venue: Venue, selection: Selection) -> Room | None:
    """The room of which all that is selected is a part."""
    rooms = rooms_of(venue) if selection.obstacles else ()
    return next((room for room in rooms if parts_of(venue, room).holds(selection)), None)


def ceiling_over(venue: Venue, at_m: tuple[float, ...]) -> Obstacle | None:
    """Of the room that a point is in."""
    ceilings = (venue.obstacles[room.ceiling] for room in rooms_of(venue))
    over = (c for c in ceilings if at_m[2] <= c.bottom_m and encloses_point(c.outline_m, at_m))
    return next(over, None)


def usual_height_m(venue: Venue) -> float:
    """Over the top row by a fifth of the venue's length, and over all that stands or hangs."""
    length_m = np.ptp(venue.seats.xy_m, axis=0).max() if len(venue.seats) else 0.0
    over_seats_m = venue.seats.highest_floor_m + np.clip(length_m / 5, *_HEADROOM_M)
    shell = shell_of(venue)
    return round(max([
        math.ceil(2 * over_seats_m) / 2,
        *(ap.z_m + MOUNT_GAP_M for ap in venue.aps),
        *(mount.top_m + MOUNT_GAP_M for mount in venue.mounts),
        *(o.top_m for index, o in enumerate(venue.obstacles) if index not in shell),
    ]), 3)  # fmt: skip


def with_room(
    venue: Venue, outline_m: Outline, style: RoomStyle | None = None, *, mounted: bool = False
) -> tuple[Venue, Selection]:
    """Walls outside the outline and a ceiling over it.

    If asked, or if the venue has no mount, APs may hang under the ceiling and balconies' fronts.
    """
    style = style or RoomStyle()
    outline_m = _anticlockwise(outline_m)
    height_m = usual_height_m(venue) if style.ceiling_m is None else style.ceiling_m
    ground_m = min(venue.seats.lowest_floor_m, venue.stage_m[2])
    if height_m <= ground_m:
        raise InputError(f"The ceiling must be above the floor, which is at {ground_m:g} m.")
    top_m = round(height_m + THICKNESS_M, 6)
    shapes: list[Obstacle | Mount] = []

    def named(stem: str) -> str:
        return edits.free_name(stem, [*venue.obstacles, *venue.mounts, *shapes])

    for wall_m in wall_outlines(outline_m):
        shapes.append(
            Obstacle(named("Wall "), wall_m, ground_m, top_m, material=style.wall_material)
        )
    shapes.append(Obstacle(
        named("Ceiling "), outline_m, height_m, top_m, "ceiling", material=style.ceiling_material
    ))  # fmt: skip
    if mounted := mounted or not venue.mounts:
        hung_m = round(height_m - MOUNT_GAP_M, 6)
        for area_m in mount_outlines(outline_m):
            shapes.append(Mount(named("Ceiling mount "), area_m, hung_m, hung_m))
    built, parts = edits.added(venue, *shapes)
    return with_soffit_mounts(built) if mounted else built, parts


def with_fitted_room(venue: Venue, style: RoomStyle | None = None) -> tuple[Venue, Selection]:
    """A rectangular room round the seats and the stage, in place of any that holds seats."""
    if not len(venue.seats):
        raise InputError("There are no seats to fit a room round. Draw or import some first.")
    old = Selection()
    for room in rooms_of(venue):
        if encloses(venue.obstacles[room.ceiling].outline_m, venue.seats.xy_m).any():
            old |= parts_of(venue, room)
    if old.mounts:
        old |= Selection(mounts=soffit_mounts(venue))
    venue = edits.deleted(venue, old)
    return with_room(venue, _fitted_outline(venue), style, mounted=bool(old.mounts))


@remembered
def _ceilings(obstacles: tuple[Obstacle, ...], seats: Seats) -> frozenset[int]:
    def roofs(obstacle: Obstacle) -> bool:
        return (
            len(seats) > 0
            and obstacle.bottom_m >= seats.highest_floor_m + STOREY_M
            and encloses_point(obstacle.outline_m, tuple(seats.xy_m[len(seats) // 2]))
            and encloses(obstacle.outline_m, seats.xy_m[:: len(seats) // 200 + 1]).mean() > 0.9
        )

    return frozenset(i for i, each in enumerate(obstacles) if each.kind == "ceiling" or roofs(each))


@remembered
def _rooms(obstacles: tuple[Obstacle, ...], seats: Seats) -> tuple[Room, ...]:
    rooms = []
    for index in sorted(_ceilings(obstacles, seats)):
        ceiling = obstacles[index]
        runs_m = {
            i: run_m
            for i, wall in enumerate(obstacles)
            if wall.kind == "wall" and (run_m := _run_along_m(wall, ceiling))
        }
        if sum(runs_m.values()) >= np.hypot(*sides_m(ceiling.outline_m)[1].T).sum() / 2:
            rooms.append(Room(index, tuple(runs_m)))
    return tuple(rooms)


@lru_cache(maxsize=2 * MAX_OBSTACLES)  # so that moving one wall of many stays quick
def _run_along_m(wall: Obstacle, ceiling: Obstacle) -> float:
    """How far a wall follows the ceiling's edge; 0 if it is low, or mostly runs elsewhere."""
    if wall.top_m < ceiling.bottom_m - _ALONG_M or wall.bottom_m >= ceiling.bottom_m:
        return 0.0
    starts_m, steps_m = sides_m(wall.outline_m)
    near = [gaps_m(ceiling.outline_m, starts_m + at * steps_m) < _ALONG_M for at in (0, 0.5, 1)]
    lengths_m = np.hypot(*steps_m.T)
    run_m = lengths_m[np.all(near, axis=0)].sum()
    return float(min(run_m, lengths_m.sum() / 2)) if run_m > lengths_m.sum() / 4 else 0.0


def _anticlockwise(outline_m: Outline) -> Outline:
    """Without repeated corners, and those in the middle of a straight side."""
    import shapely  # slow to import, and the window starts without it

    outline_m = as_outline(outline_m)
    check_outline(outline_m)
    area = shapely.orient_polygons(shapely.Polygon(outline_m).simplify(1e-4))
    return as_outline(area.exterior.coords[:-1])


def _fitted_outline(venue: Venue) -> Outline:
    """Square to the axes, unless a turned rectangle is clearly smaller."""
    import shapely

    def around(points_m: Floats, gap_m: float) -> shapely.Geometry:
        return shapely.multipoints(points_m).convex_hull.buffer(gap_m)

    seats = around(venue.seats.xy_m, _AISLE_M)
    held = [around(np.array([venue.stage_m[:2]]), _STAGE_DEPTH_M)]
    held += [around(np.array([ap.xyz_m[:2]]), MOUNT_GAP_M) for ap in venue.aps]
    shapes: list[Obstacle | Mount] = [*venue.obstacles, *venue.mounts]
    held += [around(np.array(shape.outline_m), 0.01) for shape in shapes]
    reach_m = max(_STRAY_M, seats.length / 8)
    whole = shapely.GeometryCollection([seats, *(g for g in held if seats.distance(g) < reach_m)])
    turned = shapely.oriented_envelope(whole)
    if turned.area < 0.8 * whole.envelope.area:
        return as_outline(turned.exterior.coords[:-1])
    low_m, high_m = np.reshape(whole.bounds, (2, 2)).round(6)
    box = shapely.box(*np.floor(low_m * 10) / 10, *np.ceil(high_m * 10) / 10)
    return as_outline(box.exterior.coords[:-1])
