"""Aiming APs, those that are misplaced, and hundreds of them, with the mouse."""

import math
from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from tests.gui.driver import LEFT, PLAIN, SHIFT
from tests.gui.test_editing import undo_steps
from venueplanner.drawing.aims import aim_handles
from venueplanner.drawing.stamps import Stamps
from venueplanner.drawing.strokes import tag
from venueplanner.gui.theme import current_theme
from venueplanner.venue.generators import rectangle
from venueplanner.venue.model import AccessPoint
from venueplanner.venue.rooms import RoomStyle, with_room


def aim(user, ap=0):
    return user.venue.aps[ap].facing_deg, user.venue.aps[ap].tilt_deg


def target(user):
    return aim_handles(user.plan.scene, user.plan.viewport, 0)[1]


def shown(user, row):
    line = user.window.panels.ap_list.list.topLevelItem(row)
    return [line.text(column) for column in range(5)]


def test_the_target_aims_an_ap_and_the_signal_follows(user, hall):
    user.load(start := replace(hall, aps=hall.aps[:1]))
    user.workspace.view(map="power")
    user.click((0, 2))
    user.drag_on(user.plan, target(user), user.px((0, 9)), user.px((4, 5)), release=False)
    user.settle()
    signal_dbm = user.plan.scene.seat_map.values
    assert signal_dbm[30:].mean() > signal_dbm[:30].mean() + 6
    user.release((4, 5))
    # The seat there has its floor at 0.15 m, and its device 0.7 m higher.
    tilt_deg = math.degrees(math.atan2(5 - 0.85, 5))
    assert aim(user) == pytest.approx((math.degrees(math.atan2(3, 4)), tilt_deg), abs=0.1)
    assert (target(user).toPoint() - user.px((4, 5))).manhattanLength() <= 1
    assert (undo_steps(user), user.venue) == (1, start)


def test_the_round_handle_only_turns_and_shift_only_tilts(user):
    user.click((0, 2))
    tilt_deg = user.plan.scene.aims[0].tilt_deg
    user.drag_on(user.plan, aim_handles(user.plan.scene, user.plan.viewport, 0)[0], user.px((5, 2)))
    assert aim(user) == pytest.approx((0, tilt_deg), abs=0.06)
    user.drag_on(user.plan, target(user), user.px((4.3, -1)), keys=SHIFT)
    assert aim(user) == pytest.approx((0, 45), abs=0.5)


def test_several_aps_are_aimed_at_a_spot_and_then_automatically(user, hall):
    user.click((0, 2))
    user.click((0, 12), keys=SHIFT)
    user.settle()
    user.press(user.window.panels.inspector.aiming.spot_button)
    user.hover((-5, 7))
    assert aim(user)[0] == 135
    user.key(Qt.Key.Key_Escape)
    assert user.venue == hall
    user.menu("aim")
    user.click((5, 7))
    assert (aim(user, 0)[0], aim(user, 1)[0], user.workspace.viewing.tool) == (45, 315, "select")
    user.press(user.window.panels.inspector.aiming.automatic_button)
    assert (user.venue, undo_steps(user)) == (hall, 2)


def test_a_dropped_ap_aims_at_the_seats_and_shows_its_footprint(user):
    def inked():
        image = user.plan.grab().toImage()
        line = [image.pixelColor(user.px((x_m / 20, 7.5))) for x_m in range(135, 190)]
        return any(colour.blue() > colour.red() + 100 for colour in line)  # the accent

    assert not inked()
    user.drag_ap_to((10, 6))
    user.settle()
    facing_deg, tilt_deg = user.plan.scene.aims[2]
    assert (abs(facing_deg - 180) < 10, 20 < tilt_deg < 45) == (True, True)
    assert inked()


def test_tilt_and_channel_are_typed_and_the_list_shows_the_load(user):
    editors = user.window.panels.inspector.forms["aps"].editors
    user.click((0, 2))
    for name, text in (("tilt_deg", "30"), ("channel", "3"), ("tilt_deg", "120")):
        user.enter(editors[name], text)
    assert "from -90 to 90" in user.plan.banner.text()
    assert (user.venue.aps[0].tilt_deg, user.venue.aps[0].channel) == (30, 3)
    by_ap = user.judge().by_ap
    assert shown(user, 0) == ["AP1", "5.0", "3", f"{by_ap.clients[0]:.1f}", f"{by_ap.load[0]:.0%}"]
    user.drag((0, 2), (1, 2), release=False)
    user.qtbot.waitUntil(lambda: shown(user, 0)[3:] == ["–", "–"])  # no longer true
    user.release((1, 2))


@pytest.mark.parametrize(
    ("at_m", "height", "words"), [((10, 2), "5", "outside the room"), ((4, 9), "0.2", "under the")]
)
def test_a_misplaced_ap_is_pointed_out_everywhere(user, hall, at_m, height, words):
    user.load(with_room(hall, rectangle((-8, -1), (8, 14)), RoomStyle(7))[0])
    inspector = user.window.panels.inspector
    user.drag((0, 2), at_m)
    user.enter(inspector.forms["aps"].editors["z_m"], height)
    assert words in inspector.misplaced.words.text()
    assert words in user.window.panels.ap_list.list.topLevelItem(0).toolTip(0)
    badge = user.plan.grab().toImage().pixelColor(user.px(at_m) + QPoint(6, -11))
    assert badge.name() == current_theme().warning
    undo_steps(user)
    user.settle()
    assert not inspector.misplaced.isVisible()


def test_two_hundred_aps_are_small_and_can_each_be_found(user, hall, monkeypatch):
    aps = [AccessPoint(f"AP{n}", n % 20 - 10, n // 20 + 1, 5 + n % 7) for n in range(200)]
    named, paint = [], Stamps.paint

    def record(stamps, painter):
        named.extend(stamp.look[0] for stamp in stamps.stamps if stamp.paint is tag)
        paint(stamps, painter)

    user.load(replace(hall, aps=aps))
    user.click((3, 8))
    user.settle()
    assert user.selection.aps == (153,)
    monkeypatch.setattr(Stamps, "paint", record)
    user.plan.repaint()
    assert named == ["AP153"]
    user.plan.zoom(4)
    user.plan.repaint()
    assert len(set(named)) > 20
    table = user.window.panels.ap_list.list
    (line,) = table.selectedItems()
    assert table.viewport().rect().contains(table.visualItemRect(line).center())
    header = table.header()
    for _ in range(2):
        QTest.mouseClick(header.viewport(), LEFT, PLAIN, QPoint(header.sectionPosition(1) + 20, 8))
    table.scrollToTop()
    user.click_row(table, 0)
    assert user.venue.aps[user.selection.aps[0]].z_m == 11
