"""Rooms, floors, balconies and levels, with the mouse."""

from dataclasses import replace

import numpy as np
import pytest
import shapely
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from tests.gui.driver import CTRL, SHIFT
from tests.gui.test_editing import chosen_ids, undo_steps
from tests.gui.test_space import Viewer
from venueplanner.venue import edits
from venueplanner.venue.balconies import BalconyStyle, with_balcony
from venueplanner.venue.generators import rectangle
from venueplanner.venue.model import AccessPoint
from venueplanner.venue.rooms import RoomStyle, rooms_of, with_room
from venueplanner.venue.selection import Selection

RIGHT = np.arange(30, 60)


def ceiling(user):
    (room,) = rooms_of(user.venue)
    return user.venue.obstacles[room.ceiling]


def corners(user):
    return set(ceiling(user).outline_m)


@pytest.fixture
def theatre(hall):
    """The right block is a balcony over the back of the left one, with an AP over each."""
    venue, _ = with_balcony(hall, RIGHT, (-8, 3.5), BalconyStyle(3.5, 0.35))
    return replace(venue, aps=[AccessPoint("Low", -3.5, 9, 3), AccessPoint("High", -5, 11, 9)])


def test_a_room_is_one_drag_and_one_undo_step(user, hall):
    user.tool("room")
    editors = user.window.panels.toolbox.form.editors
    for name, text in {"ceiling_m": "7", "wall_material": "glass"}.items():
        user.enter(editors[name], text)
    user.drag((-8, -1), (0, 5), (8, 14))
    assert corners(user) == set(rectangle((-8, -1), (8, 14)))
    assert [o.material for o in user.venue.obstacles] == ["glass"] * 4 + ["concrete"]
    assert (ceiling(user).bottom_m, user.venue.mounts[0].top_m) == (7, 6.7)
    assert (undo_steps(user), user.venue) == (1, hall)


def test_a_concave_room_by_clicks_and_one_that_crosses_itself(user):
    user.tool("room")
    user.click((-8, 0), (8, 14), (8, 0), (-8, 14), (-8, 0))
    assert "crosses itself" in user.plan.banner.text()
    outline_m = [(-8, -1), (8, -1), (8, 10), (1, 10), (1, 14), (-8, 14)]
    user.click(*outline_m[:-1])
    user.double_click(outline_m[-1])
    assert corners(user) == set(outline_m)
    assert len(user.venue.obstacles) == 7


def test_a_fitted_room_is_edited_as_a_whole(user):
    details = user.window.panels.inspector.room
    user.press(details.fit_button)
    assert shapely.contains_xy(
        shapely.Polygon(ceiling(user).outline_m), *user.venue.seats.xy_m.T
    ).all()
    user.enter(details.form.editors["ceiling_material"], "wood")
    user.enter(details.form.editors["ceiling_m"], "2.5")
    assert (ceiling(user).material, ceiling(user).bottom_m) == ("wood", 2.5)
    assert {wall.top_m for wall in user.venue.obstacles} == {2.7}
    assert "leaves out 10 seats" in details.warning.text()  # the back row is at 0.75 m
    user.menu("Fit a room round the seats")
    assert (ceiling(user).material, len(user.venue.obstacles)) == ("wood", 5)
    assert not details.warning.isVisible()


def test_a_room_swallows_no_click_and_stays_closed_when_reshaped(user, hall):
    user.load(with_room(hall, rectangle((-8, -1), (8, 14)), RoomStyle(7))[0])
    user.click((2, 4))
    assert chosen_ids(user) == ["Right-A1"]
    user.drag((-7, 3), (-5.5, 5.5))
    assert chosen_ids(user) == ["Left-A1", "Left-B1"]
    user.drag((8.1, 5), (10.1, 8))
    user.drag((-8, 14), (-9, 15))
    outline_m = ((-8, -1), (10, -1), (10, 14), (-9, 15))
    assert corners(user) == set(outline_m)
    walls = shapely.union_all([shapely.Polygon(o.outline_m) for o in user.venue.obstacles[:4]])
    assert len(walls.interiors) == 1
    user.enter(user.window.panels.inspector.forms["obstacles"].editors["material"], "absorber")
    assert [o.material for o in user.venue.obstacles].count("absorber") == 1
    user.double_click((10.1, 3))
    user.key(Qt.Key.Key_Delete)
    assert (user.venue, undo_steps(user)) == (hall, 4)


