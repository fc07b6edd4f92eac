"""Rooms, floors, levels and where an AP hangs, checked by casting rays with shapely."""

from dataclasses import replace

import numpy as np
import pytest
import shapely

from venueplanner import AccessPoint, InputError, Obstacle, Seats, Venue, read_project, read_venue
from venueplanner.capacity.verdict import full_house
from venueplanner.core.assets import SAMPLE_PROJECTS, SAMPLES
from venueplanner.venue import edits, generators, room_edits, rooms
from venueplanner.venue.balconies import raked_by_level
from venueplanner.venue.floors import with_floor
from venueplanner.venue.generators import RowStyle, rectangle, seated
from venueplanner.venue.levels import levels_of
from venueplanner.venue.outlines import encloses, gaps_m
from venueplanner.venue.rooms import RoomStyle, rooms_of, shell_of, with_fitted_room, with_room
from venueplanner.venue.selection import everything
from venueplanner.venue.siting import local_floor_m, misplaced_aps, misplacement

L_SHAPE = ((0, 0), (10, 0), (10, 4), (4, 4), (4, 9), (0, 9))
STAR = tuple(
    (r * np.cos(a), r * np.sin(a))
    for r, a in zip([9, 5] * 5, np.arange(10) * np.pi / 5, strict=True)
)


def block(name, near_m, far_m, floor_m=0.0, rise_m=0.0, left_m=-4, right_m=4):
    style = RowStyle(floor_m=floor_m, rise_m=rise_m)
    return seated(generators.block((left_m, near_m), (right_m, far_m), (0, 0), style), style, name)


TWO_LEVELS = Venue(block("Stalls", 3, 14, 0, 0.1) + block("Balcony", 10, 17, 4.5, 0.4))


def is_blocked(venue, from_m, to_m):
    from_m, step_m = np.array(from_m, float), np.subtract(to_m, from_m)
    for obstacle in venue.obstacles:
        heights_m = np.array([obstacle.bottom_m, obstacle.top_m])
        span = np.sort((heights_m - from_m[2]) / (step_m[2] or 1e-12)).clip(0, 1)
        if span[0] < span[1]:
            ends_m = from_m[:2] + span[:, None] * step_m[:2]
            if shapely.multipoints(ends_m).convex_hull.intersects(
                shapely.Polygon(obstacle.outline_m).buffer(-1e-6)
            ):
                return True
    return False


def test_outline_geometry_agrees_with_shapely():
    points_m, star = np.random.default_rng(0).uniform(-10, 10, (300, 2)), shapely.Polygon(STAR)
    assert (encloses(STAR, points_m) == shapely.contains_xy(star, *points_m.T)).all()
    assert gaps_m(STAR, points_m) == pytest.approx(star.exterior.distance(shapely.points(points_m)))


@pytest.mark.parametrize("outline_m", [rectangle((5, 4), (-1, 0)), L_SHAPE, L_SHAPE[::-1], STAR])
def test_a_room_is_sealed_and_empty(outline_m):
    venue, _ = with_room(Venue(), outline_m, RoomStyle(4, "glass", "wood"))
    *walls, ceiling = venue.obstacles
    solid = shapely.union_all([shapely.Polygon(wall.outline_m).buffer(-0.01) for wall in walls])
    (hollow,) = solid.interiors  # one ring still, so the walls overlap at every corner
    inside = shapely.Polygon(outline_m)
    assert shapely.Polygon(hollow).hausdorff_distance(inside) < 0.05
    assert {(w.material, w.bottom_m, w.top_m) for w in walls} == {("glass", 0, ceiling.top_m)}
    assert (ceiling.material, ceiling.bottom_m) == ("wood", 4)
    assert shell_of(venue) == set(range(len(outline_m) + 1))
    assert inside.contains(shapely.Polygon(venue.mounts[0].outline_m))
    assert rooms.parts_of(venue, rooms_of(venue)[0]).mounts == (0,)


@pytest.mark.parametrize(
    ("outline_m", "height_m", "words"),
    [
        (((0, 0), (4, 4), (4, 0), (0, 4)), 3, "crosses itself"),
        (rectangle((0, 0), (4, 0)), 3, "encloses nothing"),
        (L_SHAPE, 0, "above the floor"),
    ],
)
def test_an_impossible_room_is_refused(outline_m, height_m, words):
    with pytest.raises(InputError, match=words):
        with_room(Venue(), outline_m, RoomStyle(height_m))


def test_a_partition_and_a_canopy_are_not_a_room():
    venue, _ = with_room(Venue(), rectangle((0, 0), (8, 6)), RoomStyle(3))
    partition = Obstacle("Partition", rectangle((4, 0), (4.2, 6)), 0, 3)
    assert shell_of(edits.added(venue, partition)[0]) == {0, 1, 2, 3, 4}
    assert rooms_of(replace(venue, obstacles=venue.obstacles[-2:])) == ()


