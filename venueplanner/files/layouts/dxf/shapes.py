"""The entities of a drawing as plain points and edges."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from ezdxf import path as paths
from ezdxf.render import MeshBuilder

from venueplanner.core.values import Floats, Ints

# A stroke or a face is only a part of an outline or a box, and is joined to those that it touches.
WHOLE, STROKE, FACE, POINT = range(4)

_CURVES = ("ARC", "ELLIPSE", "SPLINE", "LWPOLYLINE", "POLYLINE", "SOLID", "TRACE", "HELIX")
_CIRCLE_RAD = np.linspace(0, 2 * math.pi, 25)
_NO_EDGES = np.empty((0, 2), dtype=np.int64)


@dataclass(frozen=True, eq=False)
class Shape:
    layer: str
    points: Floats  # (n, 3)
    edges: Ints  # (m, 2), into points
    form: int = WHOLE
    handle: str = ""
    block: str = ""  # the block that it is an insert of
    labels: Mapping[str, str] = field(default_factory=dict)  # by role

    def moved(self, matrix: Floats, **changes: Any) -> "Shape":
        """`matrix` is 4×4, for row vectors."""
        return replace(self, points=self.points @ matrix[:3, :3] + matrix[3, :3], **changes)


def merged(shapes: list[Shape], **changes: Any) -> Shape:
    starts = np.cumsum([0, *(len(shape.points) for shape in shapes)])
    edges = [shape.edges + start for shape, start in zip(shapes, starts, strict=False)]
    points = np.vstack([shape.points for shape in shapes])
    return replace(shapes[0], points=points, edges=np.vstack(edges), form=WHOLE, **changes)


def point_shape(layer: str, point: Any, handle: str = "") -> Shape:
    return Shape(layer, np.array([tuple(point)], dtype=float), _NO_EDGES, POINT, handle)


def shapes_of(entity: Any) -> Iterator[Shape]:
    """Nothing for text, dimensions, and solids in a closed format."""
    kind, dxf = entity.dxftype(), entity.dxf
    if kind == "POINT":
        yield point_shape(dxf.layer, dxf.location, dxf.handle)
    elif kind == "LINE":
        yield _chain(entity, [dxf.start, dxf.end], STROKE)
    elif kind == "CIRCLE":
        yield _chain(entity, entity.vertices(np.degrees(_CIRCLE_RAD)), WHOLE)
    elif kind == "3DFACE":
        yield _chain(entity, entity.wcs_vertices(close=True), FACE)
    elif kind == "MESH":
        yield from _mesh(entity, MeshBuilder.from_mesh(entity))
    elif kind == "POLYLINE" and (entity.is_poly_face_mesh or entity.is_polygon_mesh):
        yield from _mesh(entity, MeshBuilder.from_polyface(entity))
    elif kind == "HATCH":
        for boundary in paths.from_hatch(entity):
            yield from _flattened(entity, boundary)
    elif kind in _CURVES:
        yield from _flattened(entity, paths.make_path(entity))


def _flattened(entity: Any, path: paths.Path) -> Iterator[Shape]:
    corners = np.array([vertex.xyz for vertex in path.control_vertices()])
    if len(corners) > 1:
        size = np.ptp(corners, axis=0).max()
        curved = path.has_curves and 1e-9 * np.abs(corners).max() < size < 1e12
        points = list(path.flattening(size / 200) if curved else corners)
        outline = path.is_closed or (entity.dxftype().endswith("POLYLINE") and len(points) > 3)
        yield _chain(entity, points, WHOLE if outline else STROKE)


def _mesh(entity: Any, mesh: MeshBuilder) -> Iterator[Shape]:
    """Face by face, since one mesh may hold a whole row."""
    for face in mesh.faces_as_vertices():
        if face:
            yield _chain(entity, [*face, face[0]], FACE)


def _chain(entity: Any, vertices: Any, form: int) -> Shape:
    points = np.array([tuple(vertex) for vertex in vertices], dtype=float)
    edges = np.arange(len(points) - 1)[:, None] + np.arange(2)
    return Shape(entity.dxf.layer, points, edges, form, entity.dxf.handle or "")
