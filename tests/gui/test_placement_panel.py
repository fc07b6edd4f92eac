from dataclasses import replace

import pytest
from PySide6.QtCore import Qt

from venueplanner.blockage.coverage import coverage


def test_placement_is_previewed_and_accepted_as_one_step(user, hall):
    pinned = replace(hall, aps=(replace(hall.aps[0], pinned=True), hall.aps[1]))
    user.load(pinned)
    panel = user.show(user.window.panels.placement)
    user.enter(panel.goal.mode, "Most in sight with")
    user.enter(panel.goal.amount, "3")
    user.press(panel.run_button)
    user.settle()
    assert (user.venue, len(user.plan.scene.proposed)) == (pinned, 3)
    promised = user.plan.scene.seat_map.values.mean()
    user.press(panel.accept_button)
    user.settle()
    assert user.venue.aps[0] == pinned.aps[0]
    assert coverage(user.venue).mean_p_any == pytest.approx(promised)
    user.click_row(panel.table, 3)
    assert len(user.plan.scene.proposed) == 4
    user.press(panel.discard)
    user.key(Qt.Key.Key_Z, Qt.KeyboardModifier.ControlModifier)
    assert user.venue == pinned


def test_the_map_of_one_more_ap(user):
    user.menu("Where would one more AP help?")
    assert user.plan.scene.gains.gain.max() > 0
    assert not user.plan.grab().isNull()
    user.drag((0, 2), (1, 2))
    assert user.plan.scene.gains is None
