"""The 3D view, driven with the mouse."""

import subprocess
import sys
import threading
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QImage, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.gui.driver import CTRL, LEFT, PLAIN, SHIFT
from venueplanner.drawing.colours import CAUSES, series_colour
from venueplanner.drawing.space.renderer import Renderer
from venueplanner.gui.space.handles import handles_of
from venueplanner.venue import edits
from venueplanner.venue.aims import aim_at
from venueplanner.venue.generators import rectangle
from venueplanner.venue.model import AccessPoint, Mount, Obstacle
from venueplanner.venue.selection import Selection

RIGHT = Qt.MouseButton.RightButton


class Viewer:
    """A user of the 3D view."""

    def __init__(self, user, mode="3d"):
        self.user, self.views = user, user.window.views
        user.press(self.views.buttons[mode])
        self.pane = self.views.pane
        self.settle()

    def settle(self):
        self.user.settle()
        return self.pane.frame

    def px(self, at_m):
        return self.settle().camera.point(at_m).toPoint()

    def seat_px(self, seat):
        return self.px(self.user.venue.seats.xyz_m[seat] + (0, 0, 0.44))

    def click(self, at, keys=PLAIN, button=LEFT):
        QTest.mouseClick(self.pane, button, keys, at)
        self.settle()

    def drag(self, start, end, **how):
        start, end = (QPointF(at).toPoint() for at in (start, end))
        self.user.drag_on(self.pane, start, (start + end) / 2, end, **how)
        self.settle()

    def press(self, name):
        self.user.press(self.pane.controls.buttons[name])
        self.settle()

    def choose(self, at, words):
        self.click(at, button=RIGHT)
        menu = self.pane.menu
        action = next(action for action in menu.actions() if action.text() == words)
        QTest.mouseClick(menu, LEFT, PLAIN, menu.actionGeometry(action).center())
        self.settle()

    def count(self, colour):
        """Of the pixels beside the legend, those that are near this colour."""
        self.settle()
        image = self.pane.grab().toImage().convertToFormat(QImage.Format.Format_RGB888)
        rows = np.array(image.constBits()).reshape(image.height(), -1)[
            :, : 3 * (image.width() - 180)
        ]
        gap = rows.reshape(-1, 3).astype(int) - list(bytes.fromhex(colour[1:]))
        return int((np.abs(gap).max(axis=1) < 30).sum())


@pytest.fixture
def viewer(user):
    return Viewer(user)


def test_the_3d_view_costs_nothing_until_shown_and_nothing_once_hidden(user, monkeypatch):
    assert user.window.views.pane is None
    threads, render = [], Renderer.frame

    def watched(*args):
        threads.append(threading.current_thread())
        return render(*args)

    monkeypatch.setattr(Renderer, "frame", watched)
    viewer = Viewer(user)
    assert not user.plan.isVisible()
    assert threads
    assert threading.main_thread() not in threads
    user.press(viewer.views.buttons["plan"])
    user.settle()
    threads.clear()
    user.drag(user.venue.aps[0].xyz_m, (1, 1), (2, 1))
    user.settle()
    assert not threads
    assert Viewer(user).settle().scene.venue.aps[0].x_m == pytest.approx(2, abs=0.1)


def test_the_widget_loads_nothing_that_would_stall_the_window():
    code = "import sys, venueplanner.gui.space.pane; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"numba", "scipy", "shapely"} & set(loaded)


