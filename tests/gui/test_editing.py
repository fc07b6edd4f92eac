import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.gui.driver import CTRL, LEFT, PLAIN, SHIFT
from venueplanner.blockage.coverage import coverage
from venueplanner.drawing.aims import aim_handles

Key = Qt.Key


def chosen_ids(user):
    return user.venue.seats.id[user.selection.seats].tolist()


def undo_steps(user):
    steps = 0
    while user.workspace.document.undo_label and steps < 99:
        user.key(Key.Key_Z, CTRL)
        steps += 1
    return steps


def test_ap_from_the_palette_colours_the_seats_before_it_is_dropped(user, hall):
    before, colour = user.workspace.analysis.coverage.mean_p_any, user.pixel((6, 9))
    end = user.drag_ap_to((5, 7.5), release=False)
    user.settle()
    assert user.workspace.analysis.coverage.mean_p_any > before
    assert user.pixel((6, 9)) != colour
    assert not user.workspace.document.modified
    QTest.mouseRelease(user.window.panels.ap_palette, LEFT, PLAIN, end)
    assert user.venue.aps[2].xyz_m == (5, 7.5, 5)
    assert (undo_steps(user), user.venue) == (1, hall)


def test_ap_by_click_and_a_drop_beside_the_plan(user, hall):
    user.drag_ap_to((-18, 10))
    assert user.venue == hall
    user.press(user.window.panels.ap_palette)
    user.click((3, 3))
    assert [ap.name for ap in user.venue.aps] == ["AP1", "AP2", "AP3"]


def test_ap_is_moved_turned_raised_and_deleted(user, hall):
    user.drag((0, 2), (1, 2), (4, 1), release=False)
    user.settle()
    assert user.workspace.analysis.coverage.p_any == pytest.approx(coverage(user.venue).p_any)
    assert user.plan.scene.shadows.of_bodies.any()
    user.release((4, 1))
    user.drag_on(user.plan, aim_handles(user.plan.scene, user.plan.viewport, 0)[0], user.px((7, 4)))
    user.enter(user.window.panels.inspector.forms["aps"].editors["z_m"], "7.5")
    assert (*user.venue.aps[0].xyz_m, user.venue.aps[0].facing_deg) == (4, 1, 7.5, 45)
    user.key(Key.Key_Delete)
    assert [ap.name for ap in user.venue.aps] == ["AP2"]
    assert (undo_steps(user), user.venue) == (4, hall)


def test_escape_in_a_drag_puts_things_back(user, hall):
    user.drag((0, 2), (4, 1), release=False)
    user.key(Key.Key_Escape)
    user.release((4, 1))
    assert (user.venue, user.workspace.document.undo_label) == (hall, "")


def test_an_ap_inside_a_body_is_pointed_out(user):
    user.drag((0, 2), (2, 4))
    user.enter(user.window.panels.inspector.forms["aps"].editors["z_m"], "1")
    user.qtbot.waitUntil(lambda: "inside the person in seat Right-A1" in user.plan.banner.text())


def test_select_by_click_box_lasso_row_and_section(user):
    user.click((2, 4))
    user.click((3, 4), keys=SHIFT)
    assert chosen_ids(user) == ["Right-A1", "Right-A2"]
    user.drag((-6.5, 3.5), (-4.5, 5.5))
    assert chosen_ids(user) == ["Left-A1", "Left-A2", "Left-B1", "Left-B2"]
    user.drag((-7, 3), (-5.5, 6), keys=CTRL)
    assert chosen_ids(user) == ["Left-A2", "Left-B2"]
    user.double_click((4, 6))
    assert chosen_ids(user) == [f"Right-C{n}" for n in range(1, 6)]
    user.double_click((4, 8), keys=CTRL)
    assert len(chosen_ids(user)) == 30
    user.click((10, 10))
    user.tool("lasso")
    user.drag((1.5, 3.5), (4, 3.5), (1.5, 6))
    assert chosen_ids(user) == ["Right-A1", "Right-A2", "Right-B1"]


