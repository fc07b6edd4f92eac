"""Joining loose lines into outlines, and loose faces into boxes."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from venueplanner.core.values import Ints
from venueplanner.files.layouts.dxf.shapes import FACE, STROKE, WHOLE, Shape, merged

_TOLERANCE = 1e-3  # of a typical part's size
_GAP = 0.2  # of a typical stroke's length


def joined(shapes: list[Shape]) -> list[Shape]:
    """The shapes in their order, with each run of touching strokes or faces as one."""
    parts = [index for index, shape in enumerate(shapes) if shape.form in (STROKE, FACE)]
    result = {
        index: shape for index, shape in enumerate(shapes) if shape.form not in (STROKE, FACE)
    }
    if parts:
        corners = _corners([shapes[index] for index in parts])
        for group in _touching(corners):
            for run in _closed_runs(group, corners):
                result[parts[run[0]]] = merged([shapes[parts[member]] for member in run])
    return [result[index] for index in sorted(result)]


def by_nearness(shapes: list[Shape]) -> list[Shape]:
    """With the strokes that nearly touch as one, as in a chair drawn with gaps."""
    strokes, lines, rest = _strokes(shapes)
    if not strokes:
        return shapes
    gap = _GAP * np.median(shapely.length(lines))
    first, second = shapely.STRtree(lines).query(lines, "dwithin", gap)
    return rest + [
        merged([strokes[i] for i in group]) for group in _groups(first, second, len(lines))
    ]


def by_crossing(shapes: list[Shape]) -> list[Shape]:
    """With an outline for each cell that the strokes enclose, as in a row drawn as a ladder."""
    strokes, lines, rest = _strokes(shapes)
    if not strokes:
        return shapes
    grid = _TOLERANCE * np.median(shapely.length(lines))
    cells = shapely.get_parts(shapely.polygonize([shapely.union_all(lines, grid_size=grid / 100)]))
    for cell, nearest in zip(
        *shapely.STRtree(lines).query_nearest(cells, all_matches=False), strict=True
    ):
        ring, stroke = shapely.get_coordinates(cells[cell].exterior), strokes[nearest]
        points = np.column_stack([ring, np.full(len(ring), stroke.points[0, 2])])
        rest.append(replace(stroke, points=points, edges=stroke.edges[:0], form=WHOLE))
    return rest


def _strokes(shapes: list[Shape]) -> tuple[list[Shape], np.ndarray, list[Shape]]:
    """The strokes, their lines in plan, and the other shapes."""
    strokes = [shape for shape in shapes if shape.form == STROKE]
    lines = np.array([shapely.LineString(stroke.points[:, :2]) for stroke in strokes])
    return strokes, lines, [shape for shape in shapes if shape.form != STROKE]


def _corners(parts: list[Shape]) -> list[list[int]]:
    """A stroke's two ends or a face's ring, as numbers that equal points share."""
    rings = [part.points if part.form == FACE else part.points[[0, -1]] for part in parts]
    step = np.median([np.ptp(part.points, axis=0).max() for part in parts[:2000]]) * _TOLERANCE
    # The odd offset keeps round coordinates away from the edges of the cells.
    cells = np.floor(np.vstack(rings) / (step or 1.0) + 0.37113)
    numbers: Ints = np.unique(cells, axis=0, return_inverse=True)[1].ravel()
    return [ring.tolist() for ring in np.split(numbers, np.cumsum(list(map(len, rings)))[:-1])]


def _touching(corners: list[list[int]]) -> list[list[int]]:
    part = np.repeat(np.arange(len(corners)), list(map(len, corners)))
    corner = np.concatenate(corners) + len(corners)
    return _groups(part, corner, len(corners))


def _groups(first: Ints, second: Ints, count: int) -> list[list[int]]:
    """Nodes 0 to `count`, grouped by the links between them and through any later nodes."""
    size = max(count, second.max(initial=0) + 1)
    links = coo_array((np.ones(len(first)), (first, second)), shape=(size, size))
    groups: dict[int, list[int]] = {}
    for member, label in enumerate(connected_components(links, directed=False)[1][:count]):
        groups.setdefault(label, []).append(member)
    return list(groups.values())


def _closed_runs(group: list[int], corners: list[list[int]]) -> Iterator[list[int]]:
    """Cut wherever an outline or a box closes, so that seats that touch stay apart."""
    run: list[int] = []
    border: set[object] = set()
    for member in group:
        ring = corners[member]
        run.append(member)
        if len(ring) == 2:
            border ^= {ring[0]} ^ {ring[1]}
        else:
            border ^= {frozenset(edge) for edge in pairwise(ring) if edge[0] != edge[1]}
        if not border:
            yield run
            run = []
    if run:
        yield run