def test_orbit_pan_zoom_and_standard_views(viewer, user):
    pane, first = viewer.pane, viewer.pane.camera
    viewer.drag(QPoint(30, 120), QPoint(130, 140))
    assert pane.frame.camera == pane.camera
    assert pane.camera.facing_deg == pytest.approx(first.facing_deg - 35)
    assert pane.camera.tilt_deg == pytest.approx(first.tilt_deg + 7)
    assert pane.camera.pivot_m == first.pivot_m

    for how in ({"button": RIGHT}, {"keys": SHIFT}):
        at = viewer.seat_px(14)
        viewer.drag(at, at + QPoint(40, -20), **how)
        assert (viewer.seat_px(14) - at - QPoint(40, -20)).manhattanLength() <= 2

    at, far_m = QPointF(viewer.seat_px(14)), pane.camera.distance_m
    phase = Qt.ScrollPhase.NoScrollPhase
    wheel = QWheelEvent(
        at, at, QPoint(), QPoint(0, 480), Qt.MouseButton.NoButton, PLAIN, phase, False
    )
    QApplication.sendEvent(pane, wheel)
    assert (viewer.seat_px(14) - at.toPoint()).manhattanLength() <= 3
    assert pane.camera.distance_m < 0.6 * far_m

    viewer.press("side")
    assert viewer.px((0, 2, 5)).y() == viewer.px((0, 12, 5)).y() < viewer.px((0, 2, 0)).y()
    viewer.press("overview")
    assert pane.camera == first
    assert not user.selection
    assert not user.workspace.document.undo_label


def test_picking_agrees_with_the_plan(user, hall):
    pillar = Obstacle("Pillar", rectangle((-0.4, 6), (0.4, 6.8)), 0, 4, "pillar")
    truss = Mount("Truss", ((-6, 11), (-2, 11)), 5, 5, "truss")
    user.load(replace(hall, obstacles=(pillar,), mounts=(truss,)))
    viewer = Viewer(user, "both")
    user.plan.fit()
    spots_m = [
        *np.add(hall.seats.xyz_m[::7], (0, 0, 0.44)), *hall.ap_positions_m(), (0, 6.4, 4),
        (-3, 11, 5), (0, 0, 0.2), (5, 1, 0),
    ]  # fmt: skip
    on_plan = []
    for at_m in spots_m:
        user.workspace.select(Selection())
        user.click(at_m)
        on_plan.append(user.selection)
    assert sum(map(len, on_plan)) == len(spots_m) - 1
    viewer.pane.show_standard("top")
    for _ in ("from the top", "and at a slant"):
        for at_m, expected in zip(spots_m, on_plan, strict=True):
            user.workspace.select(Selection())
            viewer.click(viewer.px(at_m))
            assert user.selection == expected
        viewer.pane.orbit(10, -25)
        viewer.pane.fit()


def test_clicks_extend_the_selection_and_hidden_seats_cannot_be_picked(viewer, user):
    viewer.click(viewer.seat_px(0))
    viewer.click(viewer.seat_px(40), CTRL)
    assert user.selection.seats.tolist() == [0, 40]
    viewer.click(viewer.seat_px(0), SHIFT)
    assert user.selection.seats.tolist() == [40]
    QTest.mouseDClick(viewer.pane, LEFT, PLAIN, viewer.seat_px(1))
    assert user.selection.seats.tolist() == [0, 1, 2, 3, 4]
    user.workspace.view(hidden=frozenset({"Left"}))
    viewer.click(viewer.seat_px(1))
    assert not user.selection


