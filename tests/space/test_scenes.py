"""What a frame shows of a venue."""

from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPointF, QSizeF
from PySide6.QtGui import QImage, QPainter

from venueplanner import read_project
from venueplanner.core.assets import SAMPLE_PROJECTS
from venueplanner.core.settings import Settings
from venueplanner.drawing import maps
from venueplanner.drawing.colours import DARK, LIGHT
from venueplanner.drawing.scene import Scene
from venueplanner.drawing.space import renderer
from venueplanner.drawing.space.cameras import VIEWS, ap_camera, seat_camera, standard_camera
from venueplanner.drawing.space.owners import FIRST_OBSTACLE, FIRST_SEAT, Part
from venueplanner.drawing.space.painting import paint_frame
from venueplanner.drawing.space.renderer import Renderer
from venueplanner.drawing.space.sight import Style
from venueplanner.venue import edits
from venueplanner.venue.generators import rectangle
from venueplanner.venue.levels import levels_of
from venueplanner.venue.model import AccessPoint, Mount, Obstacle, Venue
from venueplanner.venue.rooms import shell_of
from venueplanner.venue.seats import Seats
from venueplanner.venue.selection import Selection, everything

SIZE = QSizeF(640, 400)


@pytest.fixture(scope="module")
def hall():
    return read_project(SAMPLE_PROJECTS["Lecture hall"]).venue


@pytest.fixture(scope="module")
def theatre():
    return read_project(SAMPLE_PROJECTS["Theatre"]).venue


def frame_of(scene, view="overview", turn_deg=0, **style):
    camera = standard_camera(scene, SIZE, view, legend=False)
    camera = camera.turned(turn_deg, 0)
    return Renderer().frame(
        scene, replace(camera, distance_m=1.3 * camera.distance_m), LIGHT, 2, Style(**style)
    )


def seats_seen(frame, part=Part.COLOURED):
    seat, found = np.divmod(np.unique(frame.marks >> 8) - FIRST_SEAT, len(Part))
    return set(seat[(seat >= 0) & (found == part)].tolist())


def obstacles_seen(frame):
    owners = np.unique(frame.marks >> 8)
    return set(
        (owners[(owners >= FIRST_OBSTACLE) & (owners < FIRST_SEAT)] - FIRST_OBSTACLE).tolist()
    )


@pytest.mark.parametrize("turn_deg", range(0, 360, 60))
def test_the_room_hides_no_seat_from_any_side_but_its_far_walls_stand(hall, turn_deg):
    frame = frame_of(Scene(hall), turn_deg=turn_deg)
    bare = Renderer().frame(Scene(replace(hall, obstacles=())), frame.camera, LIGHT, 2)
    assert seats_seen(frame) == seats_seen(bare)
    assert len(seats_seen(frame)) > 290
    assert ((frame.marks >> 8 >= FIRST_OBSTACLE) & (frame.marks >> 8 < FIRST_SEAT)).mean() > 0.03
    assert not seats_seen(frame_of(Scene(hall), turn_deg=turn_deg, cut_away=False))


def test_walls_with_no_ceiling_are_cut_away_too_but_one_among_the_seats_is_not(hall):
    screen = Obstacle("Screen", rectangle((-3, 9), (3, 9.1)), 0, 5)
    walls = [obstacle for obstacle in hall.obstacles if obstacle.kind == "wall"]
    alone = frame_of(Scene(replace(hall, obstacles=[screen])))
    walled = Renderer().frame(
        Scene(replace(hall, obstacles=[screen, *walls])), alone.camera, LIGHT, 2
    )
    assert seats_seen(walled) == seats_seen(alone)
    assert 150 < len(seats_seen(alone)) < 290


def test_a_room_is_cut_away_even_if_its_ceiling_is_not_called_one(hall):
    plain = replace(hall, obstacles=[replace(each, kind="wall") for each in hall.obstacles])
    assert np.array_equal(frame_of(Scene(plain)).marks, frame_of(Scene(hall)).marks)


def test_a_slab_hides_the_seats_under_it(hall):
    slab = Obstacle("Slab", rectangle((-4, 8), (5, 12)), 4, 4.3, "balcony slab")
    seen = seats_seen(frame_of(Scene(replace(hall, obstacles=[slab])), "top"))
    inside_m = (np.array([4.5, 2]) - np.abs(hall.seats.xy_m - (0.5, 10))).min(axis=1)
    assert (inside_m > 0.45).sum() > 30
    assert seen.isdisjoint(np.flatnonzero(inside_m > 0.45))
    assert seen.issuperset(np.flatnonzero(inside_m < -0.1))


def test_the_level_switch_lifts_the_balcony_off_and_hidden_sections_are_gone(theatre):
    stalls, balcony = (set(np.flatnonzero(level.seats)) for level in levels_of(theatre.seats))
    assert balcony < seats_seen(frame_of(Scene(theatre), "top")) < stalls | balcony
    assert seats_seen(frame_of(Scene(theatre, level=0), "top")) == stalls

    upstairs = frame_of(Scene(theatre, seat_map=maps.floor_map(theatre), level=1), "top")
    assert balcony < seats_seen(upstairs)
    at = upstairs.camera.point(theatre.seats.xyz_m[min(stalls)] + (0, 0, 0.44))
    colour = int(upstairs.pixels[int(2 * at.y()), int(2 * at.x())])
    assert np.ptp(list(colour.to_bytes(4)[1:])) < 40  # nearly grey

    left = theatre.seats.section == "Stalls left"
    frame = frame_of(Scene(theatre, shown=left), "top", 0)
    assert seats_seen(frame, Part.FLOOR) | seats_seen(frame) <= set(np.flatnonzero(left))


