from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QHelpEvent, QTextDocumentFragment
from PySide6.QtWidgets import QApplication, QToolTip

from tests.propagation import rooms
from venueplanner.blockage.causes import SELF
from venueplanner.drawing.blockage import shows_rings
from venueplanner.gui.state.viewing import MAPS
from venueplanner.gui.theme import current_theme
from venueplanner.propagation.seat_tracing import trace_paths
from venueplanner.propagation.tracker import signal_map
from venueplanner.venue import edits


@pytest.mark.parametrize("name", ["any", "one", "best", "power", "phy", "floor"])
def test_each_map_colours_a_seat_by_its_value(user, name):
    user.enter(user.window.maps.map, MAPS[name][0])
    seat_map, found = user.plan.scene.seat_map, user.workspace.analysis.coverage
    wanted = {"any": found.p_any, "one": found.p_los[:, 0], "best": found.p_los.argmax(axis=1)}
    if name in wanted:
        assert seat_map.values == pytest.approx(wanted[name])
    signal = signal_map(user.venue, user.workspace.settings)
    traced = {"power": signal.median_dbm, "phy": signal.rate_mbps}
    if name in traced:
        assert seat_map.values == pytest.approx(traced[name])
    colour = seat_map.scale.colours[seat_map.scale.shade(seat_map.values)[17]]
    assert user.pixel(user.venue.seats.xy_m[17]) == f"#{colour:06x}"


def test_a_seat_lists_its_blockers_and_can_be_turned(user):
    user.click((0, 2), (6, 9))
    user.settle()
    view, found = user.window.panels.inspector.blockage.sight, user.workspace.analysis.coverage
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


def test_a_seat_shows_its_paths_and_a_budget_that_adds_up(user, hall):
    room = rooms.shell(-8, -1, 8, 14)
    user.load(replace(hall, obstacles=room))
    user.click((6, 9))
    user.settle()
    pane = user.window.panels.inspector.blockage
    user.drag_on(pane.tabs, pane.tabs.tabRect(0).center())
    user.settle()
    view, signal = pane.signal, signal_map(user.venue)
    assert view.isVisible() and not pane.sight.isVisible()
    assert f"mean {signal.rate_mbps[59]:,.0f} Mbit/s" in view.headline.text()

    user.drag_on(view.plot, view.plot.key_box(0).center())
    user.drag_on(view.plot, view.plot.area.center(), view.plot.point(np.radians(170), -70))
    user.settle()
    found = user.plan.scene.paths
    turn_deg = np.degrees(found.orientation_rad - found.facing_rad) % 360
    assert turn_deg == pytest.approx(170, abs=3) and user.workspace.focus_ap == 0
    traced = trace_paths(user.venue, seats=[59], turn_deg=turn_deg)
    assert view.path.count() == (traced.ap == 0).sum() == 6

    for place, via in ((i, path.via) for i, path in enumerate(found.paths_of(0))):
        user.enter(view.path, view.path.itemText(place))
        (row,) = np.flatnonzero((traced.ap == 0) & (traced.via == (-1 if via is None else via)))
        lines = view.budget.lines
        assert sum(line.amount_db for line in lines) == pytest.approx(
            traced.signal_dbm[row], abs=0.01
        )
        assert ("Reflection" in [line.term for line in lines]) == (via is not None)
        assert len(view.side.section.path_m) == 2 + (via is not None)
        if via is None:
            assert ("Body", "own") in [line[:2] for line in lines] and SELF in view.side.marked
        if via == 1:  # off the east wall
            device, bounce = user.plan.scene.paths.path_of(0).points_m[:0:-1, :2]
            assert bounce[0] == pytest.approx(8, abs=1e-3)
            assert user.pixel(bounce) == current_theme().canvas != user.pixel((device + bounce) / 2)
    assert not user.window.grab().isNull()


def test_a_seat_behind_a_sealed_wall_says_so(user, hall):
    user.load(
        replace(hall, aps=hall.aps[:1], obstacles=[rooms.box("Wall", -50, 3, 50, 3.2, top=50)])
    )
    user.workspace.view(map="power")
    user.click((6, 9))
    user.settle()
    view = user.window.panels.inspector.blockage.signal
    assert view.headline.text() == "No AP gives this seat a link."
    assert view.no_path.isVisible() and not view.budget.isVisible()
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
