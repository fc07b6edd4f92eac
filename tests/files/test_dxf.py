"""Drawings of the same hall, in the ways that seats are drawn."""

import io
import math
from itertools import pairwise

import ezdxf
import numpy as np
import pytest
import shapely
from ezdxf.path import make_path
from ezdxf.render import forms

from tests.files.helpers import FIXTURES, FLAT, SEATS, XYZ, assert_at, notes, positions, read
from venueplanner.core.errors import InputError
from venueplanner.files.import_log import Findings, NeedsChoice
from venueplanner.files.layouts.dxf.blocks import parse_dxf
from venueplanner.files.layouts.importer import import_layout

ON_SEATS = {"layer": "SEATS"}


def square(x, y, size=0.45, depth=None):
    half, deep = size / 2, (depth or size) / 2
    return [(x - half, y - deep), (x + half, y - deep), (x + half, y + deep), (x - half, y + deep)]


def outline(space, x, y, z=0, size=0.45, depth=None, layer="SEATS"):
    attributes = {"layer": layer, "elevation": z}
    space.add_lwpolyline(square(x, y, size, depth), close=True, dxfattribs=attributes)


def lines(space, x, y, z, size=0.45):
    corners = [(*corner, z) for corner in square(x, y, size)]
    for start, end in zip(corners, corners[1:] + corners[:1], strict=True):
        space.add_line(start, end, ON_SEATS)


def box(x, y, z, size=0.45, depth=None, height=0.42):
    return forms.cube().scale(size, depth or size, height).translate(x, y, z + height / 2)


def chair(document, name="Type 7"):
    """With twelve bolts and two arms, and its base point at a corner."""
    if name not in document.blocks:
        block = document.blocks.new(name)
        outline(block, 0.25, 0.25, size=0.4, depth=0.5, layer="0")
        for x in (0.025, 0.475):
            outline(block, x, 0.25, size=0.05, depth=0.5, layer="0")
        for corner in square(0.25, 0.25, 0.3) + square(0.25, 0.25, 0.2) + square(0.25, 0.25, 0.1):
            block.add_circle(corner, 0.02)
    return name


def inserted(space, x, y, z, layer="SEATS", name="Type 7"):
    return space.add_blockref(chair(space.doc, name), (x - 0.25, y - 0.25, z), {"layer": layer})


def turned(space, x, y, z):
    attributes = ON_SEATS | {"rotation": 90}
    space.add_blockref(chair(space.doc), (x + 0.25, y - 0.25, z), attributes)


def mirrored(space, x, y, z):
    attributes = ON_SEATS | {"extrusion": (0, 0, -1)}
    space.add_blockref(chair(space.doc), (-x - 0.25, y - 0.25, -z), attributes)


def with_parts(space, x, y, z):
    outline(space, x, y, z)
    outline(space, x, y, z, size=0.35)
    outline(space, x, y + 0.26, z, depth=0.06)
    space.add_text("12", dxfattribs=ON_SEATS | {"insert": (x, y)})


def with_legs(space, x, y, z):
    box(x, y, z + 0.4, height=0.05).render_3dfaces(space, ON_SEATS)
    box(x, y + 0.2, z + 0.45, depth=0.05).render_3dfaces(space, ON_SEATS)
    for corner in square(x, y, 0.38):
        box(*corner, z, size=0.04, height=0.4).render_3dfaces(space, ON_SEATS)


def rounded(space, x, y, z):
    space.add_arc((x, y, z), 0.22, 0, 180, dxfattribs=ON_SEATS)
    corners = [(x + 0.22 * dx, y - 0.22 * dy, z) for dx, dy in [(-1, 0), (-1, 1), (1, 1), (1, 0)]]
    for start, end in pairwise(corners):
        space.add_line(start, end, ON_SEATS)


def hatched(space, x, y, z):
    hatch = space.add_hatch(dxfattribs=ON_SEATS | {"elevation": (0, 0, z)})
    hatch.paths.add_polyline_path(square(x, y))
    outline(space, x, y, z)


def hatched_by_edges(space, x, y, z):
    edges = space.add_hatch(dxfattribs=ON_SEATS | {"elevation": (0, 0, z)}).paths.add_edge_path()
    edges.add_arc((x, y), 0.22)


