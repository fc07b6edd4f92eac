import pytest
from PySide6.QtTest import QTest

from tests.gui.test_editing import undo_steps
from venueplanner.core.declared import specs
from venueplanner.core.settings import Settings


@pytest.fixture
def panel(user):
    user.window.panels.details.setCurrentIndex(1)
    user.settle()
    return user.window.panels.settings


def editors(panel):
    return {n: e for fold in panel.folds.values() for n, e in fold.form.editors.items()}


def shown(panel):
    return {name for name, editor in editors(panel).items() if editor.isVisible()}


def test_every_setting_is_in_the_form_and_can_be_undone(user, panel):
    assert set(editors(panel)) == set(specs(Settings))
    for title in ("People", "NOMA radio", "Allocation"):
        user.press(panel.folds[title].heading)
    user.enter(editors(panel)["device_height_m"], "0.5 m")
    user.enter(editors(panel)["active_share"], "7%")
    user.enter(editors(panel)["round_size"], "24")
    user.enter(editors(panel)["blockage"], "Centre to centre")
    user.enter(panel.preset, "802.11ad")
    assert user.workspace.analysis.coverage.settings == Settings(
        device_height_m=0.5, active_share=0.07, round_size=24, blockage="paper",
        bandwidth_mhz=2160, noise_dbm=-70.7,
    )  # fmt: skip
    assert editors(panel)["active_share"].text() == "7"
    assert (undo_steps(user), user.workspace.settings) == (5, Settings())


def test_a_planners_settings_come_first_and_a_search_finds_the_rest(user, panel):
    first = shown(panel)
    assert {"demand_mbps", "eirp_limit_dbm"} < first and len(first) <= 10
    QTest.keyClicks(panel.search, "Temperature start")
    user.settle()
    assert shown(panel) == {"start_temperature"}
    panel.search.clear()
    user.settle()
    assert shown(panel) == first


def test_a_closed_fold_counts_what_differs_from_the_default(user, panel):
    user.workspace.set_settings("Two", cooling=0.9, effort=2)
    user.settle()
    changed = [fold.heading.text() for fold in panel.folds.values() if "·" in fold.heading.text()]
    assert changed == ["MWCS, SA and DC  ·  2 changed"]


@pytest.mark.parametrize("text", ["0", "-3", "nan", "inf", "1e99", "many", "", "2,160"])
def test_a_bad_setting_gets_a_message_and_changes_nothing(user, panel, text):
    user.press(panel.folds["NOMA radio"].heading)
    editor = editors(panel)["bandwidth_mhz"]
    user.enter(editor, text)
    assert user.plan.banner.text().startswith("Bandwidth")
    assert (editor.text(), user.workspace.settings) == ("500", Settings())
