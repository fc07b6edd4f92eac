"""The common entities of a drawing as shapes, all of one kind at a time."""

from collections.abc import Callable

import numpy as np

from venueplanner.core.values import Ints
from venueplanner.files.layouts.drawings.shapes import FACE, POINT, STROKE, WHOLE, Shapes
from venueplanner.files.layouts.drawings.symbols import MAX_POINTS
from venueplanner.files.layouts.dxf.axes import in_world, object_axes
from venueplanner.files.layouts.dxf.polylines import (
    has_only_polylines,
    hatch_boundaries,
    heavy_polylines,
    light_polylines,
    multilines,
)
from venueplanner.files.layouts.dxf.tags import Tags
from venueplanner.venue.limits import check_count

_RARE = ("SPLINE", "MPOLYGON", "MESH", "HELIX")
_STEP_RAD = np.pi / 12


def shapes_of(tags: Tags, entities: Ints) -> Shapes:
    """In file order. Nothing comes of text, dimensions, and solids in a closed format."""
    kinds = tags.kinds[entities]
    parts = [_READERS[kind](tags, entities[kinds == kind]) for kind in set(kinds) & set(_READERS)]
    hatches = entities[kinds == "HATCH"]
    of_polylines = has_only_polylines(tags, hatches)
    if of_polylines.any():
        parts.append(hatch_boundaries(tags, hatches[of_polylines]))
    if len(rare := np.append(entities[np.isin(kinds, _RARE)], hatches[~of_polylines])):
        from venueplanner.files.layouts.dxf.rare_entities import rare_shapes

        parts.append(rare_shapes(tags, rare))
    return Shapes.together(parts).in_file_order()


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


def _ellipses(tags: Tags, entities: Ints) -> Shapes:
    """The point at t is centre + a·cos t + ratio·(N × a)·sin t, for the major half-axis a."""
    check_count(25 * len(entities), MAX_POINTS, "points")
    first, last = tags.number(entities, 41), tags.number(entities, 42, 2 * np.pi)
    sweep = 2 * np.pi - (first - last + 1e-9) % (2 * np.pi) + 1e-9
    turn = np.exp(1j * (first[:, None] + sweep[:, None] * np.linspace(0, 1, 25)))[..., None]
    major = tags.point(entities, 11)
    minor = (
        np.cross(object_axes(tags, entities)[:, 2], major) * tags.number(entities, 40, 1)[:, None]
    )
    points = (
        tags.point(entities, 10)[:, None] + turn.real * major[:, None] + turn.imag * minor[:, None]
    )
    return Shapes.of(
        points, np.full(len(entities), 25), np.where(sweep > 6.28, WHOLE, STROKE), entities
    )


def _about_centres(tags: Tags, entities: Ints, turn: np.ndarray, form: int) -> Shapes:
    check_count(turn.size, MAX_POINTS, "points")
    offsets = np.stack([turn.real, turn.imag, 0 * turn.real], axis=2)
    points = tags.point(entities, 10)[:, None] + tags.number(entities, 40)[:, None, None] * offsets
    return in_world(tags, Shapes.of(points, np.full(len(entities), turn.shape[1]), form, entities))


_READERS: dict[str, Callable[[Tags, Ints], Shapes]] = {
    "POINT": _corners((10,), POINT),
    "LINE": _corners((10, 11), STROKE),
    "3DFACE": _corners((10, 11, 12, 13, 10), FACE),
    "SOLID": _solids,
    "TRACE": _solids,
    "CIRCLE": _circles,
    "ARC": _arcs,
    "ELLIPSE": _ellipses,
    "LWPOLYLINE": light_polylines,
    "MLINE": multilines,
    "POLYLINE": heavy_polylines,
}
