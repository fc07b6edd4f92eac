import csv
import json
import threading
from dataclasses import replace

import numpy as np
import pytest
from pyqtgraph import PlotWidget
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QImage
from PySide6.QtSvg import QSvgRenderer

from tests.gui.driver import PATIENCE_MS
from venueplanner.allocation.radiation import peak_eirp_dbm
from venueplanner.allocation.run import allocate
from venueplanner.blockage.coverage import coverage
from venueplanner.core.chart import Chart, Series
from venueplanner.core.settings import Settings
from venueplanner.gui.widgets.chart_view import ChartView

SMALL = Settings(users=12, rf_chains=4, antennas=36)
ENDLESS = replace(SMALL, cooling=0.999, steps_per_temperature=1000)


@pytest.fixture
def ran(user, hall):
    user.load(hall, settings=SMALL)
    user.menu("Run")
    return user


def test_run_gives_the_engines_result_on_the_plan_and_in_the_table(ran, hall):
    run, panel = ran.workspace.current_run, ran.window.allocation
    assert run == allocate(hall, SMALL)
    assert ran.plan.scene.run is run
    assert ran.plan.scene.seat_map.values[run.seat] == pytest.approx(run.allocation.rate * 500)
    assert [row["rate"] for row in panel.table.table.records()] == run.allocation.rate.tolist()
    assert len(panel.chart.chart.series) == 3


def test_table_sorts_and_shares_the_selection(ran):
    run, table = ran.workspace.current_run, ran.window.allocation.table
    header = table.horizontalHeader()
    ran.drag_on(header.viewport(), QPoint(header.sectionViewportPosition(2) + 20, 8))
    ran.click_row(table, 0)
    slowest = run.allocation.rate.argmin()
    assert ran.selection.seats.tolist() == [run.seat[slowest]]
    strong = run.allocation.role.tolist().index("strong")
    ran.click(ran.venue.seats.xy_m[run.seat[strong]])
    ran.settle()
    assert table.rows() == [strong]
    assert ran.plan.scene.beam[2] == run.allocation.ap[strong]
    assert not ran.plan.grab().isNull()


def test_each_aps_peak_eirp_is_listed_and_warned_about(user, hall):
    user.load(hall, settings=replace(SMALL, total_power_dbm=45))
    user.menu("Run")
    panel = user.window.allocation
    user.enter(panel.listing, "List APs")
    listed = [ap["peak_eirp_dbm"] for ap in panel.table.table.records()]
    assert listed == peak_eirp_dbm(user.workspace.current_run).tolist()
    assert "over the 40 dBm limit" in user.plan.banner.text()
    user.click_row(panel.table, 1)
    assert user.selection.aps == (1,)


def test_an_edit_makes_the_run_stale_and_undo_brings_it_back(ran):
    panel = ran.window.allocation
    ran.drag((0, 2), (1, 2))
    ran.settle()
    assert ran.plan.scene.run is None
    assert panel.status.text().startswith("Out of date")
    assert not panel.export.isEnabled()
    ran.menu("Undo")
    assert ran.plan.scene.run is not None
    assert "12 served" in panel.status.text()


def test_picked_users_and_everyone(user, hall):
    user.load(hall, settings=replace(SMALL, users=None))
    user.tool("users")
    user.drag((1.5, 3.5), (3.5, 4.5))
    user.click((-6, 9), (3, 4))
    user.menu("Run")
    assert sorted(user.workspace.current_run.seat_ids) == ["Left-F1", "Right-A1"]
    user.workspace.set_settings("Everyone", active_users="everyone")
    user.menu("Run")
    assert len(user.workspace.current_run.seat) == 60


def start_endless_run(user, hall):
    user.load(hall, settings=ENDLESS)
    panel = user.show(user.window.allocation)
    user.press(panel.run_button)
    user.qtbot.waitUntil(lambda: panel.task.stage.text() == "Splitting beams", timeout=PATIENCE_MS)
    return panel


def test_progress_is_plotted_live_and_cancel_leaves_no_result(user, hall):
    panel = start_endless_run(user, hall)
    user.qtbot.waitUntil(
        lambda: (panel.chart.chart and panel.chart.chart.x_ticks[-1] == "Splitting") or False
    )
    user.press(panel.task.cancel)
    user.settle()
    assert (user.workspace.project.run, panel.chart.chart, panel.task.isVisible()) == (
        None,
        None,
        False,
    )


