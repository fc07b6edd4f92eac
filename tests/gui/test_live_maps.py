"""The maps and the verdict that follow every edit."""

import numpy as np
import pytest
from PySide6.QtCore import QPoint

import venueplanner as vp
from tests.gui.driver import PATIENCE_MS
from venueplanner.capacity.verdict import sharp_seat_samples
from venueplanner.drawing import maps
from venueplanner.gui.state import judge
from venueplanner.gui.theme import apply_theme
from venueplanner.venue.edits import with_items
from venueplanner.workspace.kinds import STUDY, VERDICT


def test_the_signal_maps_follow_a_drag_and_a_turn(user):
    user.menu("Signal")
    before = user.plan.scene.seat_map
    user.drag((0, 2), (-3, 5), release=False)
    user.settle()
    during = user.plan.scene.seat_map
    assert during.values == pytest.approx(vp.signal_map(user.venue).median_dbm, abs=1e-3)
    assert (during.scale.low, during.scale.high) == (before.scale.low, before.scale.high)
    user.release((-3, 5))
    user.workspace.edit("Turn", lambda v: with_items(v, "aps", [0, 1], facing_deg=0, tilt_deg=-60))
    fresh = vp.signal_map(user.venue)
    assert fresh.median_dbm.mean() < during.values.mean() - 5
    for name, values in (
        ("Single-link rate", fresh.rate_mbps),
        ("Outage", fresh.outage),
        ("Serving AP", np.where(fresh.serving_ap < 0, np.nan, fresh.serving_ap)),
    ):
        user.menu(name)
        np.testing.assert_allclose(user.plan.scene.seat_map.values, values, atol=1e-3)


def test_the_verdict_follows_an_edit_by_itself(open_window, hall, monkeypatch):
    monkeypatch.setattr(judge, "DELAY_MS", 1)
    user = open_window()
    user.load(hall)
    workspace, button = user.workspace, user.window.headline.verdict
    workspace.set_settings("Demand", demand_mbps=5000)
    user.qtbot.waitUntil(lambda: not workspace.judge.busy, timeout=PATIENCE_MS)
    user.settle()
    fresh = vp.full_house(hall, workspace.settings, seat_samples=sharp_seat_samples(hall))
    assert workspace.current(VERDICT) == fresh
    assert fresh.satisfied == 0 and "Not met" in button.text()
    user.press(button)
    assert user.window.panels.capacity.isVisible()
    assert user.plan.scene.seat_map.values == pytest.approx(fresh.seats.satisfied)


def test_a_verdict_is_no_unsaved_work_and_an_old_one_says_so(user):
    user.menu("Throughput")
    first = user.judge()
    assert not user.workspace.document.modified
    user.drag((0, 2), (3, 3))
    user.settle()
    assert user.plan.scene.seat_map.scale.title.endswith("out of date")
    assert "satisfied" not in user.window.headline.verdict.text()
    assert user.judge().venue == user.venue != first.venue
    assert "out of date" not in user.plan.scene.seat_map.scale.title


def test_with_nobody_active_the_status_bar_says_why_there_is_no_verdict(user):
    user.workspace.set_settings("Active", active_share=0)
    assert user.judge() is None
    assert "active" in user.window.headline.verdict.toolTip().lower()


def test_a_second_study_replaces_the_first_on_the_plan_while_its_panel_is_hidden(user, hall):
    small = vp.Settings(users=6, rf_chains=2, antennas=12, cooling=0.1)
    user.load(hall, settings=small)
    user.workspace.view(map="study rate")
    assert not user.window.panels.study.isVisible()
    for method in ("paper", "tdma"):
        study = vp.run_study(hall, small, vp.StudyPlan(2, (method,)), workers=1)
        user.workspace.keeper(STUDY)(study)
        np.testing.assert_allclose(
            user.plan.scene.seat_map.values, study.seat_rates().mean_rate * 500
        )
    with user.workspace.redrawing(), pytest.raises(RuntimeError):
        user.workspace.forget(STUDY)


def test_the_legend_says_why_no_shadows_show(user):
    assert user.plan.scene.shadows is None and "Select an AP" in user.plan.scene.hint
    user.menu("Shadows")
    assert not user.plan.scene.hint


@pytest.mark.parametrize("dark", [True, False])
def test_the_current_entry_of_an_open_drop_down_is_legible(user, dark):
    apply_theme(dark)
    choice = user.window.maps.map
    choice.showPopup()
    view = choice.view()
    image = view.viewport().grab(view.visualRect(view.currentIndex())).toImage()
    choice.hidePopup()
    middle = image.height() // 2
    line = [image.pixelColor(QPoint(x, middle)).lightness() for x in range(4, image.width() - 4)]
    assert max(line) - min(line) > 100


@pytest.mark.parametrize(
    ("shares", "ticks"),
    [
        (np.linspace(0, 1, 500), ("0%", "50%", "100%")),
        (np.r_[0.1, np.linspace(0.85, 0.91, 500)], ("≤84%", "88%", "92%")),
        (np.ones(5), ("96%", "98%", "100%")),
        (np.full(5, np.nan), ("0%", "50%", "100%")),
    ],
)
def test_a_scale_fits_its_data(shares, ticks):
    scale = maps.share_map("", shares).fitted().scale
    assert scale.tick_labels() == ticks
