import numpy as np
import pytest
from PySide6.QtGui import QImage

from tests.gui.driver import PATIENCE_MS
from venueplanner.core.assets import state_folder
from venueplanner.core.settings import Settings
from venueplanner.files.project.file import read_project, save_project
from venueplanner.planning.studies import workers
from venueplanner.workspace.kinds import HOUSE_STUDY, STUDY

SMALL = Settings(users=12, rf_chains=4, antennas=36)


def test_a_study_is_cancelled_resumed_mapped_and_exported(user, hall, answers, tmp_path):
    user.load(hall, settings=SMALL)
    panel = user.show(user.window.panels.study)
    panel.controls.runs.setValue(10_000)
    user.enter(panel.controls.sweep, "Total power")
    user.enter(panel.controls.values, "20, 30")
    user.press(panel.run_button)
    user.qtbot.waitUntil(lambda: panel.chart.chart is not None, timeout=PATIENCE_MS)
    user.press(panel.task.cancel)
    user.settle()
    done = user.workspace.current(STUDY).trials
    assert panel.run_button.text() == "Resume"
    user.enter(panel.controls.values, "20, 35")
    user.qtbot.waitUntil(lambda: panel.run_button.text() == "Start")
    user.enter(panel.controls.values, "20, 30")
    user.workspace.set_settings("Another snapshot", seed=9)

    panel.controls.runs.setValue(done[-1].run + 3)
    user.press(panel.run_button)
    user.settle()
    study = user.workspace.current(STUDY)
    assert study.is_complete
    assert "Resumed" in panel.status.text()
    assert panel.status.text().startswith("Sum rate · Statistical channel · seed 0.")
    assert len(list(state_folder().rglob("*.study"))) == 1  # the long one is still unfinished
    assert panel.chart.chart.series[0].label == "MWCS, SA and DC"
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


@pytest.fixture
def in_this_process(monkeypatch):
    monkeypatch.setattr(workers, "all_cores", lambda: 1)


def started(user, panel):
    user.press(panel.run_button)
    user.settle()
    return user.workspace.current(HOUSE_STUDY) or user.workspace.current(STUDY)


@pytest.mark.usefixtures("in_this_process")
def test_a_full_house_is_swept_mapped_exported_and_reopened(user, hall, answers, tmp_path):
    user.load(hall, settings=SMALL)
    panel = user.show(user.window.panels.study)
    panel.controls.runs.setValue(2)
    started(user, panel)
    user.enter(panel.controls.subject, "Full house")
    assert not panel.controls.methods.isVisible()
    user.enter(panel.controls.values, "0.2, 1")
    study = started(user, panel)
    assert user.workspace.latest(STUDY) is None
    assert [each.users for each in study.summaries] == [12, 60]
    assert list(panel.chart.chart.series[0].y) == [100 * s.satisfied.mean for s in study.summaries]
    user.click_row(panel.table, 1)
    shown = user.plan.scene.seat_map
    np.testing.assert_array_equal(shown.values, study.seat_throughputs(1).mean_mbps)
    assert shown.scale.title.endswith("Active share: 100%")
    user.enter(panel.showing, "Distribution")
    assert panel.chart.chart.series[0].x[-1] == study.throughputs_mbps(1).max()
    answers.extend([tmp_path / "s.csv", "Summary"])
    user.press(panel.export)
    user.settle()
    assert repr(study.summaries[1].mean_mbps.mean) in (tmp_path / "s.csv").read_text()

    save_project(user.workspace.project, tmp_path / "p.venue.json")
    user.enter(panel.controls.subject, "Allocation")
    user.load(hall)
    user.workspace.load(read_project(tmp_path / "p.venue.json"))
    user.qtbot.waitUntil(lambda: panel.controls.values.text() == "0.2, 1")
    assert user.workspace.current(HOUSE_STUDY) == study
    assert panel.controls.subject.currentText() == "Full house"


@pytest.mark.usefixtures("in_this_process")
def test_each_number_of_aps_is_designed_or_taken_as_it_hangs(user, hall):
    user.load(hall, settings=Settings(active_share=0.5))
    panel = user.show(user.window.panels.study)
    panel.controls.runs.setValue(2)
    user.enter(panel.controls.subject, "Full house")
    user.enter(panel.controls.sweep, "Number of APs")
    user.enter(panel.controls.values, "1")
    [[designed]] = started(user, panel).plan.layouts
    assert designed.xyz_m != hall.aps[0].xyz_m and designed.tilt_deg is not None
    user.enter(panel.controls.values, "3")
    user.enter(panel.controls.layouts, "As they hang")
    started(user, panel)
    assert "asks for 3 APs" in user.messages()[0]