def test_closing_in_mid_run_ends_the_workers(user, hall):
    start_endless_run(user, hall)
    assert user.window.close()
    assert not [t for t in threading.enumerate() if t.name.startswith("venueplanner")]


def test_a_run_with_no_ap_says_so(user, hall):
    user.load(replace(hall, aps=()))
    user.menu("Run")
    assert "AP" in user.messages()[0]


def test_exports_match_the_run_and_are_never_stale(ran, answers, tmp_path):
    answers.extend([tmp_path / "a.csv", tmp_path / "b.json"])
    ran.press(ran.window.allocation.export)
    ran.settle()
    with (tmp_path / "a.csv").open(encoding="utf-8-sig") as file:
        rates = [float(row["rate"]) for row in csv.DictReader(file)]
    assert rates == ran.workspace.current_run.allocation.rate.tolist()
    ran.drag((0, 2), (3, 1))
    ran.menu("Export report")
    record = json.loads((tmp_path / "b.json").read_text())
    assert record["aps"][0]["x"] == 3
    assert record["sum_rate"] == allocate(ran.venue, SMALL).allocation.sum_rate != sum(rates)


def test_the_view_and_a_pdf_are_exported(ran, answers, tmp_path):
    answers.extend(tmp_path / name for name in ("v.png", "v.svg", "r.pdf"))
    for name in ("Export view", "Export view", "Export report"):
        ran.menu(name)
    assert QImage(str(tmp_path / "v.png")).size() == ran.plan.size() * 2
    assert QSvgRenderer(str(tmp_path / "v.svg")).isValid()
    assert "<image" not in (tmp_path / "v.svg").read_text()
    assert (tmp_path / "r.pdf").read_bytes().startswith(b"%PDF")


def test_methods_are_compared_on_one_snapshot(user, hall):
    user.load(hall, settings=replace(SMALL, effort=0.05))
    user.menu("Compare methods")
    panel, runs = user.window.comparison, user.workspace.current("comparison")
    assert all(run.channel == runs[0].channel for run in runs)
    assert {"min_rate", "p5_rate", "jain_index"} < set(panel.table.table.records()[0])
    user.click_row(panel.table, 2)
    assert user.plan.scene.run.allocation.method == user.workspace.settings.method == "tdma"
    assert panel.table.isEnabled()


def test_a_study_is_cancelled_resumed_mapped_and_exported(user, hall, answers, tmp_path):
    user.load(hall, settings=SMALL)
    panel = user.show(user.window.study)
    panel.runs.setValue(10_000)
    user.enter(panel.sweep, "Total power")
    user.enter(panel.values, "20, 30")
    user.press(panel.run_button)
    user.qtbot.waitUntil(lambda: panel.chart.chart is not None, timeout=PATIENCE_MS)
    user.press(panel.task.cancel)
    user.settle()
    done = user.workspace.current("study").trials
    assert panel.run_button.text() == "Resume"

    panel.runs.setValue(done[-1].run + 3)
    user.press(panel.run_button)
    user.settle()
    study = user.workspace.current("study")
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


def test_placement_is_previewed_and_accepted_as_one_step(user, hall):
    pinned = replace(hall, aps=(replace(hall.aps[0], pinned=True), hall.aps[1]))
    user.load(pinned)
    panel = user.show(user.window.placement)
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


def test_a_plots_ticks_are_in_the_units_of_its_label(qtbot):
    view = ChartView("")
    qtbot.addWidget(view)
    view.show()
    for name, top in (("small", 0.5), ("large", 15), ("larger", 5000)):
        view.show_chart(Chart("", name, name, (Series(name, [0, top], [0, top]),)))
        view.grab()
        axes = [view.findChild(PlotWidget).getAxis(side) for side in ("bottom", "left")]
        assert [axis.autoSIPrefixScale for axis in axes] == [1, 1]


def test_the_map_of_one_more_ap(user):
    user.menu("Where would one more AP help?")
    assert user.plan.scene.gains.gain.max() > 0
    assert not user.plan.grab().isNull()
    user.drag((0, 2), (1, 2))
    assert user.plan.scene.gains is None
