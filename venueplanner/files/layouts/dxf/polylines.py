"""Polylines, polyface meshes and the boundaries of hatches as shapes."""

import numpy as np

from venueplanner.core.values import Bools, Floats, Ints
from venueplanner.files.layouts.drawings.shapes import FACE, STROKE, WHOLE, Shapes, runs
from venueplanner.files.layouts.drawings.symbols import MAX_POINTS
from venueplanner.files.layouts.dxf.axes import in_world
from venueplanner.files.layouts.dxf.tags import Tags
from venueplanner.venue.limits import check_count

_STEP_RAD = np.pi / 12  # an arc is cut into an even number of pieces, which turn at most this
# The bits of a POLYLINE's flags, and of a VERTEX's.
_CLOSED, _IN_3D, _GRID_MESH, _POLYFACE = 1, 8, 16, 64
_SPLINE_FRAME, _MESH_CORNER = 16, 64


def light_polylines(tags: Tags, entities: Ints, code: int = 10) -> Shapes:
    """Each vertex is a tag with the code, followed by its y and perhaps by its bulge."""
    xs, bulges = tags.every(entities, code), tags.every(entities, 42)
    owner, bulge = tags.owner(xs), np.zeros(len(xs) + 1)
    if code == 10:
        bulge[np.searchsorted(xs, bulges) - 1] = tags.values[bulges]
    points = np.column_stack([tags.values[xs], tags.values[xs + 1], tags.number(owner, 38)])
    closed = tags.flag(owner, _CLOSED) if code == 10 else tags.number(owner, 71) // 2 % 2 == 1
    return in_world(tags, _polylines(points, bulge[:-1], owner, closed))


def has_only_polylines(tags: Tags, hatches: Ints) -> Bools:
    """A hatch's other boundaries are chains of edges, which are left to ezdxf."""
    boundaries = tags.every(hatches, 92)
    return ~np.isin(hatches, tags.owner(boundaries[tags.values[boundaries] // 2 % 2 == 0]))


def hatch_boundaries(tags: Tags, entities: Ints) -> Shapes:
    """A boundary's vertices follow the tag that counts them."""
    counters, every_x = tags.every(entities, 93), tags.every(entities, 10)
    firsts = np.searchsorted(every_x, counters)
    counts = tags.values[counters].clip(0, np.diff(firsts, append=len(every_x))).astype(np.int64)
    xs, boundary = every_x[runs(firsts, counts)], np.repeat(np.arange(len(counts)), counts)
    points = np.column_stack(
        [tags.values[xs], tags.values[xs + 1], tags.number(tags.owner(xs), 30)]
    )
    bulge = np.where(
        tags.codes.take(xs + 2, mode="clip") == 42, tags.values.take(xs + 2, mode="clip"), 0
    )
    shapes = _polylines(points, bulge, boundary, np.ones(len(xs), bool))
    return in_world(tags, shapes.named(source=tags.owner(counters)[shapes.source]))


def multilines(tags: Tags, entities: Ints) -> Shapes:
    """The line along which the parallel ones are drawn."""
    return light_polylines(tags, entities, 11)


def heavy_polylines(tags: Tags, entities: Ints) -> Shapes:
    """Each is followed by its vertices, which are entities too."""
    others = entities[0] + np.flatnonzero(
        tags.kinds[entities[0] : entities[-1] + 100_000] != "VERTEX"
    )
    counts = (
        np.append(others, len(tags.kinds))[np.searchsorted(others, entities, "right")]
        - entities
        - 1
    )
    vertices, owner = runs(entities + 1, counts), np.repeat(entities, counts)
    points, polyface = tags.point(vertices, 10), tags.flag(owner, _POLYFACE)
    flat = ~(polyface | tags.flag(owner, _IN_3D) | tags.flag(owner, _GRID_MESH))
    points[flat, 2] = np.where(tags.number(owner, 30), tags.number(owner, 30), points[:, 2])[flat]
    on_line = ~polyface & ~tags.flag(vertices, _SPLINE_FRAME)
    flats, spatial = (
        _polylines(
            points[kept],
            tags.number(vertices[kept], 42),
            owner[kept],
            tags.flag(owner[kept], _CLOSED),
        )
        for kept in (on_line & flat, on_line & ~flat)
    )
    is_face = polyface & ~tags.flag(vertices, _MESH_CORNER)
    faces, meshes = vertices[is_face], owner[is_face]
    # A face numbers its corners from 1, with a minus for a hidden edge and 0 for no corner.
    corners = np.abs(np.column_stack([tags.number(faces, code) for code in (71, 72, 73, 74, 71)]))
    corners = np.where(corners > 0, corners, corners[:, :1]).clip(
        1, (faces - meshes - 1).clip(1)[:, None]
    )
    rings = tags.point((meshes[:, None] + corners.astype(np.int64)).ravel(), 10)
    return Shapes.together(
        [in_world(tags, flats), spatial, Shapes.of(rings, np.full(len(faces), 5), FACE, meshes)]
    )


def _polylines(points: Floats, bulge: Floats, owner: Ints, closed: Bools) -> Shapes:
    """From the vertices of all of them, with each one's entity and whether that is closed.

    The side from a to b with the bulge β is an arc that turns through θ = 4·atan β. As complex
    numbers, the point a share t along it is a + (b − a)·(exp(iθt) − 1) / (exp(iθ) − 1).
    """
    entities, firsts, counts = np.unique(owner, return_index=True, return_counts=True)
    if not len(entities):
        return Shapes.of([], [])
    sizes = counts + closed[firsts]
    index = runs(firsts, sizes)
    lasts = np.cumsum(sizes) - 1
    index[lasts] = np.where(closed[firsts], firsts, index[lasts])
    points, turn_rad = points[index], 4 * np.arctan(bulge[index])
    turn_rad[lasts] = 0
    steps = np.where(
        np.abs(turn_rad) > 1e-6, 2 * np.ceil(np.abs(turn_rad) / _STEP_RAD / 1.999), 1
    ).astype(int)
    check_count(steps.sum(), MAX_POINTS, "points")
    side = np.repeat(np.arange(len(points)), steps)
    share, flattened = runs(0 * steps, steps) / steps[side], points[side]
    on_arc = np.flatnonzero(share)
    chord, turn = (
        (points[side[on_arc] + 1] - flattened[on_arc]) @ (1, 1j, 0),
        1j * turn_rad[side[on_arc]],
    )
    offset = chord * np.expm1(turn * share[on_arc]) / np.expm1(turn)
    flattened[on_arc, :2] += np.column_stack([offset.real, offset.imag])
    sizes = np.add.reduceat(steps, lasts + 1 - sizes)
    shapes = Shapes.of(
        flattened, sizes, np.where(closed[firsts] | (sizes > 3), WHOLE, STROKE), entities
    )
    return shapes.take(sizes > 1)