@pytest.mark.parametrize("turn_deg", [0, 35])
def test_a_fitted_room_holds_everything_and_replaces_the_last(turn_deg):
    venue = replace(TWO_LEVELS, aps=[AccessPoint("AP", 7, 2, 14)])
    venue = edits.rotated(venue, everything(venue), turn_deg)
    fitted, _ = with_fitted_room(venue)
    ceiling = fitted.obstacles[-1]
    assert encloses(ceiling.outline_m, everything(venue).points_m(venue)).all()
    assert shapely.Polygon(ceiling.outline_m).area < 14 * 23
    assert not misplaced_aps(fitted)
    assert with_fitted_room(fitted)[0] == fitted
    with pytest.raises(InputError, match="no seats"):
        with_fitted_room(Venue())


def test_walls_and_mount_follow_the_ceiling():
    venue, _ = with_room(Venue(), L_SHAPE, RoomStyle(4))
    outline_m = tuple((12.0, 5.0) if at == (10, 4) else at for at in venue.obstacles[-1].outline_m)
    (room,) = rooms_of(venue)
    rebuilt = room_edits.with_corner_at(venue, room, outline_m.index((12, 5)), (12, 5))
    rebuilt = room_edits.with_height(rebuilt, room, 6)
    assert rebuilt == with_room(Venue(), outline_m, RoomStyle(6))[0]


def test_a_balconys_floor_blocks_what_is_beneath_and_not_its_own_seats():
    balcony = np.flatnonzero(TWO_LEVELS.seats.section == "Balcony")
    venue, made = with_floor(TWO_LEVELS, balcony)
    assert len(made.obstacles) == 4  # eight rows, two to a step
    rng, xyz_m = np.random.default_rng(1), venue.seats.xyz_m
    for seat in rng.choice(balcony, 40):
        turn = 0.27 * np.exp(2j * np.pi * rng.random())
        device_m = xyz_m[seat] + (turn.real, turn.imag, 0.5)
        ahead_m = device_m + rng.uniform((-20, -20, 0), (20, 0, 5))
        behind_m = device_m + np.array([rng.uniform(-9, 9), 20, 20 * 0.41])  # just over the rake
        assert not is_blocked(venue, device_m, ahead_m)
        assert not is_blocked(venue, device_m, behind_m)
        beneath_m = (*rng.uniform((-3, 10.5), (3, 16)), 2)
        assert is_blocked(venue, device_m, beneath_m)
    assert with_floor(venue, balcony)[0] == venue


@pytest.mark.parametrize("case", ["one seat", "row", "ring", "bowl", "heap", "two levels"])
def test_a_floor_lies_close_under_every_seat_and_through_nobody(case):
    rng, style = np.random.default_rng(2), RowStyle(rise_m=0.35)
    scattered_m = rng.uniform(-8, 8, (300, 2))
    seats = {
        "one seat": Seats.at([(1, 2, 3)]),
        "row": block("", 3, 3),
        "ring": seated(generators.curved_rows((0, 0), (6, 10), 0, 7, style), style),
        "bowl": Seats.at(np.c_[scattered_m + 5e6, (scattered_m**2).sum(axis=1) / 40]),
        "heap": Seats.at([(0, 0, 1)] * 9),
        "two levels": TWO_LEVELS.seats,
    }[case]
    venue, made = with_floor(Venue(seats), np.arange(len(seats)))
    supported = np.zeros(len(seats), bool)
    for slab in venue.obstacles:
        area, above_m = shapely.Polygon(slab.outline_m), seats.z_m - slab.top_m
        assert area.is_valid
        supported |= shapely.contains_xy(area, *seats.xy_m.T) & (above_m >= 0) & (above_m < 0.61)
        level = (seats.z_m + 0.5 < slab.top_m) & (seats.z_m + 1.25 > slab.bottom_m)
        assert not shapely.dwithin(area, shapely.points(seats.xy_m[level]), 0.27).any()
        assert case != "ring" or not area.contains(shapely.Point(0, 0))
    assert supported.all()
    assert len(made) <= 16