def test_an_ap_is_moved_raised_and_aimed_in_one_undo_step_each(viewer, user):
    venues = [user.venue]
    viewer.drag(viewer.px((0, 2, 5)), viewer.px((-3, 3, 5)))
    assert user.selection == Selection(aps=(0,))
    assert user.venue.aps[0].xyz_m == pytest.approx((-3, 3, 5), abs=0.1)
    venues.append(user.venue)

    x_m, y_m, _ = user.venue.aps[0].xyz_m
    lift = handles_of(viewer.settle()).lift
    viewer.drag(
        lift, lift + QPointF(0, viewer.px((x_m, y_m, 3.5)).y() - viewer.px((x_m, y_m, 5)).y())
    )
    assert user.venue.aps[0].xyz_m == pytest.approx((x_m, y_m, 3.5), abs=0.06)
    venues.append(user.venue)

    viewer.drag(handles_of(viewer.settle()).aim, viewer.seat_px(44))
    ap = user.venue.aps[0]
    aim = aim_at(ap.xyz_m, tuple(user.venue.seats.xyz_m[44] + (0, 0, 0.7)))
    assert (ap.facing_deg, ap.tilt_deg) == pytest.approx(aim, abs=0.6)
    assert (handles_of(viewer.settle()).aim.toPoint() - viewer.seat_px(44)).manhattanLength() < 15
    venues.append(user.venue)

    viewer.choose(viewer.seat_px(0), "Aim AP1 at this spot")
    aim = aim_at(ap.xyz_m, tuple(user.venue.seats.xyz_m[0] + (0, 0, 0.7)))
    assert (user.venue.aps[0].facing_deg, user.venue.aps[0].tilt_deg) == pytest.approx(aim, abs=0.6)
    for venue in reversed(venues):
        user.menu("Undo")
        assert viewer.settle().scene.venue == venue
    assert not user.workspace.document.undo_label


@pytest.mark.parametrize("view", ["top", "front"])
def test_drags_make_sense_where_one_direction_cannot_be_seen(viewer, user, view):
    viewer.press(view)
    start = viewer.px((0, 2, 5))
    viewer.drag(start, start + QPoint(40, 0))
    ap = user.venue.aps[0]
    assert ap.x_m > 0.5
    assert (ap.y_m, ap.z_m) == pytest.approx((2, 5), abs=0.05)
    lift = handles_of(viewer.settle()).lift
    viewer.drag(lift, lift - QPointF(0, 20))
    assert user.venue.aps[0].z_m - 5 == pytest.approx(ap.x_m / 2, abs=0.05)
    lift = handles_of(viewer.settle()).lift
    viewer.drag(lift, lift + QPointF(0, 900))
    assert user.venue.aps[0].z_m == 0


def test_each_view_follows_a_drag_in_the_other_and_escape_drops_it(user):
    viewer, before = Viewer(user, "both"), user.venue
    user.plan.fit()
    pixels = viewer.settle().pixels
    user.drag((0, 2), (3, 1), (5, 0), release=False)
    frame = viewer.settle()
    assert frame.scene.venue.aps[0].x_m == pytest.approx(5, abs=0.1)
    assert frame.scene.seat_map is user.plan.scene.seat_map
    assert not np.array_equal(frame.pixels, pixels)
    user.menu("Cancel")
    user.release((5, 0))

    end = viewer.px((-3, 3, 5))
    viewer.drag(viewer.px((0, 2, 5)), end, release=False)
    assert user.plan.scene.venue.aps[0].x_m == pytest.approx(-3, abs=0.15)
    user.menu("Cancel")
    QTest.mouseRelease(viewer.pane, LEFT, PLAIN, end)
    assert viewer.settle().scene.venue == user.venue == before


def test_the_view_from_an_ap_follows_it_and_ends_with_it(viewer, user):
    viewer.drag(QPoint(30, 120), QPoint(60, 120))
    outside = viewer.pane.camera
    viewer.choose(viewer.px((0, 2, 5)), "View from this AP")
    assert viewer.pane.frame.camera.eye_m.tolist() == [0, 2, 5]
    facing_deg = viewer.pane.camera.facing_deg
    viewer.drag(QPoint(300, 200), QPoint(400, 200))
    assert viewer.pane.camera.eye_m.tolist() == [0, 2, 5]
    assert viewer.pane.camera.facing_deg > facing_deg + 10
    assert not user.workspace.document.undo_label

    QTest.keyClick(viewer.pane, Qt.Key.Key_PageUp)
    assert viewer.settle().camera.eye_m.tolist() == [0, 2, 5.1]
    viewer.choose(viewer.seat_px(2), "Aim AP1 at this spot")
    middle = viewer.px(user.venue.seats.xyz_m[2] + (0, 0, 0.7)) - viewer.pane.rect().center()
    assert middle.manhattanLength() < 8
    user.menu("Cancel")
    assert viewer.pane.camera == outside

    viewer.press("ap")
    assert viewer.pane.camera.is_inside
    user.menu("Delete")
    assert not viewer.settle().camera.is_inside


