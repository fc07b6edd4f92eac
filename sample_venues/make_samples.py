"""Writes the sample venues. All four are invented."""

import math
from dataclasses import replace
from functools import reduce
from operator import add

import numpy as np

from venueplanner.core.assets import SAMPLE_PROJECTS, SAMPLES
from venueplanner.core.settings import Settings
from venueplanner.files.project.file import save_project
from venueplanner.files.project.model import Project
from venueplanner.files.venue_csv import write_venue_csv
from venueplanner.planning.design.designer import design_aps
from venueplanner.planning.design.goal import DesignGoal
from venueplanner.venue import generators
from venueplanner.venue.aims import Spot, aim_at
from venueplanner.venue.edits import added, with_items
from venueplanner.venue.floors import with_floor
from venueplanner.venue.generators import RowStyle, seated
from venueplanner.venue.levels import levels_of
from venueplanner.venue.model import AccessPoint, Mount, Obstacle, Point, Venue
from venueplanner.venue.outlines import as_outline
from venueplanner.venue.rooms import RoomStyle, rooms_of, with_room
from venueplanner.venue.seats import Seats

TRACED = Settings(propagation="traced")


def joined(parts: list[Seats]) -> Seats:
    seats = reduce(add, parts)
    return replace(seats, xyz_m=seats.xyz_m.round(3) + 0.0)


def aps(*positions_m: tuple[float, float, float]) -> tuple[AccessPoint, ...]:
    return tuple(AccessPoint(f"AP{n}", *at_m) for n, at_m in enumerate(positions_m, start=1))


def fan(
    name: str, centre_m: Point, radii_m: tuple[float, float], from_deg: float, to_deg: float,
    style: RowStyle,
) -> Seats:  # fmt: skip
    start_rad, sweep_rad = math.radians(from_deg), math.radians(to_deg - from_deg)
    return seated(
        generators.curved_rows(centre_m, radii_m, start_rad, sweep_rad, style), style, name
    )


def ring_m(centre_m: Point, radius_m: float, angles_deg: np.ndarray) -> tuple[Point, ...]:
    angles_rad = np.radians(angles_deg)
    points_m = centre_m + radius_m * np.c_[np.cos(angles_rad), np.sin(angles_rad)]
    return tuple((x_m, y_m) for x_m, y_m in points_m.round(3).tolist())


def lecture_hall() -> Venue:
    style = RowStyle(rise_m=0.18)
    wedges_deg = {"Left": (120, 106.5), "Centre": (101.5, 78.5), "Right": (73.5, 60)}
    seats = [fan(name, (0, -7), (11, 22), *deg, style) for name, deg in wedges_deg.items()]
    return Venue(joined(seats), aps((0, 2.5, 6), (-4.5, 6.5, 6), (4.5, 6.5, 6)))


def classroom() -> Venue:
    style = RowStyle(seat_pitch_m=0.75, row_pitch_m=1.2, rise_m=0)
    seats = [
        seated(generators.block((x_m, 2.5), (x_m + 2.25, 7.3), (0, 0), style), style, name)
        for name, x_m in (("Left", -3.0), ("Right", 0.75))
    ]
    return Venue(joined(seats), aps((-1.5, 1.5, 2.9), (2, 3.5, 2.9)))


def theatre() -> Venue:
    centre_m = (0.0, -9.0)
    stalls = RowStyle(seat_pitch_m=0.55, row_pitch_m=0.95, rise_m=0.1, stagger="yes")
    balcony = replace(stalls, rise_m=0.38, floor_m=4.9)
    seats = [
        fan(f"{level} {side}", centre_m, radii_m, *deg, style)
        for level, radii_m, style in (
            ("Stalls", (13, 28.3), stalls),
            ("Balcony", (25.85, 32.6), balcony),
        )
        for side, deg in (("left", (115, 92)), ("right", (88, 65)))
    ]
    arc_deg = np.linspace(63, 117, 13)
    slab_m = ring_m(centre_m, 25, arc_deg) + ring_m(centre_m, 33.4, arc_deg[::-1])
    pillars = [
        Obstacle(f"Pillar {n}", ring_m(at_m, 0.3, np.arange(0, 360, 45)), 0, 4.5, "pillar")
        for n, at_m in enumerate(ring_m(centre_m, 25.4, np.array([116.3, 90, 63.7])), start=1)
    ]
    return Venue(
        joined(seats),
        aps((-4.5, 4, 9), (4.5, 4, 9), (0, 10, 10.5), (0, 14.2, 4.2)),
        (Obstacle("Balcony slab", slab_m, 4.5, 4.9, "balcony slab"), *pillars),
        mounts=(Mount("Ceiling", ((-8, 1), (8, 1), (13, 21), (-13, 21)), 9, 10.5),),
        name="Theatre",
    )


def arena() -> Venue:
    """Two tiers around a rink: straight stands along its sides, and half circles at its ends."""
    half_m, seats = 17.0, []
    tiers = (
        (100, (18.0, 37.0), RowStyle(0.52, 0.86, 0.33, 0.5)),
        (200, (41.0, 54.8), RowStyle(0.52, 0.86, 0.55, 10.5)),
    )
    for number, (inner_m, outer_m), style in tiers:
        for side in (1, -1):
            for x_m in (11.3, 0.0, -11.3):
                number += 1
                corners_m = (side * x_m - 4.95, side * inner_m), (side * x_m + 4.95, side * outer_m)
                seats.append(
                    seated(generators.block(*corners_m, (0, 0), style), style, str(number))
                )
            aisle_deg = math.degrees(0.65 / inner_m)
            for from_deg in np.arange(0, 180, 22.5) + 90 * side:
                number += 1
                wedge_deg = from_deg + aisle_deg, from_deg + 22.5 - aisle_deg
                seats.append(
                    fan(str(number), (-side * half_m, 0), (inner_m, outer_m), *wedge_deg, style)
                )
    hung_m = [
        (x_m + math.copysign(half_m * 0.8, x_m), y_m, height_m)
        for radius_m, count, height_m in ((17, 6, 22), (37, 10, 32))
        for x_m, y_m in ring_m((0, 0), radius_m, np.arange(count) * 360 / count)
    ]
    return Venue(joined(seats), aps(*np.round(hung_m, 1).tolist()))


