import os
import subprocess
import sys
import time
from dataclasses import replace

import pytest
from PySide6.QtCore import QMimeData, QPoint, Qt, QTimer, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication

from tests.gui.driver import LEFT, PLAIN
from venueplanner.core.assets import SAMPLES, state_folder
from venueplanner.files.project.file import read_project, save_project
from venueplanner.files.project.model import Project
from venueplanner.gui.app import guarded
from venueplanner.gui.state.preferences import recent_files
from venueplanner.gui.theme import current_theme


def copies():
    return list(state_folder().glob("recovery/[!.]*.json"))


def test_save_and_open_keep_everything(user, answers, tmp_path):
    path = tmp_path / "salle é.venue.json"
    user.drag((0, 2), (1, 1))
    user.workspace.set_settings("Users", users=6)
    user.menu("Run")
    project = user.workspace.project
    assert user.window.isWindowModified()
    answers.extend([path, path])
    user.menu("Save")
    assert not user.window.isWindowModified()
    user.menu("New")
    user.menu("Open")
    assert user.workspace.project == project
    assert user.plan.scene.run == project.run
    assert recent_files() == [path]


@pytest.mark.parametrize("name", SAMPLES)
def test_each_sample_opens_and_is_never_saved_over(blank, name):
    blank.menu(name)
    assert blank.workspace.analysis.coverage.mean_p_any > 0.5
    assert not blank.workspace.analysis.problem
    assert blank.workspace.document.path is None
    assert blank.plan.viewport.sees(blank.venue.seats.xy_m).all()


def test_a_dropped_file_opens(blank):
    dropped = QMimeData()
    dropped.setUrls([QUrl.fromLocalFile(str(SAMPLES["Classroom"]))])
    for kind in (QDragEnterEvent, QDropEvent):
        event = kind(QPoint(600, 300), Qt.DropAction.CopyAction, dropped, LEFT, PLAIN)
        QApplication.sendEvent(blank.window, event)
    blank.settle()
    assert len(blank.venue.seats) == 40


def test_an_ambiguous_file_goes_through_the_import_dialog(blank, tmp_path):
    path = tmp_path / "seats.csv"
    path.write_text("x,y\n" + "".join(f"{600 * x},{900 * y}\n" for x in range(5) for y in range(4)))

    def accept_when_ready():
        dialog = QApplication.activeModalWidget()
        if dialog:
            dialog.accept()

    timer = QTimer(interval=20)
    timer.timeout.connect(accept_when_ready)
    timer.start()
    blank.window.files.open(path)
    blank.settle()
    timer.stop()
    assert blank.venue.seats.xy_m.max(axis=0) == pytest.approx([2.4, 2.7])


def test_aps_from_a_second_file_are_one_undo_step(user, hall, answers, tmp_path):
    (tmp_path / "aps.csv").write_text("id,x_m,y_m,z_m\nNorth,1,3,4\nSouth,2,8,4\n")
    answers.append(tmp_path / "aps.csv")
    user.menu("Add APs from a file")
    assert [ap.name for ap in user.venue.aps] == ["AP1", "AP2", "North", "South"]
    user.menu("Undo")
    assert user.venue == hall


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda t: t[:900], "bad.venue.json"),
        (lambda t: t.replace('"version": 2', '"version": 9'), "newer"),
    ],
)
def test_a_bad_project_leaves_the_open_venue_untouched(user, hall, tmp_path, damage, cause):
    path = tmp_path / "bad.venue.json"
    save_project(Project(hall), path)
    path.write_text(damage(path.read_text()))
    user.drag((0, 2), (1, 1))
    edited = user.venue
    user.window.files.open(path)
    user.settle()
    assert cause in user.messages()[0]
    assert (user.venue, user.workspace.document.undo_label) == (edited, "Move")


def test_unsaved_work_is_asked_about(user, answers, tmp_path):
    user.drag((0, 2), (1, 1))
    edited = user.venue
    answers.extend(["Cancel", "Save", None, "Save", tmp_path / "no" / "a.venue.json"])
    for _ in range(3):
        assert not user.window.close()
    assert "folder does not exist" in user.messages()[0]
    answers.extend(["Save", tmp_path / "a.venue.json"])
    user.menu("New")
    assert read_project(tmp_path / "a.venue.json").venue == edited


def test_a_live_windows_copy_is_left_alone_and_removed_on_a_clean_close(user, open_window, answers):
    user.drag((0, 2), (1, 1))
    user.window.files.autosave.write()
    user.settle()
    assert len(copies()) == 1
    assert not open_window().window.files.offer_recovery()
    answers.append("Discard")
    user.window.close()
    assert copies() == []


EDIT_AND_WAIT = """
from venueplanner.gui.app import run_window
from venueplanner.venue.edits import added
from venueplanner.venue.seats import Seats
run_window(lambda w: w.workspace.edit("Add", lambda v: added(v, Seats.at([(3, 4)], id="kept"))))
"""


def test_work_is_recovered_after_a_kill(open_window, answers):
    with subprocess.Popen([sys.executable, "-c", EDIT_AND_WAIT], env=os.environ) as child:
        while not copies() and child.poll() is None:
            time.sleep(0.1)
        child.kill()
    user = open_window()
    answers.extend(["Later", "Recover"])
    assert not user.window.files.offer_recovery()
    assert user.window.files.offer_recovery()
    assert user.venue.seats.id.tolist() == ["kept"]
    assert user.workspace.document.modified
    assert len(copies()) == 1


def test_recovered_work_is_saved_to_its_own_file(user, open_window, answers, hall, tmp_path):
    save_project(Project(hall), path := tmp_path / "salle é.venue.json")
    user.window.files.open(path)
    user.settle()
    user.workspace.edit("Rename", lambda venue: replace(venue, name="Edited"))
    user.window.files.autosave.leave_for_recovery()
    again = open_window()
    answers.append("Recover")
    assert again.window.files.offer_recovery()
    again.menu("Save")
    assert read_project(path).venue.name == "Edited"
    again.settle()
    assert not [file for file in state_folder().glob("recovery/*") if file.suffix != ".lock"]


def test_an_unexpected_error_shows_a_dialog_and_keeps_the_work(user, capsys):
    user.drag((0, 2), (1, 1))
    edited = user.venue
    with guarded(user.window):
        QTimer.singleShot(0, lambda: 1 / 0)
        user.settle()
    assert "ZeroDivisionError" in user.messages()[0]
    assert user.venue == read_project(copies()[0]).venue == edited
    user.workspace.jobs.start("run", lambda progress: {}["key"])
    user.settle()
    assert "KeyError" in user.messages()[0]


def test_the_theme_switches_and_docks_are_remembered(user, open_window, hall):
    light = current_theme()
    user.window.panels.docks[2].hide()
    user.menu("Dark theme")
    assert user.pixel((12.5, 0.5)) != light.canvas
    user.menu("Dark theme")
    user.window.close()
    again = open_window()
    assert not again.window.panels.docks[2].isVisible()
    again.load(replace(hall, name="Again"))
    again.menu("Reset panels")
    assert again.window.panels.docks[2].isVisible()
