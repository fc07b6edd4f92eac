"""The camera and the depth buffer, against closed forms and rays cast one by one."""

import math
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPointF, QRectF

from venueplanner.blockage.coverage import coverage
from venueplanner.core.settings import Settings
from venueplanner.drawing.colours import LIGHT
from venueplanner.drawing.scene import Scene
from venueplanner.drawing.space.camera import NEAR_M, Camera
from venueplanner.drawing.space.lines import in_view
from venueplanner.drawing.space.owners import FIRST_OBSTACLE
from venueplanner.drawing.space.renderer import Renderer
from venueplanner.drawing.space.sight import Style
from venueplanner.venue.generators import rectangle
from venueplanner.venue.model import AccessPoint, Obstacle, Venue
from venueplanner.venue.seats import Seats


def test_a_point_falls_where_a_pinhole_puts_it():
    # Level and looking north from (0, -10, 2), with 90° over 200 pixels: 100 pixels at a metre.
    camera = Camera(300, 200, (0, 0, 2), facing_deg=90, tilt_deg=0, distance_m=10, field_deg=90)
    at_px, depth_m = camera.project([(0, 0, 2), (5, 0, 2), (-2, 10, 6)])
    assert at_px == pytest.approx(np.array([(150, 100), (200, 100), (140, 80)]))
    assert depth_m == pytest.approx([10, 10, 20])
    assert camera.point((0, -11, 2)) is None
    from_above = replace(camera, tilt_deg=90)  # north is up, and east is right
    assert from_above.project((1, 3, 2))[0] == pytest.approx([160, 70])


def random_camera(rng, origin_m=(0, 0, 0)):
    return Camera(
        96, 64, tuple(origin_m + rng.uniform((-4, -4, 0), (4, 4, 4))), rng.uniform(0, 360),
        rng.uniform(-30, 90), rng.choice([0, 6, 25]), rng.uniform(30, 110),
    )  # fmt: skip


@pytest.mark.parametrize("seed", range(20))
def test_a_fit_is_tight_and_a_zoom_or_pan_keeps_hold_of_its_point(seed):
    rng = np.random.default_rng(seed)
    points_m, within = rng.uniform(-30, 30, (40, 3)), QRectF(5, 8, 60, 50)
    camera = random_camera(rng).fitted(points_m, within)
    at_px, depth_m = camera.project(points_m)
    slack_px = np.array([at_px.min(axis=0) - (5, 8), (65, 58) - at_px.max(axis=0)])
    assert depth_m.min() > 0
    assert slack_px.min() > -1e-6
    assert slack_px.max(axis=0).min() < 1e-6  # it touches both sides, one way or the other
    assert camera.zoomed(1.7, points_m[0]).project(points_m[0])[0] == pytest.approx(at_px[0])
    roomy_px = camera.fitted(points_m, within, margin_m=2).project(points_m)[0]
    assert (np.ptp(roomy_px, axis=0) < np.ptp(at_px, axis=0)).all()
    panned = camera.panned(QPointF(7, -3), depth_m[0])
    assert panned.project(points_m[0])[0] - at_px[0] == pytest.approx([7, -3])


def cast(obstacles, eye_m, rays):
    """The depth at which each ray first enters a prism, and which, by crossing numbers."""
    depths_m = np.full((len(obstacles), len(rays)), np.inf)
    for index, obstacle in enumerate(obstacles):
        corners = np.array(obstacle.outline_m) - eye_m[:2]
        sides = list(zip(corners, np.roll(corners, -1, axis=0), strict=True))
        low_m, high_m = obstacle.bottom_m - eye_m[2], obstacle.top_m - eye_m[2]
        hits = []
        for z_m, coming in ((high_m, rays[:, 2] < 0), (low_m, rays[:, 2] > 0)):
            depth_m = z_m / rays[:, 2]
            x, y = (depth_m[:, None] * rays[:, :2]).T
            crossings = sum(
                ((a[1] > y) != (b[1] > y)) & (x < a[0] + (y - a[1]) * (b[0] - a[0]) / (b[1] - a[1]))
                for a, b in sides
            )
            hits.append((depth_m, coming & (crossings % 2 == 1)))
        for a, b in sides:  # anticlockwise, so the outside is on the right
            outward = np.array([b[1] - a[1], a[0] - b[0]])
            depth_m = a @ outward / (rays[:, :2] @ outward)
            at_m = depth_m[:, None] * rays
            along = (at_m[:, :2] - a) @ (b - a) / ((b - a) @ (b - a))
            inside = (along >= 0) & (along <= 1) & (at_m[:, 2] > low_m) & (at_m[:, 2] < high_m)
            hits.append((depth_m, inside & (rays[:, :2] @ outward < 0)))
        depths_m[index] = np.min([np.where(hit & (d > NEAR_M), d, np.inf) for d, hit in hits], 0)
    return depths_m.min(axis=0), depths_m.argmin(axis=0)