def with_gaps(space, x, y, z):
    for side in (-0.22, 0.22):
        space.add_line((x + side, y - 0.2, z), (x + side, y + 0.2, z), ON_SEATS)
        space.add_line((x - 0.2, y + side, z), (x + 0.2, y + side, z), ON_SEATS)


def with_bolts(space, x, y, z):
    outline(space, x, y, z)
    for corner in square(x, y, 0.3) + square(x, y, 0.2):
        space.add_circle((*corner, z), 0.02, ON_SEATS)


def with_tablet(space, x, y, z):
    outline(space, x, y, z)
    outline(space, x, y - 0.42, z, size=0.5, depth=0.3)


STYLES = {
    "lines with gaps": with_gaps,
    "outlines with bolts": with_bolts,
    "outlines with tablets": with_tablet,
    "circles": lambda space, *at: space.add_circle(at, 0.22, ON_SEATS),
    "ellipses": lambda space, *at: space.add_ellipse(at, (0.24, 0), 0.8, dxfattribs=ON_SEATS),
    "points": lambda space, *at: space.add_point(at, ON_SEATS),
    "outlines": outline,
    "outlines that touch": lambda space, *at: outline(space, *at, size=0.55),
    "loose lines": lines,
    "loose lines that touch": lambda space, *at: lines(space, *at, size=0.55),
    "lines and an arc": rounded,
    "outlines with parts": with_parts,
    "hatched outlines": hatched,
    "hatches of edges": hatched_by_edges,
    "faces": lambda space, *at: box(*at).render_3dfaces(space, ON_SEATS),
    "faces that touch": lambda space, *at: box(*at, size=0.55).render_3dfaces(space, ON_SEATS),
    "faces with legs": with_legs,
    "meshes": lambda space, *at: box(*at).render_mesh(space, ON_SEATS),
    "polyfaces": lambda space, *at: box(*at).render_polyface(space, ON_SEATS),
    "inserts": inserted,
    "turned inserts": turned,
    "mirrored inserts": mirrored,
    "blocks named as chairs": lambda space, *at: inserted(space, *at, "FURNITURE", "Chair_01"),
}


def drawing(style=None, units=6):
    document = ezdxf.new(units=units)
    for at in XYZ.tolist() if style else ():
        style(document.modelspace(), *at)
    return document


def read_drawing(folder, document, **options):
    text = io.StringIO()
    document.write(text)
    return read(folder, text.getvalue(), "hall.dxf", **options)


@pytest.mark.parametrize("style", STYLES)
def test_seats_in_every_style(tmp_path, style):
    document = drawing(STYLES[style])
    outline(document.modelspace(), 0, 5, size=12, layer="WALLS")
    imported = read_drawing(tmp_path, document)
    assert_at(imported, XYZ)
    assert len(imported.project.backdrop.lines) == 4


def test_the_fixture_has_units_heights_a_stage_and_a_backdrop():
    project = import_layout(FIXTURES / "drawing.dxf").project
    assert project.venue.seats.xyz_m[[0, -1]].tolist() == [[0, 4, 0], [1.65, 4.9, 0.15]]
    assert project.venue.stage_m == (0.825, 1, 0)
    assert [-1, 0, 2.65, 0] in project.backdrop.lines.tolist()


def test_rows_as_blocks_inside_a_plan_as_a_block(tmp_path):
    document = drawing()
    row, plan = document.blocks.new("R"), document.blocks.new("Level 1")
    for x in XYZ[:6, 0]:
        inserted(row, x, 0, 0, layer="0")
    for _, y, z in XYZ[::6]:
        plan.add_blockref("R", (0, y, z), ON_SEATS)
    outline(plan, 0, 5, size=12, layer="WALLS")
    document.modelspace().add_blockref("Level 1", (0, 0), {"layer": "XREF"})
    assert_at(read_drawing(tmp_path, document), XYZ)


def test_rows_drawn_as_ladders(tmp_path):
    document = drawing()
    for left, y, z in XYZ[::6] - (0.275, 0, 0):
        for rail in (y - 0.25, y + 0.25):
            document.modelspace().add_line((left, rail, z), (left + 3.3, rail, z), ON_SEATS)
        for x in left + 0.55 * np.arange(7):
            document.modelspace().add_line((x, y - 0.25, z), (x, y + 0.25, z), ON_SEATS)
    found = positions(read_drawing(tmp_path, document))
    np.testing.assert_allclose(found[np.lexsort(found.round(3).T)], XYZ, atol=1e-4)


