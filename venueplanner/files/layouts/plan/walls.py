"""Turning the lines of a drawing's layers into walls and pillars."""

from collections.abc import Iterator

import numpy as np
import shapely

from venueplanner.core.errors import InputError
from venueplanner.core.phrases import counted, listed
from venueplanner.core.values import Floats
from venueplanner.files.import_log import Findings, quoted
from venueplanner.files.layouts.layout import Layout
from venueplanner.files.layouts.options import ImportOptions
from venueplanner.files.layouts.plan.frame import Frame
from venueplanner.files.layouts.vocabulary import material_named
from venueplanner.venue.limits import MAX_CORNERS, MAX_OBSTACLES
from venueplanner.venue.model import Obstacle, Venue
from venueplanner.venue.outlines import as_outline
from venueplanner.venue.rooms import usual_height_m

MAX_WALL_LINES = 50_000
_THICKEST_M = 0.6  # two lines this near are the faces of one wall
_SKIN_M = 0.02  # a single line becomes a wall of twice this
_PILLAR_M = 2.5  # the longest side of one
_LOWEST_M = 0.8  # lines that span less in z are a flat drawing


def walls_of(
    layout: Layout, frame: Frame, venue: Venue, options: ImportOptions, findings: Findings
) -> tuple[Obstacle, ...]:
    obstacles: list[Obstacle] = []
    floor_m = min(venue.seats.lowest_floor_m, venue.stage_m[2])
    said = []
    for layer, lines in layout.walls.items():
        lines_m = frame.points_m(lines.reshape(-1, 3)).reshape(-1, 2, 3)
        low_m, high_m = lines_m[..., 2].min(), lines_m[..., 2].max()
        if options.wall_height_m:
            low_m, high_m = floor_m, floor_m + options.wall_height_m
        elif high_m - low_m < _LOWEST_M:
            low_m, high_m = floor_m, usual_height_m(venue)
        material = options.wall_material or material_named(layer)
        before = len(obstacles)
        for number, solid in enumerate(_solids(lines_m[..., :2], venue.seats.xy_m, layer), 1):
            outline_m = as_outline(shapely.get_coordinates(solid.exterior)[:-1].round(4))
            kind = "pillar" if _is_pillar(solid) else "wall"
            name = f"{layer[:60]} {number}"
            obstacles.append(Obstacle(name, outline_m, low_m, high_m, kind, material=material))
        said.append(
            f"{counted(len(obstacles) - before, 'obstacle')} of {material} from {quoted(layer)}, "
            f"{high_m - low_m:.3g} m high"
        )
        findings.choose(wall_height_m=round(high_m - low_m, 2))
    if len(obstacles) > MAX_OBSTACLES:
        raise InputError(
            f"The layers chosen as walls make {len(obstacles):,} obstacles, which is more than the "
            f"limit of {MAX_OBSTACLES:,}. Choose fewer."
        )
    findings.note(
        f"Made {listed(said, 12)}. There is no ceiling.", "--wall-height and --wall-material"
    )
    return tuple(obstacles)


def _solids(lines_m: Floats, seats_m: Floats, layer: str) -> Iterator[shapely.Polygon]:
    """Polygons without holes that cover the lines, which are shaped (lines, 2 ends, x and y).

    Growing the lines and shrinking them again fills the space between a wall's two faces, and
    swallows its hatching. What is still enclosed is a room, unless it is small and has no seat.
    """
    if len(lines_m) > MAX_WALL_LINES:
        raise InputError(
            f"The layer {quoted(layer)} has {len(lines_m):,} lines, which is more than the limit "
            f"of {MAX_WALL_LINES:,} for walls."
        )
    lines_m = lines_m[np.ptp(lines_m, axis=1).any(axis=1)].round(3)
    lines = shapely.get_parts(
        shapely.line_merge(shapely.multilinestrings(shapely.linestrings(lines_m)))
    )
    square = {"cap_style": "square", "join_style": "mitre"}
    grown = shapely.union_all(shapely.buffer(lines, _THICKEST_M / 2 + _SKIN_M, **square))
    closed = shapely.buffer(grown, -_THICKEST_M / 2, **square)
    whole = shapely.union_all([closed, *shapely.buffer(lines, _SKIN_M / 2, **square)])
    for part in shapely.get_parts(whole):
        holes = [shapely.Polygon(ring) for ring in part.interiors]
        rooms = [
            hole.exterior
            for hole in holes
            if not _is_pillar(hole) or shapely.contains_xy(hole, *seats_m.T).any()
        ]
        yield from _without_holes(shapely.Polygon(part.exterior, rooms).simplify(_SKIN_M / 2))


def _without_holes(solid: shapely.Polygon) -> Iterator[shapely.Polygon]:
    """An obstacle has one outline, so the walls round a room are cut in two."""
    if not solid.interiors and len(solid.exterior.coords) <= MAX_CORNERS:
        yield solid
        return
    left, bottom, right, top = solid.buffer(1).bounds
    inner = (
        shapely.Polygon(solid.interiors[len(solid.interiors) // 2]) if solid.interiors else solid
    )
    x_m, y_m = (
        inner.representative_point().coords[0]
        if solid.interiors
        else solid.envelope.centroid.coords[0]
    )
    wide = right - left > top - bottom
    first = shapely.box(left, bottom, x_m if wide else right, top if wide else y_m)
    for part in shapely.get_parts([solid & first, solid - first]):
        if part.area > 1e-4:
            yield from _without_holes(part)


def _is_pillar(solid: shapely.Polygon) -> bool:
    left, bottom, right, top = solid.bounds
    longest_m = max(right - left, top - bottom)
    return longest_m <= _PILLAR_M and solid.area > 0.25 * longest_m**2
