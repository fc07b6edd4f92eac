"""The import dialog, driven with the keyboard and the mouse."""

import json
import threading
from unittest.mock import Mock

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QLabel, QWidget

from tests.files.helpers import FIXTURES, FLAT, XYZ, assert_at, positions, text_of
from tests.files.test_dxf import drawing, outline
from tests.files.test_svg import CIRCLE, each, svg
from venueplanner.files.layouts.proposal import propose
from venueplanner.files.layouts.svg import elements
from venueplanner.gui.importing.dialog import ImportDialog
from venueplanner.gui.jobs import Jobs
from venueplanner.venue.model import Venue
from venueplanner.venue.seats import Seats

LEFT = Qt.MouseButton.LeftButton


class Driver:
    def __init__(self, qtbot, path, **arguments):
        self.qtbot, self.dialog = qtbot, ImportDialog(path, **arguments)
        qtbot.addWidget(self.dialog, before_close_func=QDialog.reject)
        self.dialog.show()
        self.dialog.activateWindow()
        self.settle()

    def settle(self):
        self.qtbot.waitUntil(lambda: not self.dialog.reading, timeout=60_000)

    def pick(self, choice, text):
        assert choice.isVisible()
        choice.showPopup()
        view = choice.view()
        view.setCurrentIndex(choice.model().index(choice.findText(text), 0))
        self.qtbot.keyClick(view, Qt.Key.Key_Return)
        self.settle()
        assert choice.currentText() == text

    def type(self, field, text, enter=True):
        assert field.isVisible()
        field.setFocus()
        field.selectAll()
        self.qtbot.keyClicks(field, text)
        if enter:
            self.qtbot.keyClick(field, Qt.Key.Key_Return)
            self.settle()

    def tick(self, option, start):
        ticks = self.dialog.lists[option].list
        ticks.setCurrentItem(ticks.findItems(start, Qt.MatchFlag.MatchStartsWith)[0])
        self.qtbot.keyClick(ticks, Qt.Key.Key_Space)
        self.settle()

    def click_drawing(self, x, y, modifier=Qt.KeyboardModifier.NoModifier):
        sketch = self.dialog.sketch
        self.qtbot.mouseClick(sketch, LEFT, modifier, sketch.pixel_of(x, y).toPoint())
        self.settle()

    def accept(self):
        self.qtbot.mouseClick(self.dialog.import_button, LEFT)
        self.settle()
        return self.dialog.imported

    @property
    def shown(self):
        return self.dialog.preview.plan.scene.venue

    @property
    def remarks(self):
        return " ".join(remark.text() for remark in self.dialog.preview.remarks)


@pytest.fixture
def opened(qtbot, tmp_path):
    def open_dialog(source, **arguments):
        if isinstance(source, str):
            (tmp_path / "hall.csv").write_text(source, encoding="utf-8")
            source = tmp_path / "hall.csv"
        return Driver(qtbot, source, **arguments)

    return open_dialog


@pytest.mark.parametrize(
    ("name", "seats"),
    [
        ("arena_hurricanes_sec101.csv", 265),
        ("lecture_hall_clough152.xlsx", 199),
        ("chapel_camera_pixels_noheader.csv", 183),
        ("grid_columbia_havemeyer309.txt", 319),
        ("arena_ots_no_coords.csv", 13_660),
        ("pretix_show_polygon.json", 1132),
        ("campus_udg_cut_r12.dxf", 79),
        ("auditorium_synthetic_3dface.dxf", 616),
        ("hall_paths_in_rows.svg", 456),
        ("room_bbox_in_cell.csv", None),
    ],
)
def test_other_peoples_files_need_only_confirming(shared, opened, name, seats):
    user = opened(shared / "venues" / name)
    imported = user.accept()
    assert (imported and len(positions(imported))) == seats
    assert seats or "4 numbers in one cell" in user.dialog.preview.problem.text()


def test_units_are_proposed_and_can_be_corrected(opened):
    user = opened(text_of("x,y,z", "{x},{y},{z}", 100))
    scale = user.dialog.scale.editors
    assert scale["units"].currentText() == "Centimetres" and "no units" in user.remarks
    assert scale["seat_pitch_m"].text() == "0.55"
    user.pick(scale["units"], "Inches")
    np.testing.assert_allclose(user.shown.seats.xyz_m, XYZ * 2.54)
    user.type(scale["seat_pitch_m"], "1,1")
    assert user.dialog.isVisible() and scale["units"].currentText() == "From seat pitch"
    user.pick(scale["y_direction"], "Down the page")
    assert_at(user.accept(), XYZ * [2, -2, 2])