def test_raking_the_stalls_lifts_the_balcony_with_its_floor_and_mount():
    stalls, balcony = (np.flatnonzero(level.seats) for level in levels_of(TWO_LEVELS.seats))
    venue, _ = with_fitted_room(with_floor(TWO_LEVELS, balcony)[0], RoomStyle(20))
    assert [(m.name, m.top_m) for m in venue.mounts] == [
        ("Ceiling mount 1", 19.7),
        ("Soffit 1", 4.1),
    ]
    assert with_fitted_room(venue, RoomStyle(20))[0] == venue
    raked = raked_by_level(venue, stalls, 0.3, None)
    lift_m = round(raked.seats.z_m[balcony[0]] - 4.5, 3)
    assert 1.1 <= lift_m <= 1.4  # the row beneath its front row rose by 1.4 m, with 0.3 m to spare
    assert raked.mounts[1].top_m == pytest.approx(4.1 + lift_m)
    assert raked.obstacles[0].top_m == pytest.approx(4.5 + lift_m)
    again = raked_by_level(raked, np.arange(len(venue.seats)), 0.3, None)
    assert again.seats.z_m[balcony[[0, -1]]] == pytest.approx(
        4.5 + lift_m + np.array([0, 2.1]), abs=0.3
    )
    assert [mount.name for mount in again.mounts] == ["Ceiling mount 1", "Soffit 1"]


def test_a_floor_through_people_is_refused():
    venue = Venue(block("Low", 3, 9) + block("High", 4, 8, 1.0))
    with pytest.raises(InputError, match="cut through the person in seat Low-"):
        with_floor(venue, np.flatnonzero(venue.seats.section == "High"))


def test_levels_are_found_and_named_though_their_heights_overlap():
    parts = [
        block("Stalls front", 3, 6),
        block("Stalls rear", 9, 16, 0.2, 0.1),
        block("Circle", 12, 24, 4, 0.4),
        block("Circle box", 3, 5, 4.2, 0, 7, 9),
        block("Gallery", 17, 26, 8.5, 0.5),
    ]
    seats = sum(parts[1:], parts[0])
    levels = levels_of(seats)
    assert [level.name for level in levels] == ["Stalls", "Circle", "Gallery"]
    for level in levels:
        assert level.seats.tolist() == [name.startswith(level.name) for name in seats.section]
    assert [level.name for level in levels_of(Seats.at(seats.xyz_m))][::2] == ["Level 1", "Level 3"]


def test_a_balcony_that_ramps_down_to_the_stalls_is_a_level():
    ramp = block("Ramp", 3, 10, 0.5, 0.55, 4.6, 5.2)
    lower, upper = levels_of(TWO_LEVELS.seats + ramp)
    count = len(TWO_LEVELS.seats)
    assert (lower.seats[:count] == (TWO_LEVELS.seats.section == "Stalls")).all()
    assert (upper.seats == ~lower.seats).all()


@pytest.mark.parametrize(
    ("at_m", "floor_m"),
    [
        ((0, 12, 9), 5.3),  # over the balcony
        ((0, 12, 4), 0.9),  # under it
        ((0, 17, 4), 1.1),  # under it, behind the stalls
        ((0, 8, 9), 0.5),  # in front of it
        ((0, 12, -1), 0.9),
        ((30, 0, 5), 0),
    ],
)
def test_the_local_floor(at_m, floor_m):
    assert local_floor_m(TWO_LEVELS, at_m) == pytest.approx(floor_m)


@pytest.mark.parametrize(
    ("at_m", "words"),
    [
        ((0, 12, 4), ""),
        ((6, 5, 10), ""),  # on the faces of a wall and the ceiling
        ((0, 12, 0.5), "under the floor"),
        ((0, 0, -2), "under the floor"),
        ((0, 5, 11), "above the ceiling"),
        ((7, 5, 5), "outside the room"),
    ],
)
def test_a_misplaced_ap_is_pointed_out(at_m, words):
    venue, _ = with_room(TWO_LEVELS, rectangle((-6, -2), (6, 19)), RoomStyle(10))
    found = misplacement(venue, AccessPoint("AP", *at_m))
    assert words in found
    assert bool(found) == bool(words)


def test_an_ap_by_seats_in_the_open_needs_no_room():
    venue, _ = with_room(TWO_LEVELS, rectangle((20, 0), (24, 4)), RoomStyle(3))
    assert not misplacement(venue, AccessPoint("AP", 0, 5, 6))


@pytest.mark.parametrize("name", SAMPLE_PROJECTS)
def test_each_sample_project_is_its_sample_in_a_room(name):
    project = read_project(SAMPLE_PROJECTS[name])
    venue, (room,) = project.venue, rooms_of(project.venue)
    assert (venue.seats.xyz_m == read_venue(SAMPLES[name]).seats.xyz_m).all()
    assert encloses(venue.obstacles[room.ceiling].outline_m, venue.seats.xy_m).all()
    assert project.settings.propagation == "traced"
    assert venue.mounts
    assert all(None not in (ap.facing_deg, ap.tilt_deg) for ap in venue.aps)
    assert not misplaced_aps(venue)
    assert len(levels_of(venue.seats)) == 2 * (name == "Theatre")


@pytest.mark.parametrize("name", ["Lecture hall", "Classroom", "Theatre"])
def test_the_small_samples_meet_their_requirement(name):
    project = read_project(SAMPLE_PROJECTS[name])
    assert full_house(project.venue, project.settings).met
