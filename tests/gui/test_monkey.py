"""Random use of the window, without waiting for the background work to keep up."""

import random

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from tests.gui.driver import CTRL, PLAIN, SHIFT
from venueplanner.blockage.coverage import coverage
from venueplanner.core.assets import SAMPLES
from venueplanner.core.settings import Settings
from venueplanner.gui import dialogs
from venueplanner.gui.state.viewing import MAPS
from venueplanner.gui.tools.catalogue import TOOLS

COMMANDS = [
    *["Undo", "Redo", "Run", "Delete"] * 3,
    *("Stop", "Cancel", "Select all", "Select whole rows", "Duplicate", "Rake", "Rotate", "Fit"),
    *("Mirror left to right", "Snap to grid", "Shadows", "Zoom in", "Zoom out", "Compare methods"),
    *("Classroom", "Save", "Open", "Where would one more AP help?", "Zoom to selection"),
    *(name for name, _ in MAPS.values()),
]
VALUES = {
    "users": [None, 1, 5, 999],
    "seed": [1, 2],
    "blockage": ["exact", "paper", "none"],
    "device_height_m": [0.5, 2.0, -1],
    "active_users": ["random", "picked"],
}


@pytest.mark.parametrize("seed", range(4))
def test_no_crash_and_nothing_stale_is_shown_as_current(user, hall, tmp_path, monkeypatch, seed):
    rng, window, workspace = random.Random(seed), user.window, user.workspace
    saved, junk = tmp_path / "a.venue.json", tmp_path / "junk.csv"
    junk.write_text("x,y\n1,nan\n")
    monkeypatch.setattr(dialogs, "ask", lambda parent, question, *answers: "Discard")
    monkeypatch.setattr(dialogs, "ask_number", lambda *args: 30.0)
    monkeypatch.setattr(dialogs, "file_to_write", lambda *args: saved)
    monkeypatch.setattr(
        dialogs, "file_to_open", lambda *args: rng.choice([saved, junk, SAMPLES["Classroom"]])
    )
    user.load(hall, settings=Settings(users=8, rf_chains=3, antennas=24, effort=0.01))

    def somewhere():
        known = [
            *user.venue.seats.xy_m[:40].tolist(),
            *user.venue.ap_positions_m()[:, :2].tolist() * 8,
        ]
        return (
            rng.choice(known)
            if known and rng.random() < 0.6
            else (rng.uniform(-7, 7), rng.uniform(1, 11))
        )

    def change_a_setting():
        name = rng.choice(list(VALUES))
        workspace.set_settings(name, **{name: rng.choice(VALUES[name])})

    moves = [
        *[lambda: window.menus.actions[rng.choice(COMMANDS)].trigger()] * 6,
        *[lambda: user.click(somewhere(), keys=rng.choice([PLAIN, PLAIN, SHIFT, CTRL]))] * 3,
        *[lambda: user.drag(somewhere(), somewhere(), release=rng.random() < 0.8)] * 3,
        lambda: window.menus.actions[rng.choice([*TOOLS, *["select"] * 15])].trigger(),
        lambda: user.drag_ap_to(somewhere()),
        lambda: user.key(rng.choice([Qt.Key.Key_Left, Qt.Key.Key_Return])),
        lambda: window.panels.results.setCurrentIndex(rng.randrange(5)),
        lambda: workspace.view(
            hidden=frozenset(rng.sample(["Left", "Right", "Stalls"], rng.randrange(2)))
        ),
        lambda: rng.choice([window.panels.placement.start, window.panels.placement.accept])(),
        change_a_setting,
        user.settle,
    ]
    for _ in range(250):
        rng.choice(moves)()
        QTest.qWait(rng.choice([0, 0, 3]))
        assert not [text for text in user.messages() if "went wrong" in text]
        run = user.plan.scene.run
        assert run is None or (run.venue, run.settings) == (user.venue, workspace.settings)
        assert user.selection == user.selection.within(user.venue)
    user.release((0, 0))
    user.plan.cancel_gesture()
    user.settle()
    assert not [text for text in user.messages() if "went wrong" in text]
    fresh = coverage(user.venue, workspace.settings)
    assert workspace.analysis.coverage.p_any == pytest.approx(fresh.p_any)