def test_a_seat_shows_its_ray_and_blockers_and_the_view_from_its_device(user, hall):
    user.load(replace(hall, aps=(AccessPoint("Low", -4, 0, 1.6),)))
    viewer = Viewer(user)
    assert viewer.count(CAUSES["seat"]) == 0
    viewer.press("seat")
    assert "Click a seat" in viewer.pane.banner.text()
    viewer.click(viewer.seat_px(27))
    assert user.venue.seats.xy_m[27].tolist() == [-4, 9]
    assert viewer.count(CAUSES["seat"]) > 50

    viewer.press("seat")
    frame = viewer.pane.frame
    assert frame.camera.eye_m == pytest.approx(
        frame.scene.probe.device_m(user.venue, user.workspace.settings), abs=0.02
    )
    at = frame.camera.point((-4, 0, 1.6))
    assert frame.camera.rect.contains(at)
    assert not frame.sees((-4, 0, 1.6))
    assert frame.solid_at(at, 0).seats.tolist() == [22]  # the person in front


def test_a_seat_shows_its_traced_paths_by_way_of_the_wall(user, hall):
    wall = Obstacle("Wall", rectangle((-8.2, 0), (-8, 14)), 0, 8, material="metal")
    user.load(replace(hall, aps=(AccessPoint("AP", 0, 0, 6, 150),), obstacles=(wall,)))
    viewer = Viewer(user)
    user.workspace.view(map="power", seat_tab="signal")
    viewer.click(viewer.seat_px(0))
    before = viewer.settle()
    (bounced,) = (path for path in before.scene.paths.paths if path.via == 0)
    image = viewer.pane.grab().toImage()
    half_way = viewer.px(bounced.points_m[:2].mean(axis=0))
    near = [image.pixelColor(half_way + QPoint(0, down)) for down in (-1, 0, 1)]
    assert max(colour.blue() - colour.red() for colour in near) > 60  # the AP's colour


def test_an_allocation_shows_its_links(viewer, user):
    before = viewer.count(series_colour(1))
    user.workspace.set_settings("Users", users=12, rf_chains=4)
    user.menu("Run")
    frame = viewer.settle()
    assert frame.scene.run is not None
    run = frame.scene.run
    assert "strong" in run.allocation.role
    user.workspace.select(Selection(run.seat[run.allocation.ap == 1]))
    assert viewer.count(series_colour(1)) > before + 200


def test_a_drawing_tool_brings_the_plan_back_and_a_new_venue_is_fitted(viewer, user, hall):
    viewer.drag(QPoint(30, 120), QPoint(130, 140))
    user.load(edits.moved(hall, Selection(np.arange(60), (0, 1), stage=True), (5000, 0)))
    assert viewer.pane.rect().contains(viewer.seat_px(0))
    user.press(user.window.panels.ap_palette)
    assert viewer.views.mode == "both"
    assert user.plan.isVisible()


@pytest.mark.parametrize("mode", ["3d", "both"])
def test_export_saves_what_is_shown(user, answers, tmp_path, mode):
    viewer = Viewer(user, mode)
    viewer.drag(QPoint(30, 120), QPoint(130, 140))
    answers.append(tmp_path / "view.png")
    user.menu("Export view")
    image = QImage(tmp_path / "view.png")
    assert image.width() == pytest.approx(2 * viewer.views.width(), abs=8)
    at, shown = viewer.seat_px(2), viewer.pane.grab().toImage()
    saved = image.pixelColor(2 * (at + QPoint(user.plan.width() * (mode == "both"), 0)))
    assert saved.getRgb() == pytest.approx(shown.pixelColor(at).getRgb(), abs=20)
    assert saved.saturation() > 100