def test_seats_have_the_colours_of_the_legend_and_stand_on_their_own_floor(hall):
    seat_map = maps.quantity_map("Order", np.arange(308.0))
    frame = frame_of(Scene(hall, seat_map=seat_map), "top")
    column, row = (
        (2 * frame.camera.project(np.add(hall.seats.xyz_m, (0, 0, 0.44)))[0]).astype(int).T
    )
    assert np.array_equal(
        frame.pixels[row, column] & 0xFFFFFF,
        seat_map.scale.colours[seat_map.scale.shade(seat_map.values)],
    )
    # Between two seats of a row, one looks down on the floor.
    for seat in np.flatnonzero(hall.seats.row[:-1] == hall.seats.row[1:])[::7]:
        between_m = hall.seats.xyz_m[seat : seat + 2].mean(axis=0)
        near = replace(frame.camera, pivot_m=tuple(between_m), distance_m=1500.0)
        floor_m = Renderer().frame(frame.scene, near, LIGHT).surface_at(QPointF(320, 200))
        assert floor_m[2] == pytest.approx(between_m[2], abs=0.03)


def test_people_appear_when_near_and_only_in_occupied_seats(hall):
    venue = edits.with_seats(hall, np.arange(0, 308, 2), occupied=False)
    far = frame_of(Scene(venue))
    assert not seats_seen(far, Part.HEAD)
    near = Renderer().frame(far.scene, far.camera.zoomed(5, hall.seats.xyz_m[150]), LIGHT)
    heads = seats_seen(near, Part.HEAD)
    assert len(heads) > 20
    assert all(seat % 2 for seat in heads)


def test_from_inside_the_room_is_whole(hall):
    scene = Scene(hall)
    ceiling = next(i for i in shell_of(hall) if hall.obstacles[i].kind == "ceiling")
    assert ceiling in obstacles_seen(Renderer().frame(scene, seat_camera(scene, SIZE, 150), LIGHT))


def test_moving_an_ap_only_recolours_but_moving_seats_draws_again(hall, monkeypatch):
    scene, kept = Scene(hall), Renderer()
    camera = standard_camera(scene, SIZE, "overview")
    kept.frame(scene, camera, LIGHT)
    with monkeypatch.context() as patch:
        patch.setattr(renderer, "draw", None)
        venue = edits.moved(hall, Selection(aps=(0,)), (1, 1))
        scene = Scene(venue, seat_map=maps.floor_map(venue), selection=Selection([4]))
        frames = [kept.frame(scene, camera, DARK)]
    for change in (
        {"venue": edits.moved(venue, Selection(np.arange(50)), (0, -1))},
        {"shown": np.arange(308) > 99},
        {"venue": replace(venue, obstacles=())},
    ):
        frames.append(kept.frame(scene := replace(scene, **change), camera, DARK))
    for frame in frames:
        assert np.array_equal(frame.pixels, Renderer().frame(frame.scene, camera, DARK).pixels)


AP = AccessPoint("AP", 0, 0, 3)
ROW = Seats.at([(x_m, 2) for x_m in (-1, 0, 1)])
ODD_VENUES = {
    "empty": Venue(),
    "one seat on the stage, under an AP": Venue(Seats.at([(0, 0)]), (AP,)),
    "seats in a heap": Venue(Seats.at(np.zeros((30, 2))), (replace(AP, tilt_deg=-90),)),
    "seats far apart": Venue(Seats.at([(-9e6, 0, -9e6), (9e6, 9e6, 9e6)]), (AP,)),
    "an AP at a device": Venue(Seats.at([(0, 0.27)]), (replace(AP, z_m=0.7),)),
    "outlines that cross, or have no area": Venue(
        ROW,
        (AP,),
        (
            Obstacle("Bow tie", ((-2, 1), (2, 3), (2, 1), (-2, 3)), 0, 4),
            Obstacle("Line", ((0, 0), (1, 0), (2, 0)), 0, 4),
            Obstacle("Flat", ((0, 0), (1, 1), (2, 2)), 4, 5, "ceiling"),
        ),
        mounts=(Mount("Truss", ((0, 0), (0, 1)), 3, 3, "truss"),),
    ),
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", ODD_VENUES)
def test_odd_venues_are_drawn_from_every_view(qapp, name):
    venue, size = ODD_VENUES[name], QSizeF(120, 80)
    scene = Scene(venue, Settings(body_radius_m=0.5), selection=everything(venue))
    cameras = [standard_camera(scene, size, view) for view in VIEWS]
    cameras += [ap_camera(scene, size, 0), seat_camera(scene, size, 0)] if venue.aps else []
    image = QImage(120, 80, QImage.Format.Format_RGB32)
    for camera in cameras:
        frame = Renderer().frame(scene, camera, LIGHT)
        assert np.isfinite(frame.nearness).all()
        assert np.isfinite(camera.matrix).all()
        with QPainter(image) as painter:
            paint_frame(painter, frame)
