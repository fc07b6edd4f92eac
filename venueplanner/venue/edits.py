"""Edits, each a function from a venue to a new one."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import count
from typing import Any

import numpy as np

from venueplanner.core.values import Floats, Ints
from venueplanner.venue.aims import Spot, aim_at, aim_of
from venueplanner.venue.model import AccessPoint, Mount, Obstacle, Point, Venue
from venueplanner.venue.seats import Seats
from venueplanner.venue.selection import ITEMS, Selection

Item = AccessPoint | Obstacle | Mount

_HOMES = {AccessPoint: "aps", Obstacle: "obstacles", Mount: "mounts"}


def added(venue: Venue, *parts: Seats | Item) -> tuple[Venue, Selection]:
    """The venue with these parts after its own, and the selection of them."""
    before = venue
    for part in parts:
        if isinstance(part, Seats):
            venue = replace(venue, seats=venue.seats + part) if len(part) else venue
        else:
            home = _HOMES[type(part)]
            grown: dict[str, Any] = {home: (*getattr(venue, home), part)}
            venue = replace(venue, **grown)
    aps, obstacles, mounts = (
        tuple(range(len(getattr(before, name)), len(getattr(venue, name)))) for name in ITEMS
    )
    return venue, Selection(np.arange(len(before.seats), len(venue.seats)), aps, obstacles, mounts)


def deleted(venue: Venue, selection: Selection) -> Venue:
    """The stage stays: every venue has one."""
    kept: dict[str, Any] = {
        name: [
            item for i, item in enumerate(getattr(venue, name)) if i not in getattr(selection, name)
        ]
        for name in ITEMS
    }
    if len(selection.seats):
        kept["seats"] = venue.seats.take(np.delete(np.arange(len(venue.seats)), selection.seats))
    return replace(venue, **kept)


def duplicated(venue: Venue, selection: Selection, by_m: Point) -> tuple[Venue, Selection]:
    """Copies get names of their own; copied seats get a section of their own too."""
    source = moved(venue, selection, by_m)
    seats = source.seats.take(selection.seats)
    used = {*venue.seats.id, *venue.seats.section}
    names = {*seats.id, *seats.section}
    suffix = next(f"-{n}" for n in count(2) if not any(f"{name}-{n}" in used for name in names))
    sections = np.where(seats.section == "", "", seats.section + suffix)
    parts: list[Any] = [replace(seats, id=seats.id + suffix, section=sections)]
    for name in ITEMS:
        items = getattr(source, name)
        for item in (items[i] for i in getattr(selection, name)):
            stem = item.name.rstrip("0123456789")
            parts.append(replace(item, name=free_name(stem, [*items, *parts[1:]])))
    return added(venue, *parts)


def free_names(stem: str, items: Iterable[Item]) -> Iterator[str]:
    used = {item.name for item in items}
    return (name for n in count(1) if (name := f"{stem}{n}") not in used)


def free_name(stem: str, items: Iterable[Item]) -> str:
    return next(free_names(stem, items))


def with_seats(venue: Venue, seats: Ints, **values: Any) -> Venue:
    """Set columns of the given seats. `z_m` stands for the floor."""
    columns = {}
    for name, value in values.items():
        column, where = ("xyz_m", (seats, 2)) if name == "z_m" else (name, seats)
        columns[column] = getattr(venue.seats, column).copy()
        columns[column][where] = value
    return replace(venue, seats=replace(venue.seats, **columns))


def with_items(venue: Venue, home: str, indexes: Iterable[int], **values: Any) -> Venue:
    """Set fields of some of the venue's `aps`, `obstacles` or `mounts`."""
    items = list(getattr(venue, home))
    for index in indexes:
        items[index] = replace(items[index], **values)
    changes: dict[str, Any] = {home: items}
    return replace(venue, **changes)


def with_each(venue: Venue, selection: Selection, values: Callable[[Any], dict[str, Any]]) -> Venue:
    """Set the fields that `values` gives for each selected AP, obstacle and mount."""
    changes: dict[str, Any] = {}
    for home in ITEMS:
        for index in getattr(selection, home):
            items = changes.get(home) or changes.setdefault(home, list(getattr(venue, home)))
            items[index] = replace(items[index], **values(items[index]))
    return replace(venue, **changes)


