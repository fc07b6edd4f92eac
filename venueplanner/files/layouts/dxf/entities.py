"""The common entities of a drawing as shapes, all of one kind at a time."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from venueplanner.core.values import Bools, Floats, Ints
from venueplanner.files.layouts.drawings.shapes import FACE, POINT, STROKE, WHOLE, Shapes, runs
from venueplanner.files.layouts.drawings.symbols import MAX_POINTS
from venueplanner.files.layouts.dxf.tags import Tags
from venueplanner.venue.limits import check_count

_RARE = ("ELLIPSE", "SPLINE", "HATCH", "MPOLYGON", "MESH", "HELIX")
_STEP_RAD = np.pi / 12
# The bits of a POLYLINE's flags, and of a VERTEX's.
_CLOSED, _IN_3D, _GRID_MESH, _POLYFACE = 1, 8, 16, 64
_SPLINE_FRAME, _MESH_CORNER = 16, 64


def shapes_of(tags: Tags, entities: Ints) -> Shapes:
    """In file order. Nothing comes of text, dimensions, and solids in a closed format."""
    kinds = tags.kinds[entities]
    parts = [_READERS[kind](tags, entities[kinds == kind]) for kind in set(kinds) & set(_READERS)]
    if len(rare := entities[np.isin(kinds, _RARE)]):
        from venueplanner.files.layouts.dxf.rare_entities import rare_shapes

        parts.append(rare_shapes(tags, rare))
    return Shapes.together(parts).in_file_order()


def object_axes(tags: Tags, entities: Ints) -> Floats:
    """The x, y and z axes of each entity's own coordinates, as rows: shaped (entities, 3, 3).

    z is its extrusion N. By the format's arbitrary axis rule, x is Y × N where N is within 1/64 of
    the world's Z, and otherwise Z × N.
    """
    z = tags.point(entities, 210, (0, 0, 1))
    z[~z.any(axis=1)] = (0, 0, 1)
    z /= np.linalg.norm(z, axis=1, keepdims=True)
    x = np.cross(
        np.where((np.abs(z[:, :2]) < 1 / 64).all(axis=1, keepdims=True), (0, 1, 0), (0, 0, 1)), z
    )
    x /= np.linalg.norm(x, axis=1, keepdims=True)
    return np.stack([x, np.cross(z, x), z], axis=1)


def in_world(tags: Tags, shapes: Shapes) -> Shapes:
    """From each entity's own coordinates, in which a mirrored one has x reversed."""
    if not tags.has(shapes.source, 230).any():
        return shapes
    axes, owner = object_axes(tags, shapes.source), shapes.owner
    x, y, z = (shapes.points[:, n, None] * axes[owner, n] for n in range(3))
    return replace(shapes, points=x + y + z)


def _corners(codes: tuple[int, ...], form: int) -> Callable[[Tags, Ints], Shapes]:
    def read(tags: Tags, entities: Ints) -> Shapes:
        points = np.stack([tags.point(entities, code) for code in codes], axis=1)
        if 13 in codes:  # a triangle may leave its fourth corner out
            three = ~tags.has(entities, 13)
            points[three, codes.index(13)] = points[three, codes.index(12)]
        return Shapes.of(points, np.full(len(entities), len(codes)), form, entities)

    return read


def _solids(tags: Tags, entities: Ints) -> Shapes:
    return in_world(tags, _corners((10, 11, 13, 12, 10), WHOLE)(tags, entities))


def _circles(tags: Tags, entities: Ints) -> Shapes:
    turn = np.exp(1j * _STEP_RAD * (np.arange(25) % 24))
    return _about_centres(tags, entities, np.tile(turn, (len(entities), 1)), WHOLE)


def _arcs(tags: Tags, entities: Ints) -> Shapes:
    first, last = (np.radians(tags.number(entities, code)) for code in (50, 51))
    sweep = 2 * np.pi - (first - last) % (2 * np.pi)
    turn = np.exp(1j * (first[:, None] + sweep[:, None] * np.linspace(0, 1, 17)))
    return _about_centres(tags, entities, turn, STROKE)


def _about_centres(tags: Tags, entities: Ints, turn: np.ndarray, form: int) -> Shapes:
    check_count(turn.size, MAX_POINTS, "points")
    offsets = np.stack([turn.real, turn.imag, 0 * turn.real], axis=2)
    points = tags.point(entities, 10)[:, None] + tags.number(entities, 40)[:, None, None] * offsets
    return in_world(tags, Shapes.of(points, np.full(len(entities), turn.shape[1]), form, entities))


def _light_polylines(tags: Tags, entities: Ints, code: int = 10) -> Shapes:
    """Each vertex is a tag with the code, followed by its y and perhaps by its bulge."""
    own = runs(tags.starts[entities], np.diff(tags.starts)[entities])
    xs, bulges = own[tags.codes[own] == code], own[tags.codes[own] == 42]
    owner, bulge = tags.owner(xs), np.zeros(len(xs) + 1)
    if code == 10:
        bulge[np.searchsorted(xs, bulges) - 1] = tags.values[bulges]
    points = np.column_stack([tags.values[xs], tags.values[xs + 1], tags.number(owner, 38)])
    closed = tags.flag(owner, _CLOSED) if code == 10 else tags.number(owner, 71) // 2 % 2 == 1
    return in_world(tags, _polylines(points, bulge[:-1], owner, closed))


def _multilines(tags: Tags, entities: Ints) -> Shapes:
    """The line along which the parallel ones are drawn."""
    return _light_polylines(tags, entities, 11)


def _heavy_polylines(tags: Tags, entities: Ints) -> Shapes:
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


_READERS: dict[str, Callable[[Tags, Ints], Shapes]] = {
    "POINT": _corners((10,), POINT),
    "LINE": _corners((10, 11), STROKE),
    "3DFACE": _corners((10, 11, 12, 13, 10), FACE),
    "SOLID": _solids,
    "TRACE": _solids,
    "CIRCLE": _circles,
    "ARC": _arcs,
    "LWPOLYLINE": _light_polylines,
    "MLINE": _multilines,
    "POLYLINE": _heavy_polylines,
}