@pytest.mark.parametrize("seed", range(24))
def test_every_pixel_shows_the_prism_that_its_ray_meets_first(seed):
    """With concave prisms that cut through each other, the eye among them, and survey grids."""
    rng = np.random.default_rng(seed)
    origin_m = np.array([(0, 0, 0), (4.5e5, 5.4e6, 300)][seed % 2])
    obstacles = []
    for number in range(9):
        turn_rad = (np.arange(7) + rng.uniform(0, 0.9, 7)) * 2 * np.pi / 7
        star_m = rng.uniform(0.5, 4, (7, 1)) * np.c_[np.cos(turn_rad), np.sin(turn_rad)]
        bottom_m = origin_m[2] + rng.uniform(-2, 5)
        outline_m = origin_m[:2] + rng.uniform(-6, 6, 2) + star_m
        obstacles.append(Obstacle(f"{number}", outline_m, bottom_m, bottom_m + rng.uniform(0.1, 3)))
    camera = random_camera(rng, origin_m)
    venue = Venue(obstacles=obstacles, stage_m=np.add(origin_m, (9e3, 0, 0)))
    frame = Renderer().frame(Scene(venue), camera, LIGHT, style=Style(cut_away=False))

    # The rays from the camera's angles alone, and not from its matrix.
    row, column = np.mgrid[:64, :96].reshape(2, -1) + 0.5
    per_px = math.tan(math.radians(camera.field_deg / 2)) / 32
    dipped = (1 + 1j * (32 - row) * per_px) * np.exp(-1j * math.radians(camera.tilt_deg))
    plan = (dipped.real + 1j * (48 - column) * per_px) * np.exp(
        1j * math.radians(camera.facing_deg)
    )
    depth_m, first = cast(obstacles, camera.eye_m, np.c_[plan.real, plan.imag, dipped.imag])

    met, owner = np.isfinite(depth_m), frame.marks.ravel() >> 8
    assert met.sum() > 20 or camera.is_inside  # which may look away from them all
    assert np.array_equal(owner >= FIRST_OBSTACLE, met)
    assert np.array_equal(owner[met] - FIRST_OBSTACLE, first[met])
    assert 1 / frame.nearness.ravel()[met] == pytest.approx(depth_m[met], rel=1e-5)
    assert np.array_equal(frame.pixels.ravel() >> 24 == 255, owner > 0)


def test_an_ap_sees_the_devices_that_the_blockage_model_calls_clear():
    rng = np.random.default_rng(1)
    grid_m = np.mgrid[-3:3.1:0.75, 4:12:1.0].reshape(2, -1).T
    seats = Seats.at(np.c_[grid_m, 0.1 * (grid_m[:, 1] - 4)], facing_deg=rng.uniform(200, 340, 72))
    slab = Obstacle("Slab", rectangle((0.2, 4), (4, 6)), 3.0, 3.2, "balcony slab")
    venue = Venue(seats, (AccessPoint("AP", 0.3, 2, 6),), (slab,))
    settings = Settings(device_offset_m=0.36)
    turn_rad = venue.seat_facings_rad()
    arcs = coverage(venue, settings).clear[0]
    clear = np.array([
        any(start <= turn_rad[seat] < end for start, end, _ in arcs.of(seat)) for seat in range(72)
    ])  # fmt: skip

    camera = Camera(900, 900, venue.aps[0].xyz_m, 90, 50, 0.0, 90)
    frame = Renderer().frame(Scene(venue, settings), camera, LIGHT, 2, Style(cylinders=True))
    devices_m = seats.xyz_m + np.c_[0.36 * np.cos(turn_rad), 0.36 * np.sin(turn_rad), [0.7] * 72]
    assert 15 < clear.sum() < 57
    assert (frame.sees(devices_m) != clear).sum() <= 2  # those within a sample of an outline


def test_a_line_is_cut_at_the_edges_of_the_view_and_at_the_eye():
    camera = Camera(200, 200, (0, 0, 0), 90, 0, 10, 90)
    cut = in_view(camera, [
        [(-99, 0, 0), (99, 0, 0)], [(0, -20, 0), (1, -30, 0)], [(0, 0, -1), (0, -20, -1)],
    ])  # fmt: skip
    assert cut.line.tolist() == [0, 2]
    assert cut.ends_px == pytest.approx(
        np.array([[(0, 100), (200, 100)], [(100, 110), (100, 200)]])
    )
    assert cut.depth_m[1] == pytest.approx([10, 1])
