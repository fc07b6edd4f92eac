import numpy as np
from PySide6.QtGui import QImage

from tests.gui.driver import PATIENCE_MS
from venueplanner.core.settings import Settings
from venueplanner.workspace.kinds import STUDY

SMALL = Settings(users=12, rf_chains=4, antennas=36)


def test_a_study_is_cancelled_resumed_mapped_and_exported(user, hall, answers, tmp_path):
    user.load(hall, settings=SMALL)
    panel = user.show(user.window.panels.study)
    panel.runs.setValue(10_000)
    user.enter(panel.sweep, "Total power")
    user.enter(panel.values, "20, 30")
    user.press(panel.run_button)
    user.qtbot.waitUntil(lambda: panel.chart.chart is not None, timeout=PATIENCE_MS)
    user.press(panel.task.cancel)
    user.settle()
    done = user.workspace.current(STUDY).trials
    assert panel.run_button.text() == "Resume"

    panel.runs.setValue(done[-1].run + 3)
    user.press(panel.run_button)
    user.settle()
    study = user.workspace.current(STUDY)
    assert study.is_complete
    assert "Resumed" in panel.status.text()
    user.click_row(panel.table, 1)
    np.testing.assert_allclose(user.plan.scene.seat_map.values, study.seat_rates(1).mean_rate * 500)
    answers.extend([tmp_path / "s.csv", "Summary", tmp_path / "s.png"])
    for _ in range(2):
        user.press(panel.export)
        user.settle()
    assert repr(study.summary(1).sum_rate.mean) in (tmp_path / "s.csv").read_text()
    assert not QImage(str(tmp_path / "s.png")).isNull()
    user.drag((0, 2), (1, 2))
    user.settle()
    assert panel.status.text().startswith("Out of date")
    assert user.plan.scene.seat_map.scale.title.endswith("any AP")
