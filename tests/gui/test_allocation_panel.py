import itertools
import threading
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint

from tests.gui.driver import PATIENCE_MS
from venueplanner.allocation import methods
from venueplanner.allocation.radiation import peak_eirp_dbm
from venueplanner.allocation.rounds import threads
from venueplanner.allocation.run import allocate
from venueplanner.core.progress import Step
from venueplanner.core.settings import Settings
from venueplanner.drawing import links
from venueplanner.workspace.kinds import COMPARISON

SMALL = Settings(users=12, rf_chains=4, antennas=36)
ENDLESS = replace(SMALL, cooling=0.999, steps_per_temperature=1000)


@pytest.fixture
def ran(user, hall):
    user.load(hall, settings=SMALL)
    user.menu("Run")
    return user


def test_run_gives_the_engines_result_on_the_plan_and_in_the_table(ran, hall):
    run, panel = ran.workspace.current_run, ran.window.panels.allocation
    assert run == allocate(hall, SMALL)
    assert ran.plan.scene.run is run
    assert ran.plan.scene.seat_map.values[run.seat] == pytest.approx(run.allocation.rate * 500)
    assert [row["rate"] for row in panel.table.table.records()] == run.allocation.rate.tolist()
    assert len(panel.chart.chart.series) == 3


def test_table_sorts_and_shares_the_selection(ran):
    run, table = ran.workspace.current_run, ran.window.panels.allocation.table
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
    panel = user.window.panels.allocation
    user.enter(panel.listing, "APs")
    listed = [ap["peak_eirp_dbm"] for ap in panel.table.table.records()]
    assert listed == peak_eirp_dbm(user.workspace.current_run).tolist()
    assert "over the 40 dBm limit" in user.plan.banner.text()
    user.click_row(panel.table, 1)
    assert user.selection.aps == (1,)


def test_an_edit_makes_the_run_stale_and_undo_brings_it_back(ran):
    panel = ran.window.panels.allocation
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
    panel = user.show(user.window.panels.allocation)
    user.press(panel.run_button)
    user.qtbot.waitUntil(
        lambda: panel.task.stage.text() == "Splitting beams (SA)", timeout=PATIENCE_MS
    )
    return panel


def test_progress_is_plotted_live_and_cancel_leaves_no_result(user, hall):
    panel = start_endless_run(user, hall)
    user.qtbot.waitUntil(
        lambda: (panel.chart.chart and panel.chart.chart.x_ticks[-1] == "SA") or False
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


def test_methods_are_compared_on_one_snapshot(user, hall):
    user.load(hall, settings=replace(SMALL, effort=0.05))
    user.menu("Compare methods")
    panel, runs = user.window.panels.comparison, user.workspace.current(COMPARISON)
    assert all(run.channel == runs[0].channel for run in runs)
    assert {"min_rate", "p5_rate", "jain_index"} < set(panel.table.table.records()[0])
    assert [len(series.x) for series in panel.chart.chart.series] == [3] * 4
    assert "pass through walls" in panel.status.text()
    user.click_row(panel.table, 2)
    assert user.plan.scene.run.allocation.method == user.workspace.settings.method == "tdma"

    fairest = runs[-3].allocation  # refined, under max-min
    panel.chart.grab()
    user.drag_on(panel.chart, panel.chart.plot.point(fairest.sum_rate, fairest.min_rate).toPoint())
    user.settle()
    assert user.plan.scene.run is runs[-3] and user.workspace.settings.objective == "max-min"
    assert panel.table.isEnabled() and panel.table.rows() == [len(runs) - 3]
    user.enter(panel.plotting, "Spread of rates")
    assert panel.chart.chart.series[1].x[0] == fairest.min_rate


def test_the_channel_method_and_objective_are_chosen_beside_run_and_named_after_it(user, hall):
    user.load(hall, settings=replace(SMALL, users=4))
    panel = user.show(user.window.panels.allocation)
    user.press(panel.run_button)
    user.settle()
    assert "pass through walls" in panel.remark.text()
    assert "nothing for NOMA or SA to do; 9 users" in panel.remark.text()
    user.enter(panel.channel, "Traced channel")
    user.enter(panel.objective, "Max-min")
    user.enter(panel.method, "TDMA")
    assert "Statistical" in panel.remark.text()  # the result is still the earlier one
    user.press(panel.run_button)
    user.settle()
    changes = {"users": 4, "propagation": "traced", "objective": "max-min", "method": "tdma"}
    assert user.workspace.current_run.settings == replace(SMALL, **changes)
    assert panel.remark.text().startswith("TDMA · Max-min · Traced channel · seed 0.")
    user.menu("Undo")
    assert panel.method.currentText() == "MWCS, SA and DC"


@pytest.mark.parametrize("cancelled", [False, True])
def test_seats_fill_in_as_rounds_finish(user, hall, monkeypatch, cancelled):
    go_on, paper, begun = threading.Event(), methods.BY_NAME["paper"], itertools.count()

    def held_after_the_first(task, progress):
        number = next(begun)
        while number and not go_on.wait(0.01):
            progress(Step("Held", 0))
        return paper(task, progress)

    monkeypatch.setattr(threads, "THREADS", 1)
    monkeypatch.setitem(methods.BY_NAME, "paper", held_after_the_first)
    user.load(hall, settings=replace(SMALL, users=None, active_users="everyone"))
    panel = user.show(user.window.panels.allocation)
    user.press(panel.run_button)
    user.qtbot.waitUntil(lambda: user.plan.scene.run is not None, timeout=PATIENCE_MS)
    assert np.isfinite(user.plan.scene.seat_map.values).sum() == 15
    user.qtbot.waitUntil(lambda: panel.status.text().endswith("served so far."))
    assert user.workspace.project.run is None and not panel.export.isEnabled()
    user.press(panel.task.cancel) if cancelled else go_on.set()
    user.settle()
    assert user.plan.scene.run is user.workspace.project.run
    if cancelled:
        assert user.plan.scene.run is None
    else:
        assert np.isfinite(user.plan.scene.seat_map.values).all()
        assert "in 4 rounds" in panel.status.text() and "in its round" in panel.status.text()


def test_many_pairs_get_tails_and_a_selection_picks_out_its_links(user, hall, monkeypatch):
    user.load(hall, settings=Settings(users=48, antennas=240, cooling=0.5))
    user.menu("Run")
    run, drawn = user.workspace.current_run, []
    monkeypatch.setattr(links, "paint_pair", lambda *args: drawn.extend(args[4:]))
    user.click(user.venue.seats.xy_m[run.seat[run.allocation.role.tolist().index("weak")]])
    user.settle()
    drawn.clear()
    user.plan.grab()
    assert drawn == [True] * (run.allocation.pairs - 1) + [False]
    user.click((0, 12))
    user.settle()
    chosen = links.detailed_users(user.plan.scene, run)[2]
    assert chosen.tolist() == np.flatnonzero(run.allocation.ap == 1).tolist()