def test_columns_are_proposed_and_can_be_swapped(opened):
    user = opened(text_of("n,along,across,up", "{i},{y},{x},{z}"))
    columns, lines = user.dialog.columns.editors, user.dialog.first_lines
    assert (columns["x"].currentText(), lines.item(1, 2).text()) == ("along", "-1.35")
    user.pick(columns["x"], "across")
    assert [lines.horizontalHeaderItem(c).text() for c in range(4)] == ["–", "y", "x", "–"]
    user.pick(columns["z"], "up")
    assert_at(user.accept(), XYZ)


def test_the_height_axis_can_be_corrected(opened):
    user = opened(text_of("x,y,z", "{x},{z},{y}"))
    np.testing.assert_allclose(user.shown.seats.xyz_m, XYZ)
    user.pick(user.dialog.scale.editors["height_axis"], "z")
    assert_at(user.accept(), XYZ[:, [0, 2, 1]])


def test_stage_and_rake(opened, qtbot):
    user = opened(text_of("x,y", "{x},{y}"))
    venue, plan = user.dialog.venue.editors, user.dialog.preview.plan
    assert (venue["stage"].currentText(), venue["floor"].currentText()) == ("Bottom", "Flat")
    user.pick(venue["stage"], "Left")
    assert user.shown.stage_m[0] == pytest.approx(-4.35)
    qtbot.mouseDClick(plan, LEFT, pos=plan.viewport.point((0, 3)).toPoint())
    user.settle()
    assert user.shown.stage_m[:2] == pytest.approx((0, 3), abs=0.05)
    user.type(venue["stage_y"], "-20")
    user.pick(venue["floor"], "Lecture hall")
    imported = user.accept()
    assert_at(imported, XYZ)
    assert imported.project.venue.stage_m[1] == -20


def test_import_waits_for_what_was_just_typed_and_refuses_nonsense(opened):
    user = opened(text_of("x,y", "{x},{y}"))
    rake = user.dialog.venue.editors["rake_m"]
    user.type(rake, "steep", enter=False)
    assert user.accept() is None and "Rake must be a number" in user.dialog.status.text()
    user.type(rake, "0.15", enter=False)
    assert_at(user.accept(), XYZ)


def test_kinds_layers_and_the_backdrop(opened, qtbot):
    user = opened(FIXTURES / "workbook.xlsx")
    user.tick("seat_kinds", "Door")
    assert len(positions(user.accept())) == 9
    user = opened(FIXTURES / "drawing.dxf")
    assert user.dialog.lists["layers"].ticked() == ("A-FURN-SEAT",)
    switch = user.dialog.venue.editors["backdrop"]
    qtbot.keyClick(switch, Qt.Key.Key_Space)
    assert user.accept().project.backdrop is None


def test_a_drawing_with_no_seat_layer_gets_a_proposal_or_a_tick(opened, tmp_path):
    text = (FIXTURES / "drawing.dxf").read_text().replace("-SEAT", "").replace("CHAIR", "T1")
    (tmp_path / "plan.dxf").write_text(text)
    user = opened(tmp_path / "plan.dxf")
    assert len(user.shown.seats) == 8 and "No layer or block is named" in user.remarks
    user.tick("layers", "A-FURN")
    assert not user.dialog.proposal.options.like
    assert len(positions(user.accept())) == 8


def test_a_click_takes_all_like_it_and_the_file_is_parsed_once(opened, tmp_path, monkeypatch):
    parsed = Mock(wraps=elements.parse_svg)
    monkeypatch.setattr(elements, "parse_svg", parsed)
    boxes = "".join(f'<rect x="{340 + 45 * n}" y="300" width="36" height="36"/>' for n in range(3))
    (tmp_path / "map.svg").write_text(svg(each(CIRCLE) + boxes))
    user = opened(tmp_path / "map.svg")
    assert len(user.shown.seats) == 40
    user.click_drawing(400, 318, Qt.KeyboardModifier.ShiftModifier)
    assert len(user.shown.seats) == 43
    user.click_drawing(400, 318)
    assert len(user.shown.seats) == 3
    user.click_drawing(122, 156)
    user.type(user.dialog.scale.editors["seat_pitch_m"], "0.5")
    assert np.diff(positions(user.accept())[:2, 0]) == pytest.approx(0.5)
    assert parsed.call_count == 1