@pytest.mark.parametrize("layer", ["SEATS", "0"])
def test_a_few_seats_inside_a_plan_as_a_block(tmp_path, layer):
    document = drawing()
    plan = document.blocks.new("Plan")
    for at in XYZ[[0, 1, 22, 23]]:
        outline(plan, *at, layer=layer)
    if layer == "SEATS":
        outline(plan, 0, 5, size=30, layer="WALLS")
    document.modelspace().add_blockref("Plan", (0, 0), {"layer": "SEATS" if layer == "0" else "0"})
    assert_at(read_drawing(tmp_path, document), XYZ[[0, 1, 22, 23]])


def test_an_array_insert(tmp_path):
    document = drawing()
    inserted(document.modelspace(), *XYZ[0]).grid(size=(4, 6), spacing=(0.9, 0.55))
    assert_at(read_drawing(tmp_path, document), FLAT)


def test_banquet_tables_with_their_chairs(tmp_path):
    document = drawing()
    block = document.blocks.new("Round table")
    block.add_circle((0, 0), 0.75)
    for place in range(8):
        block.add_circle((math.cos(place * math.pi / 4), math.sin(place * math.pi / 4)), 0.22)
    for x in (0, 4, 8):
        document.modelspace().add_blockref("Round table", (x, 0), ON_SEATS)
    imported = read_drawing(tmp_path, document)
    assert len(positions(imported)) == 24 and "Skipped 3 shapes" in notes(imported)


def test_other_things_on_the_seat_layer_are_reported(tmp_path):
    document = drawing(inserted)
    outline(document.modelspace(), 0, 5, size=9)
    for table in range(6):
        outline(document.modelspace(), 5 + 3 * table, 4, size=1.5)
    document.modelspace().add_line((-3, 2), (3, 2), ON_SEATS)
    inserted(document.modelspace(), 0, 1, 0, name="Desk")
    imported = read_drawing(tmp_path, document)
    assert_at(imported, XYZ)
    assert "Skipped 8 shapes" in notes(imported) and '1 insert of "Desk"' in notes(imported)


def test_a_balcony_over_the_stalls_keeps_both(tmp_path):
    document = drawing(outline)
    for x, y, z in XYZ:
        outline(document.modelspace(), x, y, z + 3, layer="Seats balcony")
    imported = read_drawing(tmp_path, document)
    assert_at(imported, [*XYZ, *(XYZ + np.array([0, 0, 3]))])
    assert imported.project.venue.seats.section[[0, -1]].tolist() == ["SEATS", "Seats balcony"]


def test_attributes_become_labels(tmp_path):
    document = drawing()
    for row, seat, *at in SEATS:
        insert = inserted(document.modelspace(), *at)
        insert.add_attrib("ROW", row)
        insert.add_attrib("SEAT_NO", str(seat))
    seats = read_drawing(tmp_path, document).project.venue.seats
    assert (seats.row[7], seats.number[7]) == ("B", "2")


def test_layers_are_asked_for_when_none_is_named_like_seats(tmp_path):
    document = drawing(lambda space, *at: outline(space, *at, layer="Möbel"))
    outline(document.modelspace(), 0, 0, layer="SEAT NUMBERS")
    with pytest.raises(NeedsChoice, match=r'"Möbel" \(24\).*--layer'):
        read_drawing(tmp_path, document)
    with pytest.raises(NeedsChoice, match='named "Sofa"'):
        read_drawing(tmp_path, document, layers=["Sofa"])
    imported = read_drawing(tmp_path, document, layers=["MÖBEL"], backdrop=False)
    assert_at(imported, XYZ)
    assert imported.project.backdrop is None


def test_a_chosen_layer_that_lies_inside_a_block(tmp_path):
    document = drawing()
    plan = document.blocks.new("Plan")
    for at in XYZ:
        inserted(plan, *at, layer="F-01")
    document.modelspace().add_blockref("Plan", (0, 0))
    assert_at(read_drawing(tmp_path, document, layers=["F-01"]), XYZ)