def aimed_at(venue: Venue, aps: Iterable[int], spot_m: Spot) -> Venue:
    """To a tenth of a degree. An AP that is straight over the spot keeps its facing."""

    def aim(ap: AccessPoint) -> dict[str, Any]:
        facing_deg, tilt_deg = aim_at(ap.xyz_m, spot_m)
        if math.dist(ap.xyz_m[:2], spot_m[:2]) < 1e-6:
            facing_deg = aim_of(venue, ap).facing_deg
        return {"facing_deg": round(facing_deg, 1) % 360, "tilt_deg": round(tilt_deg, 1)}

    return with_each(venue, Selection(aps=tuple(aps)), aim)


def with_fixed_aims(venue: Venue, aps: Iterable[int]) -> Venue:
    """Automatic facings and tilts become the APs' own, so that turning one leaves the other."""

    def aim(ap: AccessPoint) -> dict[str, Any]:
        angles_deg = aim_of(venue, ap)._asdict()
        return {n: round(deg, 1) for n, deg in angles_deg.items() if getattr(ap, n) is None}

    return with_each(venue, Selection(aps=tuple(aps)), aim)


def moved(venue: Venue, selection: Selection, by_m: Point) -> Venue:
    return _transformed(venue, selection, np.eye(2), (0.0, 0.0), by_m)


def lifted(venue: Venue, selection: Selection, by_m: float) -> Venue:
    """The stage stays where it is."""
    if len(seats := selection.seats):
        venue = with_seats(venue, seats, z_m=(venue.seats.z_m[seats] + by_m).round(6))

    def changes(item: Item) -> dict[str, Any]:
        names = ("z_m",) if isinstance(item, AccessPoint) else ("bottom_m", "top_m")
        return {name: round(getattr(item, name) + by_m, 6) for name in names}

    return with_each(venue, selection, changes)


def rotated(venue: Venue, selection: Selection, by_deg: float) -> Venue:
    """Anticlockwise, about the middle of the selection."""
    cos, sin = math.cos(math.radians(by_deg)), math.sin(math.radians(by_deg))
    if selection.aps and len(selection) == 1:  # else an AP that faces the seats would not turn
        venue = with_fixed_aims(venue, selection.aps)
    turn = np.array([[cos, -sin], [sin, cos]])
    return _transformed(venue, selection, turn, middle_m(venue, selection))


def mirrored(venue: Venue, selection: Selection, axis: int, about_m: Point) -> Venue:
    """Swap left and right (axis 0) or front and back (axis 1)."""
    return _transformed(venue, selection, np.diag([1.0, -1.0] if axis else [-1.0, 1.0]), about_m)


def middle_m(venue: Venue, selection: Selection) -> Point:
    points_m = selection.points_m(venue)
    x_m, y_m = (points_m.min(axis=0) + points_m.max(axis=0)) / 2 if len(points_m) else (0, 0)
    return float(x_m), float(y_m)


def _transformed(
    venue: Venue, selection: Selection, linear: Floats, about_m: Point, by_m: Point = (0.0, 0.0)
) -> Venue:
    turns = not np.array_equal(linear, np.eye(2))

    def place(points_m: Any) -> Any:
        return (np.subtract(points_m, about_m) @ linear.T + about_m + by_m).round(9)

    def face(facing_deg: Any) -> Any:
        if facing_deg is None or not turns:
            return facing_deg
        x, y = linear @ [np.cos(np.radians(facing_deg)), np.sin(np.radians(facing_deg))]
        return np.degrees(np.arctan2(y, x)).round(9) % 360

    if len(seats := selection.seats):
        xyz_m = np.c_[place(venue.seats.xy_m[seats]), venue.seats.z_m[seats]]
        venue = with_seats(
            venue, seats, xyz_m=xyz_m, facing_deg=face(venue.seats.facing_deg[seats])
        )

    def changes(item: Item) -> dict[str, Any]:
        if not isinstance(item, AccessPoint):
            return {"outline_m": place(item.outline_m)}
        x_m, y_m = place(item.xyz_m[:2]).tolist()
        return {"x_m": x_m, "y_m": y_m, "facing_deg": face(item.facing_deg)}

    venue = with_each(venue, selection, changes)
    if selection.stage:
        x_m, y_m = place(venue.stage_m[:2]).tolist()
        venue = replace(venue, stage_m=(x_m, y_m, venue.stage_m[2]))
    return venue