def test_a_map_with_no_seats_is_offered_as_a_backdrop(opened, tmp_path, qtbot):
    (tmp_path / "map.svg").write_text(svg(""))
    dialog = opened(tmp_path / "map.svg").dialog
    assert "No seats" in dialog.preview.problem.text() and not dialog.import_button.isEnabled()
    qtbot.mouseClick(dialog.backdrop_button, LEFT)
    assert dialog.result() and dialog.as_backdrop and dialog.imported is None


def test_walls_are_proposed_and_take_a_height_and_a_material(opened, tmp_path):
    document = drawing(outline)
    outline(document.modelspace(), 0, 5, size=12, layer="A-WALL")
    outline(document.modelspace(), 4, 5, size=0.8, layer="Misc")
    document.saveas(tmp_path / "plan.dxf")
    user = opened(tmp_path / "plan.dxf")
    assert user.dialog.lists["wall_layers"].ticked() == ("A-WALL",)
    user.tick("wall_layers", "Misc")
    user.type(user.dialog.walls.editors["wall_height_m"], "7")
    user.pick(user.dialog.walls.editors["wall_material"], "Wood")
    obstacles = user.accept().project.venue.obstacles
    assert {(each.kind, each.top_m, each.material) for each in obstacles} == {
        ("wall", 7, "wood"),
        ("pillar", 7, "wood"),
    }


def test_json_shows_as_a_table_and_its_collections_can_be_ticked(opened, tmp_path):
    seats = [{"x": x, "y": y} for x, y, _ in FLAT]
    (tmp_path / "hall.json").write_text(json.dumps({"front": seats[:18], "back": seats[18:]}))
    user = opened(tmp_path / "hall.json")
    assert len(user.shown.seats) == 24 and user.dialog.first_lines.item(1, 0).text() == "-1.35"
    user.tick("records", "back")
    assert_at(user.accept(), FLAT[:18])


def test_a_chart_of_names(opened):
    user = opened("Ada Byron,Bo Chen,,Cy Diaz\nDee Evans,Ed Fox,,Flo Gray\n")
    assert "No seats" in user.dialog.preview.problem.text()
    user.pick(user.dialog.format.editors["read_as"], "Chart")
    assert len(positions(user.accept())) == 6


def test_aps_join_the_open_venue(opened):
    venue = Venue(Seats.at(FLAT))
    user = opened("name,x,y\nLeft,-2000,3000\n", into=venue)
    assert user.dialog.scale.editors["units"].currentText() == "Millimetres"
    user.type(user.dialog.scale.editors["ap_height_m"], "2.5")
    added = user.accept().project.venue
    assert added.seats == venue.seats and added.aps[0].xyz_m == (-2, 3, 2.5)


def test_a_files_text_stays_plain(opened):
    user = opened(text_of("x,y,<b>note</b>", "{x},{y},<i>"))
    marked = [each for each in user.dialog.findChildren(QLabel) if "<b>" in each.text()]
    assert [each.textFormat() for each in marked] == [Qt.TextFormat.PlainText]


def test_cancel_does_not_wait_for_a_slow_file(qtbot, monkeypatch):
    release = threading.Event()
    monkeypatch.setattr(
        "venueplanner.gui.importing.dialog.propose",
        lambda *arguments: release.wait(60) and propose(*arguments),
    )
    window = QWidget()
    qtbot.addWidget(window)
    dialog = ImportDialog(FIXTURES / "chart.tsv", window)
    dialog.show()
    qtbot.keyClick(dialog, Qt.Key.Key_Escape)
    jobs = window.findChild(Jobs)
    assert not dialog.isVisible() and not jobs.idle
    release.set()
    qtbot.waitUntil(lambda: jobs.idle)
    assert dialog.imported is dialog.proposal is None


@pytest.mark.parametrize("body", [each(CIRCLE), ""], ids=["seats", "no seats"])
def test_the_window_opens_a_map_as_seats_or_as_a_backdrop(
    open_window, tmp_path, monkeypatch, qtbot, body
):
    def answer(dialog):
        qtbot.waitUntil(lambda: not dialog.reading, timeout=60_000)
        (dialog.import_button if body else dialog.backdrop_button).click()
        return dialog.result()

    monkeypatch.setattr(ImportDialog, "exec", answer)
    (tmp_path / "map.svg").write_text(svg(body))
    user = open_window()
    user.window.files.open(tmp_path / "map.svg")
    qtbot.waitUntil(lambda: user.workspace.project.backdrop is not None, timeout=60_000)
    project = user.workspace.project
    assert (len(project.venue.seats), bool(project.backdrop.image)) == (
        (40, False) if body else (0, True)
    )