def test_a_frozen_layer_is_left_out_and_reported(tmp_path):
    document = drawing(outline)
    document.layers.add("Seats old").freeze()
    outline(document.modelspace(), 5, 5, layer="Seats old")
    imported = read_drawing(tmp_path, document)
    assert_at(imported, XYZ)
    assert "Seats old" in notes(imported)


@pytest.mark.parametrize(("code", "metres"), [(1, 0.0254), (2, 0.3048), (5, 0.01), (14, 0.1)])
def test_declared_units(tmp_path, code, metres):
    def style(space, *at):
        space.add_circle(np.divide(at, metres), 0.2 / metres, ON_SEATS)

    assert_at(read_drawing(tmp_path, drawing(style, code)), XYZ)
    for wrong in (0, 4) if code != 1 else (0, 6):
        with pytest.raises(NeedsChoice, match="--units"):
            read_drawing(tmp_path, drawing(style, wrong))


def test_a_model_with_y_up(tmp_path):
    document = drawing(
        lambda space, x, y, z: box(x, y, z).rotate_x(-math.pi / 2).render_mesh(space, ON_SEATS)
    )
    assert_at(read_drawing(tmp_path, document, height_axis="y", y_direction="down"), XYZ)
    with pytest.raises(NeedsChoice, match="--height-axis"):
        read_drawing(tmp_path, document)


def test_binary_and_resaved_drawings(tmp_path):
    drawing(outline).saveas(tmp_path / "binary.dxf", fmt="bin")
    assert_at(import_layout(tmp_path / "binary.dxf"), XYZ)
    text = (FIXTURES / "drawing.dxf").read_text()
    expected = positions(import_layout(FIXTURES / "drawing.dxf"))
    for content in (text.encode("utf-8-sig"), text.encode("utf-16"), text.replace("\n", " \r\n")):
        assert_at(read(tmp_path, content, "hall.dxf"), expected)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("\nEOF", "\nE", "cut short"),
        ("\n325.0\n", "\n325,5\n", r"Line \d+: expected a number"),
        ("\n325.0\n", "\nnan\n", r"Line \d+: expected a number"),
        ("\n325.0\n", "\n1e20\n", "not a finite, sensible"),
        ("\n325.0\n", "\n", r"Line \d+"),
    ],
)
def test_damage_is_refused(tmp_path, old, new, cause):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, (FIXTURES / "drawing.dxf").read_text().replace(old, new), "hall.dxf")


def test_blocks_that_multiply_without_end_are_refused(tmp_path):
    document = drawing()
    inserted(document.modelspace(), 0, 0, 0).grid(size=(30_000, 30_000), spacing=(1, 1))
    with pytest.raises(InputError, match="more than the limit"):
        read_drawing(tmp_path, document)
    document = drawing(outline)
    document.blocks.new("Loop").add_blockref("Loop", (1, 0))
    document.modelspace().add_blockref("Loop", (0, 0))
    with pytest.raises(InputError, match="holds itself"):
        read_drawing(tmp_path, document)


@pytest.mark.parametrize(
    "kind", ["lwpolyline", "polyline2d", "arc", "solid", "spline", "ellipse", "hatch"]
)
@pytest.mark.parametrize("extrusion", [(0, 0, 1), (0, 0, -1), (1, 2, 5)])
def test_inserted_entities_lie_where_ezdxf_puts_them(kind, extrusion):
    document = drawing()
    block = document.blocks.new("B", base_point=(1, 2, 0.5))
    corners, own = [(0, 0, 0.4), (3, 0, -1.5), (4, 2, 0), (1, 5, 0.2)], {"extrusion": extrusion}
    entity = {
        "lwpolyline": lambda: block.add_lwpolyline(
            corners, "xyb", close=True, dxfattribs=own | {"elevation": 2}
        ),
        "polyline2d": lambda: block.add_polyline2d(
            corners, "xyb", dxfattribs=own | {"elevation": (0, 0, 2)}
        ),
        "arc": lambda: block.add_arc((1, 2, 3), 2, 300, 40, dxfattribs=own),
        "solid": lambda: block.add_solid([(0, 0), (2, 0), (0, 1), (3, 2)], dxfattribs=own),
        "spline": lambda: block.add_spline(corners),
        "ellipse": lambda: block.add_ellipse(
            (1, 2), (2, 0, -0.4 * (extrusion[0] == 1)), 0.5, 5, 2, dxfattribs=own
        ),
        "hatch": lambda: block.add_hatch(dxfattribs=own | {"elevation": (0, 0, 2)}),
    }[kind]()
    if kind == "hatch":
        entity.paths.add_polyline_path(corners)
        entity.set_seed_points([(50, 50)])
    placing = {"rotation": 25, "xscale": -2, "yscale": 2, "zscale": 2, "extrusion": (0.3, 0, -1)}
    insert = document.modelspace().add_blockref("B", (7, 8, 9), placing).grid((2, 3), (30, 20))
    document.write(text := io.StringIO())
    found = parse_dxf(text.getvalue().encode(), Findings()).shapes.points
    outline = make_path(entity)
    paths = [outline.transform(copy.matrix44()) for copy in insert.multi_insert()]
    expected = [vertex.xyz for path in paths for vertex in path.flattening(0.01, 16)]
    lines = shapely.multilinestrings([[v.xyz for v in path.flattening(0.001)] for path in paths])
    assert shapely.distance(shapely.points(found), lines).max() < 0.01
    for extreme in (np.min, np.max):
        np.testing.assert_allclose(extreme(found, axis=0), extreme(expected, axis=0), atol=0.06)


