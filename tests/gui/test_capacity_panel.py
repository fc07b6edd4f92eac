from dataclasses import replace

import pytest
from PySide6.QtCore import Qt

from tests.capacity.conftest import hasty  # noqa: F401
from venueplanner import Settings
from venueplanner.capacity.verdict import full_house
from venueplanner.workspace.kinds import DESIGN, PROPOSAL

BUSY = Settings(active_share=0.5)


def test_the_requirement_is_typed_and_judged(user):
    panel = user.show(user.window.panels.capacity)
    user.enter(panel.fields["active_share"], "57 %")
    user.enter(panel.fields["demand_mbps"], "250")
    with user.qtbot.waitSignal(user.workspace.said) as said:
        user.enter(panel.fields["required_share"], "150")
    assert "from 0 to 100" in said.args[0]
    assert user.workspace.settings == Settings(active_share=0.57, demand_mbps=250)
    assert panel.fields["required_share"].text() == "90"
    verdict = user.judge()
    assert panel.headline.text().startswith(f"Not met: {verdict.satisfied:.1%}")
    assert "too many sharing" in panel.why.text()

    user.click_row(panel.table, 0)
    assert set(user.venue.seats.section[user.selection.seats]) == {panel.table.table.rows[0][0]}
    user.enter(panel.listing, "Reasons")
    user.click_row(panel.table, 0)
    assert (verdict.seats.shortfall[user.selection.seats, 3] > 0).sum() > 30
    for listing in ("AP load", "Schedule"):
        user.enter(panel.listing, listing)
        user.click_row(panel.table, 1)
        assert user.selection.aps == (1,)

    user.enter(panel.fields["active_share"], "0")
    assert "Out of date" in panel.progress.text() and not panel.table.isEnabled()
    user.judge()
    assert "nobody to serve" in panel.figures.text() and not panel.table.table.rows


def test_a_design_is_a_preview_until_accepted(user, hall, hasty):  # noqa: F811
    pinned = replace(hall, aps=(replace(hall.aps[0], pinned=True), hall.aps[1]))
    user.load(pinned, settings=BUSY)
    panel = user.show(user.window.panels.placement)
    user.press(panel.run_button)
    user.settle()
    design = user.workspace.current(DESIGN)
    assert (user.venue, user.plan.scene.proposed) == (pinned, design.aps)
    assert f"Met: {design.satisfied:.1%}" in panel.status.text()
    assert design.curve[panel.table.rows()[0]].aps == design.aps
    assert user.plan.scene.seat_map.values.mean() == pytest.approx(design.satisfied, abs=0.02)

    user.press(panel.accept_button)
    user.settle()
    assert user.venue.aps == design.aps and user.venue.aps[0] == pinned.aps[0]
    assert full_house(user.venue, BUSY).met and user.workspace.current(DESIGN) is design
    user.click_row(panel.table, len(design.curve) - 1)
    assert user.plan.scene.proposed == design.curve[-1].aps
    user.press(panel.discard)
    user.key(Qt.Key.Key_Z, Qt.KeyboardModifier.ControlModifier)
    assert user.venue == pinned and not user.plan.scene.proposed


def test_a_cancelled_design_leaves_nothing(user, hall):
    panel = user.show(user.window.panels.placement)
    user.enter(panel.goal.mode, "Satisfy most with")
    user.enter(panel.goal.amount, "200")
    user.press(panel.run_button)
    user.qtbot.waitUntil(lambda: bool(user.workspace.current(PROPOSAL)), timeout=240_000)
    user.press(panel.task.cancel)
    user.settle()
    assert user.venue == hall and not panel.accept_button.isVisible()
    assert user.workspace.latest(DESIGN) is user.workspace.latest(PROPOSAL) is None
