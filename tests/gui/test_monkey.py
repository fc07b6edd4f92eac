"""Random use of the window. Nothing crashes, and nothing stale is shown or exported as current."""

import random
from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from tests.gui import fresh
from tests.gui.driver import CTRL, LEFT, PLAIN, SHIFT
from venueplanner.core.assets import SAMPLES
from venueplanner.core.declared import specs
from venueplanner.core.settings import Settings
from venueplanner.drawing.space.cameras import VIEWS
from venueplanner.gui import dialogs
from venueplanner.gui.panels import placement_work
from venueplanner.gui.panels.placement_goals import MOST_IN_SIGHT, MOST_SATISFIED, REAIM
from venueplanner.gui.space.handles import handles_of
from venueplanner.gui.space.views import MODES
from venueplanner.gui.state.viewing import MAPS
from venueplanner.gui.tools.catalogue import TOOLS
from venueplanner.venue import edits
from venueplanner.venue.model import Mount, Obstacle
from venueplanner.venue.rooms import with_fitted_room
from venueplanner.venue.selection import Selection
from venueplanner.workspace import kinds

QUICK = Settings(
    users=8, rf_chains=2, antennas=24, effort=0.01, cooling=0.5, active_share=0.5, demand_mbps=150
)
COMMANDS = [
    *["Undo", "Redo", "Run", "Delete"] * 3,
    *("Stop", "Cancel", "Select all", "Select whole rows", "Duplicate", "Rake", "Rotate", "Fit"),
    *("Mirror left to right", "Snap to grid", "Shadows", "Zoom in", "Zoom out", "Compare methods"),
    *("Classroom", "Save", "Open", "Where would one more AP help?", "Zoom to selection"),
    *("Fit a room round the seats", "Put a floor under seats", "Aim automatically", "Next level"),
    *("Full house", "Re-aim the APs", "View from this AP", "View from this seat", "Clear results"),
    *("Footprints of all APs", "Fit colours to the data"),
    *(entry.label for entry in MAPS.values()),
]
VALUES = {
    "users": [None, 1, 5, 999],
    "seed": [1, 2],
    "blockage": ["exact", "paper", "none"],
    "device_height_m": [0.5, 2.0, -1],
    "active_users": ["random", "picked"],
    "propagation": ["statistical", "traced"],
    "objective": ["sum", "proportional", "max-min"],
    "round_size": ["full", "auto", 3],
    "active_share": [0, 0.2, 1],
    "demand_mbps": [0, 100, 1e6],
    "max_clients": [1, 20],
    "eirp_limit_dbm": [0, 40, 90],
}


@pytest.fixture(autouse=True)
def short_studies(user, monkeypatch):
    monkeypatch.setattr(placement_work, "RATE_RUNS", 1)
    user.window.panels.study.controls.runs.setValue(2)
    user.window.panels.placement.goal.choose(MOST_IN_SIGHT)
    user.window.panels.placement.goal.amount.setText("2")


def start_study(panels, subject):
    panels.study.controls.subject.setCurrentText(subject)
    panels.study.controls.runs.setValue(2)
    panels.study.start()


def no_fault(user):
    assert not [text for text in user.messages() if "went wrong" in text]


@pytest.mark.parametrize("seed", range(3))
def test_hasty_use_that_never_waits_for_the_background(user, hall, tmp_path, monkeypatch, seed):
    rng, window, workspace = random.Random(seed), user.window, user.workspace
    panels, views = window.panels, window.views
    saved, junk = tmp_path / "a.venue.json", tmp_path / "junk.csv"
    junk.write_text("x,y\n1,nan\n")
    monkeypatch.setattr(dialogs, "ask", lambda parent, question, *answers: "Discard")
    monkeypatch.setattr(dialogs, "ask_number", lambda *args: 30.0)
    monkeypatch.setattr(dialogs, "file_to_write", lambda *args: saved)
    monkeypatch.setattr(
        dialogs, "file_to_open", lambda *args: rng.choice([saved, junk, SAMPLES["Classroom"]])
    )
    user.load(hall, settings=QUICK)

    def somewhere():
        seats_m, aps_m = user.venue.seats.xy_m[:40], user.venue.ap_positions_m()[:, :2]
        known = [*seats_m.tolist(), *aps_m.tolist() * 8]
        anywhere = rng.uniform(-7, 7), rng.uniform(1, 11)
        return rng.choice(known) if known and rng.random() < 0.6 else anywhere

    def change_a_setting():
        name = rng.choice(list(VALUES))
        workspace.set_settings(name, **{name: rng.choice(VALUES[name])})

    def use_the_3d_view():
        views.set_mode(rng.choice(list(MODES)))
        if views.mode == "plan":
            return
        pane = views.pane
        start, end = (QPoint(rng.randrange(250), rng.randrange(250)) for _ in range(2))
        if handles := pane.frame and handles_of(pane.frame):
            start = rng.choice([handles.lift, handles.aim]) or start
        user.drag_on(pane, start, end, button=rng.choice([LEFT, Qt.MouseButton.MiddleButton]))
        QTest.mouseClick(pane, LEFT, PLAIN, end)
        if rng.random() < 0.3:
            views.show_standard(rng.choice(list(VIEWS)))

    def draw():
        window.menus.actions[rng.choice(list(TOOLS))].trigger()
        user.drag(somewhere(), somewhere())

    moves = [
        *[lambda: window.menus.actions[rng.choice(COMMANDS)].trigger()] * 7,
        *[lambda: user.click(somewhere(), keys=rng.choice([PLAIN, PLAIN, SHIFT, CTRL]))] * 3,
        *[lambda: user.drag(somewhere(), somewhere(), release=rng.random() < 0.8)] * 3,
        window.menus.actions["select"].trigger,
        draw,
        use_the_3d_view,
        lambda: user.drag_ap_to(somewhere()),
        lambda: user.key(rng.choice([Qt.Key.Key_Left, Qt.Key.Key_Return])),
        lambda: panels.results.setCurrentIndex(rng.randrange(panels.results.count())),
        lambda: workspace.view(
            hidden=frozenset(rng.sample(["Left", "Right", "Stalls"], rng.randrange(2)))
        ),
        lambda: rng.choice([
            panels.placement.accept,
            workspace.judge.start,
            lambda: panels.placement.start(rng.choice([MOST_IN_SIGHT, MOST_SATISFIED, REAIM])),
            lambda: start_study(panels, rng.choice(["Allocation", "Full house"])),
        ])(),
        change_a_setting,
        lambda: rng.random() < 0.3 and user.settle(),
    ]  # fmt: skip
    for _ in range(200):
        rng.choice(moves)()
        QTest.qWait(rng.choice([0, 0, 3]))
        no_fault(user)
        run = user.plan.scene.run
        assert run is None or replace(workspace.project, run=run).current_run
        assert user.selection == user.selection.within(user.venue)
    user.release((0, 0))
    views.cancel_gesture()
    user.judge()
    no_fault(user)
    fresh.check_live_figures(workspace)
    if views.mode != "plan":
        assert views.pane.frame.scene.venue == user.venue
    fresh.check_exports(user, fresh.check_results(workspace), tmp_path, monkeypatch, [".json"])