@pytest.mark.parametrize(
    "way", ["frozen insert", "frozen inside", "other case", "invisible", "paper"]
)
def test_what_is_not_shown_is_no_seat(tmp_path, way):
    document = drawing(outline)
    document.layers.add("Seats B").freeze()
    document.layers.add("Option").freeze()
    block, space = document.blocks.new("Extra"), document.modelspace()
    layer = "SEATS b" if way in ("other case", "frozen inside") else "SEATS"
    target = {"other case": space, "paper": document.paperspace()}.get(way, block)
    for x, y, _ in XYZ:
        target.add_circle((x + 9, y), 0.2, {"layer": layer, "invisible": int(way == "invisible")})
    if target is block:
        space.add_blockref(
            "Extra", (0, 0), {"layer": "Option" if way == "frozen insert" else "SEATS"}
        )
    assert_at(read_drawing(tmp_path, document), XYZ)


def test_the_stage_is_named_by_mirrored_text_inside_a_block(tmp_path):
    document = drawing(outline)
    mirrored_text = {"insert": (-2, 1), "extrusion": (0, 0, -1)}
    plan = document.blocks.new("Plan")
    plan.add_text("%%uSTAGE", dxfattribs=mirrored_text)
    outline(plan, 0, 5, size=12, layer="Room")
    document.modelspace().add_blockref("Plan", (0.5, 0))
    assert read_drawing(tmp_path, document).project.venue.stage_m == (2.5, 1, 0)


def test_an_external_reference_is_named(tmp_path):
    document = drawing(outline)
    document.add_xref_def("balcony.dwg", "Balcony")
    document.modelspace().add_blockref("Balcony", (9, 9), ON_SEATS)
    imported = read_drawing(tmp_path, document)
    assert_at(imported, XYZ)
    assert '"balcony.dwg"' in notes(imported)


@pytest.mark.parametrize("form", ["asc", "bin"])
@pytest.mark.parametrize("code_page", ["cp1251", "cp1252"])
def test_names_in_code_pages_and_escapes(tmp_path, form, code_page):
    document = ezdxf.new("R2000", units=6)
    document.encoding = code_page
    for at in XYZ:
        outline(document.modelspace(), *at, layer="Seats Партер")
    document.saveas(tmp_path / "hall.dxf", fmt=form)
    assert import_layout(tmp_path / "hall.dxf").project.venue.seats.section[0] == "Seats Партер"


@pytest.mark.parametrize("style", [outline, lines, inserted])
def test_a_sample_takes_all_like_it(tmp_path, style):
    document = drawing(style)
    outline(document.modelspace(), 0, 5, size=12)
    document.modelspace().add_circle((5, 5), 0.22, ON_SEATS)
    for entity in document.modelspace():
        entity.dxf.layer = "0"
    with pytest.raises(NeedsChoice, match="24 shapes of --like=") as asked:
        read_drawing(tmp_path, document)
    for like in (asked.value.proposal["like"], ["-1.3,4.2"], [document.modelspace()[0].dxf.handle]):
        assert_at(read_drawing(tmp_path, document, like=like), XYZ)
