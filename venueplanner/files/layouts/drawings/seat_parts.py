"""Joining loose lines into outlines, and loose faces into boxes."""

from dataclasses import replace

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from venueplanner.core.values import Floats, Ints
from venueplanner.files.layouts.drawings.shapes import FACE, STROKE, WHOLE, Shapes

_TOLERANCE = 1e-3  # of a typical part's size
_GAP = 0.2  # of a typical stroke's length
_MOST_PAIRS = 5_000_000


def joined(shapes: Shapes) -> Shapes:
    """The shapes in their order, with each run of touching strokes or faces as one.

    A run ends wherever an outline or a box closes, so that seats that touch stay apart. It has
    closed when each of its strokes' ends, or of its faces' edges, has been met an even number of
    times: that is, when the exclusive or of a random number for each is zero.
    """
    loose = np.flatnonzero((shapes.form == STROKE) | (shapes.form == FACE))
    if len(loose) < 2:
        return shapes
    parts = shapes.take(loose)
    owner, of_face = parts.owner, np.repeat(parts.form == FACE, parts.counts)
    is_end = np.zeros(len(owner), bool)
    is_end[[parts.starts, parts.starts + parts.counts - 1]] = True
    corner = _corner_numbers(parts)
    meeting = of_face | is_end
    group = linked(owner[meeting], corner[meeting] + len(parts), len(parts))
    marks = np.random.default_rng(0).integers(2**62, size=corner.max() + 1)[corner] | 1
    before = np.roll(marks, 1)
    edge_marks = np.where(parts.drawn & (marks != before), marks * before, 0)
    border = np.bitwise_xor.reduceat(np.where(of_face, edge_marks, marks * is_end), parts.starts)
    order = np.argsort(group, kind="stable")
    so_far = np.bitwise_xor.accumulate(border[order]) ^ border[order]
    first = np.diff(group[order], prepend=-1) != 0
    groups = np.arange(len(shapes))
    groups[loose[order]] = len(shapes) + np.cumsum(so_far == so_far[first][np.cumsum(first) - 1])
    return shapes.merged(groups)


def by_nearness(shapes: Shapes, loose: Ints | None = None, gap: float = _GAP) -> Shapes:
    """With the strokes that nearly touch as one, as in a chair drawn with gaps.

    `loose` names other shapes to join in their place, and `gap` is a share of their usual size.
    """
    loose = np.flatnonzero(shapes.form == STROKE) if loose is None else loose
    lines = _lines(shapes.take(loose))
    if not len(lines) or _heaped(shapes.take(loose)):
        return shapes
    reach = gap * np.median(shapes.take(loose).boxes.long)
    first, second = shapely.STRtree(lines).query(lines, "dwithin", reach)
    groups = np.arange(len(shapes))
    groups[loose] = len(shapes) + linked(first, second, len(lines))
    return shapes.merged(groups)


def by_crossing(shapes: Shapes) -> Shapes:
    """With an outline for each cell that the strokes enclose, as in a row drawn as a ladder."""
    strokes = shapes.take(shapes.form == STROKE)
    if not len(strokes) or _heaped(strokes):
        return shapes
    lines = _lines(strokes)
    grid = _TOLERANCE * np.median(shapely.length(lines)) / 100
    with np.errstate(all="ignore"):  # GEOS divides by the length of a line that has none
        noded = shapely.union_all(lines, grid_size=grid)
    cells = shapely.get_parts(shapely.polygonize([noded]))
    found, nearest = shapely.STRtree(lines).query_nearest(cells, all_matches=False)
    xy, owner = shapely.get_coordinates(shapely.get_exterior_ring(cells[found]), return_index=True)
    like = strokes.take(nearest)
    rings = Shapes.of(
        np.column_stack([xy, like.points[like.starts, 2][owner]]), np.bincount(owner), WHOLE
    )
    rings = replace(rings, source=like.source, layer=like.layer)
    return Shapes.together([shapes.take(shapes.form != STROKE), rings])


def linked(first: Ints, second: Ints, count: int) -> Ints:
    """A group number for nodes 0 to `count`, by the links between them and through later nodes."""
    size = max(count, second.max(initial=0) + 1)
    links = coo_array((np.ones(len(first), bool), (first, second)), shape=(size, size))
    return connected_components(links, directed=False)[1][:count]


def numbered(rows: Floats) -> Ints:
    """A number for each row, which equal rows share. It is faster than np.unique along an axis."""
    order = np.lexsort(rows.T)
    numbers = np.zeros(len(rows), np.int64)
    numbers[order[1:]] = np.cumsum(np.diff(rows[order], axis=0).any(axis=1))
    return numbers


def _corner_numbers(parts: Shapes) -> Ints:
    low, high = parts.bounds
    step = np.median((high - low).max(axis=1)) * _TOLERANCE
    # The odd offset keeps round coordinates away from the edges of the cells.
    return numbered(np.floor(parts.points / (step or 1.0) + 0.37113))


def _lines(shapes: Shapes) -> np.ndarray:
    if not len(shapes) or shapes.counts.min() < 2:
        return np.empty(0, object)
    return shapely.linestrings(shapes.points[:, :2], indices=shapes.owner)


def _heaped(shapes: Shapes) -> bool:
    """Whether so many of them cross that pairing them would take minutes, judged by a sample."""
    lines = _lines(shapes)
    step = max(1, len(lines) // 50)
    return step * shapely.STRtree(lines).query(lines[::step]).shape[1] > _MOST_PAIRS / 2