def another_value(rng, name, value):
    spec = specs(Settings)[name]
    if spec.choices:
        return rng.choice([each for each in spec.choices if each not in (value, "exhaustive")])
    if value is None:
        return {"device_offset_m": 0.4, "min_antennas": 3}[name]
    return value + 1 if spec.kind is int else 0.6 * value


SQUARE = ((-1, 3), (1, 3), (1, 3.5), (-1, 3.5))
VENUE_EDITS = [
    lambda v: replace(v, name="Renamed"),
    lambda v: replace(v, stage_m=(5, 0, 0)),
    lambda v: edits.moved(v, Selection(aps=(0,)), (2, 1)),
    lambda v: edits.with_items(v, "aps", [0], tilt_deg=5),
    lambda v: edits.with_items(v, "aps", [0, 1], channel=2),
    lambda v: edits.with_items(v, "aps", [1], pinned=True),
    lambda v: edits.with_items(v, "obstacles", range(len(v.obstacles)), material="metal"),
    lambda v: edits.with_seats(v, list(range(12)), occupied=False),
    lambda v: edits.added(v, Obstacle("Screen", SQUARE, 0, 4)),
    lambda v: edits.added(v, Mount("Grid", SQUARE, 4, 4)),
]


@pytest.mark.parametrize(("seed", "subject"), [(0, "Allocation"), (1, "Full house")])
def test_every_kind_of_result_through_random_edits(
    user, hall, answers, tmp_path, monkeypatch, seed, subject
):
    rng, workspace, panels = random.Random(seed), user.workspace, user.window.panels
    small = replace(hall, seats=hall.seats.take(hall.seats.xy_m[:, 1] < 6.5))
    user.load(with_fitted_room(small)[0], settings=replace(QUICK, propagation="traced"))
    for work in (
        panels.allocation.start,
        panels.comparison.start,
        lambda: start_study(panels, subject),
        lambda: panels.placement.start(MOST_SATISFIED),
        lambda: panels.placement.start(MOST_IN_SIGHT),
        lambda: user.show(panels.placement).rates.click(),
        panels.placement.map_gains if seed else user.settle,
        lambda: workspace.view(map="power"),
        lambda: workspace.select(Selection([7])),
        user.judge,
    ):
        work()
        user.settle()
    absent = [(kinds.HOUSE_STUDY, kinds.GAINS), (kinds.STUDY, kinds.PROPOSAL)][seed]
    made = set(fresh.CHECKS) - {kinds.PARTIAL_RUN, *absent}
    assert {kind for kind in fresh.CHECKS if workspace.current(kind) is not None} == made
    suffixes = [[".pdf", ".csv"], [".xlsx", ".json"]][seed]
    fresh.check_exports(user, fresh.check_results(workspace), tmp_path, monkeypatch, suffixes)

    names = ["method", "seed", "demand_mbps", *rng.sample(list(specs(Settings)), 5)]
    for change in [*names, *VENUE_EDITS[seed::2]]:
        if isinstance(change, str):
            value = another_value(rng, change, getattr(workspace.settings, change))
            workspace.set_settings(change, **{change: value})
        else:
            workspace.edit("Edit", change)
        user.settle()
        fresh.check_live_figures(workspace)
        again = fresh.check_results(workspace)
        if change in ("method", "seed"):
            fresh.check_exports(user, again, tmp_path, monkeypatch, [".json"])
        user.menu("Undo")
        assert all(workspace.current(kind) is not None for kind in made)
