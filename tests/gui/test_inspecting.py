from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QHelpEvent, QTextDocumentFragment
from PySide6.QtWidgets import QApplication, QToolTip

from venueplanner.blockage.causes import SELF
from venueplanner.drawing.blockage import shows_rings
from venueplanner.gui.state.viewing import MAPS
from venueplanner.venue import edits


@pytest.mark.parametrize("name", ["any", "one", "best", "power", "phy", "floor"])
def test_each_map_colours_a_seat_by_its_value(user, name):
    user.enter(user.window.maps.map, MAPS[name][0])
    seat_map, found = user.plan.scene.seat_map, user.workspace.analysis.coverage
    wanted = {"any": found.p_any, "one": found.p_los[:, 0], "best": found.p_los.argmax(axis=1)}
    if name in wanted:
        assert seat_map.values == pytest.approx(wanted[name])
    assert ("ceiling" in seat_map.scale.title) == (name in ("power", "phy"))
    colour = seat_map.scale.colours[seat_map.scale.shade(seat_map.values)[17]]
    assert user.pixel(user.venue.seats.xy_m[17]) == f"#{colour:06x}"


def test_a_seat_lists_its_blockers_and_can_be_turned(user):
    user.click((0, 2), (6, 9))
    user.settle()
    view, found = user.window.panels.inspector.blockage, user.workspace.analysis.coverage
    shares = dict(map(reversed, view.blockers.table.rows))
    assert sum(shares.values()) / 100 + found.p_los[59, 0] == pytest.approx(1, abs=1e-4)
    assert "Seat Right-E4" in shares

    user.drag_on(view.polar, view.polar.handle(), view.polar.centre + QPointF(0, -85))
    user.settle()
    assert view.verdict.text() == "Facing 90°: blocked by own body"
    (own,) = (cut for cut in view.side.section.cuts if cut.cause == SELF)
    assert own.near_m == pytest.approx(0, abs=1e-9)
    assert own.far_m > 0.3

    user.drag_on(view.polar, view.polar.centre + QPointF(view.polar.ring_radius_px(1), 0))
    user.settle()
    assert (user.plan.scene.probe.ap, user.plan.scene.focus) == (1, "AP2")
    assert not user.window.grab().isNull()


def test_rings_appear_when_zoomed_in(user):
    assert not shows_rings(user.plan.viewport, user.plan.scene)
    user.plan.look(user.plan.viewport.holding((2, 4), QPointF(300, 200), 120))
    start_rad, end_rad, _ = max(user.plan.scene.rings.of(30), key=lambda arc: arc[1] - arc[0])
    middle = 0.27 * np.exp(0.5j * (start_rad + end_rad))
    assert user.pixel((2 + middle.real, 4 + middle.imag)) == "#00a87a"


def test_hover_gives_figures_and_keeps_labels_as_text(user, hall):
    user.load(edits.with_seats(hall, np.array([30]), id="<b>&amp;"))
    at = user.px((2, 4))
    QApplication.sendEvent(
        user.plan, QHelpEvent(QEvent.Type.ToolTip, at, user.plan.mapToGlobal(at))
    )
    shown = QTextDocumentFragment.fromHtml(QToolTip.text()).toPlainText()
    QToolTip.hideText()
    assert "Seat <b>&amp;" in shown
    assert f"{user.workspace.analysis.coverage.p_any[30]:.0%}" in shown
    user.click((2, 4))
    user.settle()
    assert user.window.panels.inspector.title.textFormat() == Qt.TextFormat.PlainText


def test_histogram_and_worst_list_select_on_the_plan(user):
    panel, p_any = user.window.panels.coverage, user.workspace.analysis.coverage.p_any
    user.drag_on(
        panel.histogram, panel.histogram.bar_box(0).center(), panel.histogram.bar_box(15).center()
    )
    assert user.selection.seats.tolist() == np.flatnonzero(p_any < 0.8).tolist() != []
    user.click((12, 12))
    user.settle()
    user.click_row(panel.table, 0)
    assert user.selection.seats.tolist() == [p_any.argmin()]


def test_headline_follows_the_coverage(user, hall):
    assert f"{user.workspace.analysis.coverage.mean_p_any:.1%}" in user.window.headline.words.text()
    user.load(replace(hall, aps=()))
    assert user.window.headline.words.text() == "60 seats   ·   0 APs"


def test_the_window_fits_a_small_screen_and_every_action_has_a_tooltip(user):
    least = user.window.minimumSizeHint()
    assert least.width() <= 1366
    assert least.height() <= 700
    for name, action in user.window.menus.actions.items():
        assert action.toolTip().startswith("<p"), name
    keys = [key.toString() for a in user.window.menus.actions.values() for key in a.shortcuts()]
    assert len(keys) == len(set(keys))
