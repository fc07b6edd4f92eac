import numpy as np
import pytest
import shapely
from PySide6.QtCore import QMarginsF, QRectF, Qt
from PySide6.QtGui import QImage, QPageSize, QPainter, QPdfWriter

from tests.gui.driver import SHIFT
from venueplanner.gui.tools.catalogue import TOOLS
from venueplanner.venue.model import Venue


def test_single_seats_get_labels_of_their_own(blank):
    blank.tool("seat")
    blank.click((1, 5), (3, 6))
    assert blank.venue.seats.xy_m.tolist() == [[1, 5], [3, 6]]
    assert blank.venue.seats.id.tolist() == ["Stalls-A1", "Stalls-B1"]


def test_row_by_drag_or_by_two_clicks_and_shift_squares_it(blank):
    blank.tool("row")
    blank.drag((0, 5), (3, 5))
    blank.click((0, 7))
    blank.click((3, 7.4), keys=SHIFT)
    seats = blank.venue.seats
    assert seats.xy_m[:, 0] == pytest.approx(np.tile(np.arange(6) * 0.6, 2))
    assert seats.xy_m[:, 1].tolist() == [5] * 6 + [7] * 6


def test_block_follows_the_tool_settings_and_is_one_undo_step(blank):
    blank.tool("block")
    editors = blank.window.panels.toolbox.form.editors
    for name, text in {
        "seat_pitch_m": "0,5",
        "row_pitch_m": "2",
        "rise_m": "0.4",
        "stagger": "yes",
        "section": "Pit",
    }.items():
        blank.enter(editors[name], text)
    blank.drag((2, 8), (0, 4))
    seats = blank.venue.seats
    assert seats.row.tolist() == ["A"] * 5 + ["B"] * 4 + ["C"] * 5
    assert seats.xyz_m[[0, 5, 13]].tolist() == [[0, 4, 0], [0.25, 6, 0.4], [2, 8, 0.8]]
    assert set(seats.section) == {"Pit"}
    blank.menu("Undo")
    assert blank.venue == Venue()


def test_preview_shows_the_seats_before_they_exist_and_escape_cancels(blank):
    blank.tool("block")
    before = blank.pixel((1.2, 5))
    blank.drag((0, 4), (5, 9), release=False)
    assert blank.pixel((1.2, 5)) != before
    blank.key(Qt.Key.Key_Escape)
    blank.release((5, 9))
    assert (len(blank.venue.seats), blank.workspace.viewing.tool) == (0, "block")
    blank.key(Qt.Key.Key_Escape)
    assert blank.workspace.viewing.tool == "select"


def test_curved_rows_can_pass_half_a_turn(blank):
    blank.tool("curve")
    blank.click((0, 8), (3, 8))
    for at_m in ((0, 13), (-5, 8)):
        blank.hover(at_m)
    blank.click((0, 3))
    offset = (blank.venue.seats.xy_m - (0, 8)) @ [1, 1j]
    assert np.abs(offset) == pytest.approx(3 + blank.venue.seats.z_m / 0.15, abs=1e-5)
    assert set(np.abs(offset).round()) == {3, 4, 5}
    assert 260 < (np.degrees(np.angle(offset)) % 360).max() <= 270


@pytest.mark.parametrize("ending", ["double click", "enter", "first corner"])
def test_polygon_is_filled_in_rows_from_its_first_side(blank, ending):
    corners = [(-3, 4), (3, 4), (0, 10)]
    blank.tool("polygon")
    blank.click(*corners[:2])
    (blank.double_click if ending == "double click" else blank.click)(corners[2])
    if ending == "enter":
        blank.key(Qt.Key.Key_Return)
    elif ending == "first corner":
        blank.click(corners[0])
    seats = blank.venue.seats
    assert shapely.contains_xy(shapely.Polygon(corners).buffer(1e-4), *seats.xy_m.T).all()
    assert (seats.row == "A").sum() == 11
    assert seats.z_m == pytest.approx((seats.xy_m[:, 1] - 4) * 0.15)


def test_too_many_seats_are_refused(blank):
    blank.plan.zoom(0.01)
    blank.tool("block")
    blank.drag((-500, -500), (500, 500))
    assert "limit" in blank.plan.banner.text()
    assert len(blank.venue.seats) == 0


@pytest.mark.parametrize(
    ("tool", "points", "area_m2"),
    [
        ("wall", [(0, 3), (4, 3)], 0.8),
        ("pillar", [(0, 3), (1, 3)], 8 * np.sin(np.pi / 8)),
        ("scoreboard", [(0, 3), (4, 5)], 8),
        ("balcony slab", [(0, 3), (4, 3), (4, 6), (0, 3)], 6),
        ("balcony slab", [(0, 3), (4, 3), (4, 7), (2, 4), (0, 7), (0, 3)], 10),  # concave
    ],
)
def test_obstacles(blank, tool, points, area_m2):
    blank.tool(tool)
    blank.enter(blank.window.panels.toolbox.form.editors["top_m"], "20")
    blank.enter(blank.window.panels.toolbox.form.editors["material"], "wood")
    blank.click(*points)
    (obstacle,) = blank.venue.obstacles
    assert (obstacle.kind, obstacle.top_m, obstacle.material) == (tool, 20, "wood")
    assert shapely.Polygon(obstacle.outline_m).area == pytest.approx(area_m2, abs=1e-3)