def test_a_floor_swallows_no_click_and_follows_a_new_rake(user):
    inspector = user.window.panels.inspector
    user.double_click((2, 4), keys=CTRL)
    user.settle()
    user.press(inspector.floor_button)
    assert [(o.kind, o.top_m) for o in user.venue.obstacles] == [("floor", 0), ("floor", 0.75)]
    user.click((10, 10), (3, 5))
    assert chosen_ids(user) == ["Right-B2"]
    user.double_click((2, 4), keys=CTRL)
    user.enter(inspector.rake_form.editors["rise_m"], "0.4")
    user.press(inspector.rake_button)
    assert [o.top_m for o in user.venue.obstacles] == [0, 0.8, 1.6]


def test_a_balcony_is_one_drag_and_blocks_what_is_beneath(user, hall):
    flat = edits.with_seats(hall, RIGHT, z_m=0.0)
    user.load(replace(flat, aps=[AccessPoint("AP", -4, 5, 12)]))
    start, seen = user.venue, user.workspace.analysis.coverage.p_any[27]
    user.tool("balcony")
    user.click((4, 6))
    user.drag((4, 6), (0, 8), (-4, 9))
    user.settle()
    seats = user.venue.seats
    assert seats.xyz_m[30].tolist() == [-6, 7, 0.6 + 3.5]  # a storey over the row behind, too
    assert np.unique(seats.z_m[RIGHT]) == pytest.approx(4.1 + 0.35 * np.arange(6))
    assert (seen > 0.3, user.workspace.analysis.coverage.p_any[27]) == (True, 0)
    assert user.workspace.analysis.coverage.p_any[RIGHT].min() > 0
    assert user.plan.levels.currentItem().text() == "Right"
    assert (undo_steps(user), user.venue) == (1, start)
    assert not user.plan.levels.isVisible()


def test_the_balcony_tool_takes_a_block_or_a_lasso_where_there_are_no_sections(user, hall):
    xyz_m = hall.seats.xyz_m * (1, 1, 0)
    user.load(edits.with_seats(hall, np.arange(60), section="", xyz_m=xyz_m))
    user.tool("balcony")
    user.click((4, 6))
    assert user.selection == Selection(RIGHT)
    user.drag((-7, 3), (-3.4, 3), (-7, 6.6), (-7, 3.5))
    assert chosen_ids(user) == ["Left-A1", "Left-A2", "Left-B1"]


def test_a_balcony_needs_seats_to_go_over(user, hall):
    user.menu("Select all")
    user.tool("balcony")
    user.drag((4, 6), (5, 8))
    assert "only the balcony's seats" in user.plan.banner.text()
    assert user.venue == hall


def test_other_levels_are_faint_and_cannot_be_picked(user, theatre):
    user.load(theatre)
    switch, balcony_m = user.plan.levels, (-3, 12.5)
    assert [switch.item(row).text() for row in range(3)] == ["All levels", "Right", "Left"]
    faint = user.pixel(balcony_m)
    for at_m in (balcony_m, (-5, 11)):
        user.click(at_m)
        assert not user.selection
    user.menu("Select all")
    assert user.selection == Selection(np.arange(30), (0,), stage=True)
    user.click_row(switch, 1)
    assert user.selection == Selection(stage=True)
    assert user.pixel(balcony_m) != faint
    user.drag((-8, 3), (0, 14))
    assert user.selection == Selection(RIGHT, (1,), tuple(range(len(theatre.obstacles))))
    user.plan.reveal(Selection(np.array([3])))
    assert switch.currentRow() == 2
    user.click_row(switch, 0)
    user.drag((-8, 3), (0, 14))
    assert len(user.selection.seats) == 60
    user.menu("Next level")
    assert user.workspace.viewing.level == 0


def test_page_up_raises_an_ap_in_3d_where_there_are_levels(user, theatre):
    user.load(theatre)
    user.click((-3.5, 9))
    viewer = Viewer(user)
    user.activate()
    viewer.pane.setFocus()
    QTest.keyClick(viewer.pane, Qt.Key.Key_PageUp)
    assert (user.venue.aps[0].z_m, user.workspace.viewing.level) == (3.1, 0)
    QTest.keyClick(viewer.pane, Qt.Key.Key_L, SHIFT)
    assert user.workspace.viewing.level == 1


def test_an_ap_dropped_on_the_stalls_hangs_under_the_balcony(user, theatre):
    user.load(theatre)
    user.drag_ap_to((-5.5, 8.5))
    low_m = user.venue.aps[-1].z_m
    user.click_row(user.plan.levels, 1)
    user.drag_ap_to((-2.5, 8.5))
    assert low_m < min(o.bottom_m for o in theatre.obstacles) < user.venue.aps[-1].z_m - 2