def aimed(venue: Venue, *hung: tuple[Spot, Spot]) -> Venue:
    """With an AP at each first spot, aimed at the second."""
    placed = aps(*(at_m for at_m, _ in hung))
    aims = [np.round(aim_at(*spots_m)).tolist() for spots_m in hung]
    return replace(venue, aps=[
        replace(ap, facing_deg=facing_deg % 360, tilt_deg=tilt_deg)
        for ap, (facing_deg, tilt_deg) in zip(placed, aims, strict=True)
    ])  # fmt: skip


def lecture_hall_project() -> Project:
    venue = replace(lecture_hall(), name="Lecture hall")
    outline_m = ((-6, -2), (6, -2), (13, 11), (13, 16.5), (-13, 16.5), (-13, 11))
    venue, _ = with_room(venue, outline_m, RoomStyle(6.3, "plasterboard", "ceiling board"))
    venue = aimed(
        venue,
        ((0, 2.5, 6), (0, 8, 1.4)),
        ((-4.5, 6.5, 6), (-6, 10, 2)),
        ((4.5, 6.5, 6), (6, 10, 2)),
    )
    return Project(venue, TRACED)


def classroom_project() -> Project:
    venue = replace(classroom(), name="Classroom")
    outline_m = generators.rectangle((-4.2, -1), (4.2, 8.6))
    venue, _ = with_room(venue, outline_m, RoomStyle(3.2, "plasterboard", "ceiling board"))
    window_side = max(rooms_of(venue)[0].walls, key=lambda i: min(venue.obstacles[i].outline_m))
    venue = with_items(venue, "obstacles", [window_side], name="Windows", material="glass")
    venue = aimed(venue, ((-1.5, 1.5, 2.9), (-1.5, 4.5, 0.7)), ((2, 3.5, 2.9), (1.5, 5.5, 0.7)))
    return Project(venue, replace(TRACED, active_share=0.25))


def theatre_project() -> Project:
    venue = theatre()
    venue = replace(venue, obstacles=venue.obstacles[1:])  # a raked floor takes the slab's place
    venue = with_items(venue, "obstacles", range(3), top_m=4.6)
    venue, _ = with_floor(venue, np.flatnonzero(levels_of(venue.seats)[1].seats))
    outline_m = ((-8, -3), (8, -3), (16, 14), (16, 25), (-16, 25), (-16, 14))
    venue, _ = with_room(venue, outline_m, RoomStyle(11.5, "wood", "plasterboard"))
    soffit_m = ring_m((0, -9), 25.7, np.linspace(66, 114, 7))
    venue, _ = added(
        replace(venue, mounts=[replace(venue.mounts[0], name="Lighting grid")]),
        Mount("Balcony front", soffit_m, 4.3, 4.3, "truss"),
    )
    venue = aimed(
        venue,
        ((-3.5, 3, 9), (-3.5, 7, 1)),
        ((3.5, 3, 9), (3.5, 7, 1)),
        ((-5, 9, 9), (-5.5, 14, 2)),
        ((5, 9, 9), (5.5, 14, 2)),
        ((-6, 15, 10.5), (-6.5, 19.5, 7)),
        ((6, 15, 10.5), (6.5, 19.5, 7)),
        ((*soffit_m[4], 4.3), (-4.5, 18.5, 2.2)),
        ((*soffit_m[2], 4.3), (4.5, 18.5, 2.2)),
    )
    return Project(venue, replace(TRACED, users=85, round_size="auto"))


def arena_project() -> Project:
    venue = replace(arena(), aps=(), name="Arena")
    corners_m = [(74, 24), (41, 57), (-41, 57), (-74, 24)]
    outline_m = (*corners_m, *((-x_m, -y_m) for x_m, y_m in corners_m))
    rigging = Mount("Rigging", as_outline(np.multiply(outline_m, 0.98)), 25, 25)
    board_m = generators.rectangle((-4, -4), (4, 4))
    board = Obstacle("Scoreboard", board_m, 14, 20, "scoreboard", material="metal")
    venue, _ = added(venue, rigging, board)
    venue, _ = with_room(venue, outline_m, RoomStyle(30, "concrete", "metal"))
    settings = replace(TRACED, round_size="auto")
    design = design_aps(venue, settings, DesignGoal(count=160))  # about a minute
    return Project(replace(venue, aps=design.aps), settings)


if __name__ == "__main__":
    write_venue_csv(lecture_hall(), SAMPLES["Lecture hall"])
    write_venue_csv(classroom(), SAMPLES["Classroom"])
    write_venue_csv(arena(), SAMPLES["Arena"])
    # theatre.venue.json holds `theatre()` in format 1, which is no longer written.
    save_project(lecture_hall_project(), SAMPLE_PROJECTS["Lecture hall"])
    save_project(classroom_project(), SAMPLE_PROJECTS["Classroom"])
    save_project(theatre_project(), SAMPLE_PROJECTS["Theatre"])
    save_project(arena_project(), SAMPLE_PROJECTS["Arena"])
