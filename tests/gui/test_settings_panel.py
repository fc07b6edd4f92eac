import pytest
from PySide6.QtCore import Qt

from tests.gui.test_editing import undo_steps
from venueplanner.core.declared import specs
from venueplanner.core.settings import Settings

Key = Qt.Key


def test_every_setting_is_in_the_form_and_can_be_undone(user):
    user.window.panels.details.setCurrentIndex(1)
    editors = {
        n: e for form in user.window.panels.settings.forms.values() for n, e in form.editors.items()
    }
    assert set(editors) == set(specs(Settings))
    user.enter(editors["device_height_m"], "0.5 m")
    user.enter(editors["blockage"], "Centre to centre")
    user.enter(user.window.panels.settings.preset, "802.11ad")
    wanted = Settings(device_height_m=0.5, blockage="paper", bandwidth_mhz=2160, noise_dbm=-70.7)
    assert user.workspace.analysis.coverage.settings == wanted
    assert (undo_steps(user), user.workspace.settings) == (3, Settings())


@pytest.mark.parametrize("text", ["0", "-3", "nan", "inf", "1e99", "many", "", "2,160"])
def test_a_bad_setting_gets_a_message_and_changes_nothing(user, text):
    user.window.panels.details.setCurrentIndex(1)
    editor = user.window.panels.settings.forms["NOMA radio"].editors["bandwidth_mhz"]
    user.enter(editor, text)
    assert user.plan.banner.text().startswith("Bandwidth")
    assert (editor.text(), user.workspace.settings) == ("500", Settings())