@pytest.mark.parametrize(
    ("tool", "kind", "points"),
    [
        ("ceiling", "ceiling", [(0, 3), (4, 3), (4, 6), (0, 3)]),
        ("truss", "truss", [(0, 3), (4, 3)]),
        ("wall run", "wall", [(0, 3), (4, 3)]),
    ],
)
def test_mounts(blank, tool, kind, points):
    blank.tool(tool)
    blank.click(*points)
    assert [(m.kind, m.outline_m) for m in blank.venue.mounts] == [(kind, tuple(points[:3]))]


def test_a_wall_blocks_the_links_through_it(user):
    before = user.workspace.analysis.coverage.p_los[:, 0]
    user.tool("wall")
    user.enter(user.window.panels.toolbox.form.editors["top_m"], "9")
    user.drag((-8, 3), (8, 3))
    user.settle()
    assert before.min() > 0
    assert user.workspace.analysis.coverage.p_los[:, 0].max() == 0


def test_stage_snaps_to_the_grid(blank):
    blank.menu("Snap to grid")
    blank.tool("stage")
    blank.click((2.3, 0.8))
    assert blank.venue.stage_m == (2, 1, 0)


def test_measure(blank):
    blank.tool("measure")
    blank.drag((0, 2), (3, 6))
    assert blank.plan.tool.measured == ((0, 2), (3, 6))
    assert not blank.workspace.document.modified


def test_every_tool_fits_the_dock_and_paints_at_every_step(user):
    for name in TOOLS:
        if "backdrop" not in name:
            user.workspace.view(tool=name)
            user.settle()
            dock = user.window.panels.docks[0].widget()
            assert dock.widget().width() <= dock.viewport().width(), name  # nothing is clipped
            for at_m in ((8, 2), (10, 5), (7, 9)):
                user.hover(at_m)
                assert not user.plan.grab().isNull()
                user.click(at_m)


def picture(folder, suffix):
    """Twice as wide as high, and red in its left half."""
    path = folder / f"plan{suffix}"
    if suffix == ".svg":
        shape = '<rect width="100" height="100" fill="red"/>'
        path.write_text(
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 200 100">{shape}</svg>'
        )
        return path
    if suffix == ".pdf":
        device = QPdfWriter(str(path))
        device.setPageSize(QPageSize(QRectF(0, 0, 200, 100).size().toSize()))
        device.setPageMargins(QMarginsF())
    else:
        device = QImage(200, 100, QImage.Format.Format_RGB32)
        device.fill("white")
    with QPainter(device) as painter:
        painter.fillRect(0, 0, device.width() // 2, device.height(), "red")
    if suffix != ".pdf":
        device.save(str(path))
    return path


@pytest.mark.parametrize("suffix", [".png", ".jpg", ".svg", ".pdf"])
def test_backdrop_is_scaled_moved_and_faded(blank, answers, tmp_path, suffix):
    view = blank.plan.viewport
    answers.extend([picture(tmp_path, suffix), 8.0])
    blank.menu("Add a backdrop")
    blank.plan.look(view)
    first = blank.workspace.project.backdrop
    blank.click((-2, 10), (2, 10))
    scaled = blank.workspace.project.backdrop
    assert scaled.metres_per_unit == pytest.approx(2 * first.metres_per_unit)
    assert np.subtract(scaled.origin_m, (-2, 10)) == pytest.approx(
        2 * np.subtract(first.origin_m, (-2, 10))
    )

    blank.plan.look(view)
    blank.menu("move backdrop")
    blank.drag((0, 5), (1, 3))
    assert blank.workspace.project.backdrop.origin_m == pytest.approx(
        np.add(scaled.origin_m, (1, -2))
    )
    blank.key(Qt.Key.Key_Escape)
    blank.settle()
    blank.window.panels.inspector.overview.opacity.setValue(100)
    assert blank.pixel((-9.5, 9.5)) in ("#ff0000", "#fe0000")


def test_a_damaged_backdrop_is_refused(blank, tmp_path):
    for name, content in {
        "a.png": b"\x89PNG no",
        "a.pdf": b"%PDF-1.4 no",
        "a.svg": b"<svg",
    }.items():
        (tmp_path / name).write_bytes(content)
        blank.window.files.open(tmp_path / name)
        blank.settle()
        assert name in blank.messages()[0]
    assert blank.workspace.project.backdrop is None