def test_move_nudge_rotate_mirror_duplicate_and_delete(user, hall, answers):
    user.double_click((2, 4))
    user.drag((3, 4), (3, 3), (4, 2))
    user.key(Key.Key_Right)
    user.key(Key.Key_Down, SHIFT)
    assert user.venue.seats.xy_m[30].tolist() == [3.1, 1]
    top = user.plan.viewport.point((5.1, 1)) - QPointF(0, 10 + 18)
    user.drag_on(user.plan, top, user.px((2, 1)))
    assert user.venue.seats.xy_m[30] == pytest.approx([5.1, -1])
    answers.append(-90)
    user.menu("Rotate")
    user.menu("Mirror left to right")
    assert user.venue.seats.xy_m[30] == pytest.approx([7.1, 1])
    user.menu("Mirror a copy across the stage")
    assert user.venue.seats.xy_m[60] == pytest.approx([-7.1, 1])
    user.key(Key.Key_D, CTRL)
    assert len(set(user.venue.seats.id)) == 70
    user.key(Key.Key_Delete)
    assert len(user.venue.seats) == 65
    end = user.venue
    assert (undo_steps(user), user.venue) == (9, hall)
    for _ in range(9):
        user.key(Key.Key_Y, CTRL)
    assert user.venue == end


def test_an_obstacle_is_picked_moved_and_reshaped(user):
    user.tool("scoreboard")
    user.drag((8, 2), (12, 6))
    user.tool("select")
    user.click((-10, 0))
    user.drag((8, 4), (9, 4))
    user.drag((13, 6), (14, 7))
    assert user.venue.obstacles[0].outline_m == ((9, 2), (13, 2), (14, 7), (9, 6))


def test_height_rake_facing_and_occupancy_of_a_selection(user):
    user.double_click((2, 4), keys=CTRL)
    inspector = user.window.panels.inspector
    user.settle()
    assert inspector.forms["seats"].editors["z_m"].placeholderText() == "Mixed"
    for name, text in {"z_m": "2", "facing_deg": "180", "occupied": "no"}.items():
        user.enter(inspector.forms["seats"].editors[name], text)
    seats = user.venue.seats
    assert (set(seats.z_m[30:]), set(seats.facing_deg[30:]), seats.occupied.sum()) == (
        {2},
        {180},
        30,
    )
    user.enter(inspector.forms["seats"].editors["facing_deg"], "")
    user.enter(inspector.rake_form.editors["rise_m"], "0.5")
    user.press(inspector.rake_button)
    seats = user.venue.seats
    assert np.isnan(seats.facing_deg).all()
    assert seats.z_m[30:] == pytest.approx(2 + (seats.xy_m[30:, 1] - 4) * 0.5)


def test_hidden_sections_cannot_be_selected_but_still_block(user):
    before, colour = user.workspace.analysis.coverage.mean_p_any, user.pixel((-4, 6))
    user.window.panels.lists.setCurrentWidget(user.window.panels.sections)
    user.settle()
    sections = user.window.panels.sections.list
    tick = sections.visualItemRect(sections.item(0)).topLeft() + QPoint(9, 8)
    QTest.mouseClick(sections.viewport(), LEFT, PLAIN, tick)
    user.menu("Select all")
    assert set(user.venue.seats.section[user.selection.seats]) == {"Right"}
    assert user.pixel((-4, 6)) != colour
    assert user.workspace.analysis.coverage.mean_p_any == before


def test_a_value_still_being_typed_goes_to_what_was_selected(user):
    user.click((0, 2))
    user.settle()
    editor = user.window.panels.inspector.forms["aps"].editors["z_m"]
    editor.setFocus()
    editor.selectAll()
    QTest.keyClicks(editor, "8")
    user.click((0, 12))
    user.settle()
    assert [ap.z_m for ap in user.venue.aps] == [8, 5]
    assert editor.text() == "5"


def test_pan_and_zoom(user):
    at = user.px((4, 6))
    wheel = QWheelEvent(
        at,
        at,
        QPoint(),
        QPoint(0, 360),
        Qt.MouseButton.NoButton,
        PLAIN,
        Qt.ScrollPhase.NoScrollPhase,
        False,
    )
    QApplication.sendEvent(user.plan, wheel)
    assert (user.px((4, 6)), user.plan.viewport.px_per_m > 30) == (at, True)
    user.drag_on(user.plan, at, at + QPoint(30, 10), button=Qt.MouseButton.RightButton)
    user.tool("pan")
    user.drag_on(user.plan, at, at + QPoint(5, 5))
    assert user.px((4, 6)) == at + QPoint(35, 15)
    user.menu("Fit")
    assert user.plan.viewport.sees(user.venue.seats.xy_m).all()
