"""A drawing's layers as walls and pillars."""

from dataclasses import replace

import numpy as np
import pytest
import shapely

from tests.files.helpers import notes
from tests.files.test_dxf import box, drawing, outline, read_drawing, square
from venueplanner import coverage
from venueplanner.files.layouts.options import ImportOptions
from venueplanner.files.layouts.proposal import propose
from venueplanner.venue.edits import added
from venueplanner.venue.model import AccessPoint

WALLS = {"layer": "A-WALL"}


def loose(space, size):
    corners = square(0, 5, size)
    for start, end in zip(corners, corners[1:] + corners[:1], strict=True):
        space.add_line(start, end, WALLS)


def in_a_block(space):
    block = space.doc.blocks.new("Architecture")
    outline(block, 0, 5, size=10, layer="A-WALL")
    outline(block, 3, 3, size=1, layer="A-FURN")
    space.add_blockref("Architecture", (0, 0), {"layer": "XREF"})


def hatched(space):
    hatch = space.add_hatch(dxfattribs=WALLS)
    for size in (10, 10.6):
        hatch.paths.add_polyline_path(square(0, 5, size))


ROOMS = {
    "an outline": lambda space: outline(space, 0, 5, size=10, layer="A-WALL"),
    "loose lines": lambda space: loose(space, 10),
    "two faces": lambda space: (loose(space, 10), loose(space, 10.6)),
    "a hatch": hatched,
    "a circle": lambda space: space.add_circle((0, 5), 5.02, WALLS),
    "in a block": in_a_block,
}


@pytest.mark.parametrize("style", ROOMS)
def test_a_room_is_sealed_and_hollow(tmp_path, style):
    document = drawing(outline)
    ROOMS[style](document.modelspace())
    venue = read_drawing(tmp_path, document, wall_layers=["a-wall"], wall_height_m=6).project.venue
    assert {(wall.kind, wall.bottom_m, wall.top_m, wall.material) for wall in venue.obstacles} == {
        ("wall", 0, 6, "concrete")
    }
    solid = shapely.union_all([shapely.Polygon(wall.outline_m) for wall in venue.obstacles])
    assert len(solid.interiors) == 1 and len(venue.obstacles) <= 4
    assert solid.distance(shapely.Point(0, 5)) == pytest.approx(4.98, abs=0.03)


def test_walls_block_and_a_doorway_does_not(tmp_path):
    document = drawing(outline)
    for start, end in ((-9, -3), (3, 9)):
        document.modelspace().add_line((start, 2), (end, 2), WALLS)
    venue = read_drawing(tmp_path, document, wall_layers=["A-WALL"]).project.venue
    venue = added(venue, AccessPoint("Behind", -9, 0.5, 3), AccessPoint("In the door", 0, 0, 3))[0]
    behind, in_the_door = coverage(venue).p_los.T
    assert behind.max() == 0 and in_the_door.max() > 0.9
    np.testing.assert_allclose(in_the_door, coverage(replace(venue, obstacles=())).p_los[:, 1])


def test_pillars_heights_and_materials(tmp_path):
    document = drawing(outline)
    space = document.modelspace()
    space.add_circle((-4, 5), 0.5, {"layer": "S-COLS"})
    outline(space, 4, 5, size=1.2, layer="S-COLS")
    box(0, 9, 1, size=8, depth=0.1, height=2.5).render_3dfaces(space, {"layer": "A-GLAZ"})
    outline(space, 0, 0, layer="A-WALL-DIMS")
    imported = read_drawing(tmp_path, document)
    assert not imported.project.venue.obstacles
    assert '"A-GLAZ", "S-COLS" may hold walls' in notes(imported)
    layers = propose(tmp_path / "hall.dxf", ImportOptions()).findings.chosen["proposed_walls"]
    obstacles = read_drawing(tmp_path, document, wall_layers=layers).project.venue.obstacles
    assert [(each.kind, each.material) for each in obstacles] == [
        *[("pillar", "concrete")] * 2,
        ("wall", "glass"),
    ]
    assert (obstacles[2].bottom_m, obstacles[2].top_m) == (1, 3.5) and obstacles[0].top_m > 3
    areas = sorted(shapely.Polygon(each.outline_m).area for each in obstacles[:2])
    assert areas == pytest.approx([np.pi * 0.52**2, 1.24**2], rel=0.05)
    chosen = read_drawing(tmp_path, document, wall_layers=layers, wall_material="wood")
    assert {each.material for each in chosen.project.venue.obstacles} == {"wood"}


def test_a_pillar_on_a_seat_is_doubted(tmp_path):
    document = drawing(outline)
    outline(document.modelspace(), -1.35, 4.1, layer="Pillars")
    assert "1 seat is inside" in notes(read_drawing(tmp_path, document, wall_layers=["Pillars"]))
