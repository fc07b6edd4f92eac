"""Cutting convex shadows out of the circle on which a device moves.

The frame is the seat's own: its centre is the origin, and the AP lies along +x. A point (x, y) of
the unit circle is keyed by ±(1 − x), with the sign of y. Keys run from −2 to 2 in the order of
the angle, so no trigonometry is needed until the arcs are written out.
"""

import math
from typing import NamedTuple

from venueplanner.core.compiled import part
from venueplanner.core.values import Floats, Ints

# A half-plane that only grazes the circle would give an arc whose ends rounding could swap.
_GRAZING = 1 - 1e-12

HalfPlane = tuple[float, float, float]  # (nx, ny, k): the unit vectors u with u·n > k


class Circle(NamedTuple):
    """Scratch space for one seat. Arcs are rows of (from key, to key)."""

    clear: Floats
    piece: Floats
    blocked: Floats  # with the cause as a third column
    counts: Ints  # rows in use of `clear` and `blocked`; the second is -1 when causes are not kept


@part
def cut(circle: Circle, planes: tuple[HalfPlane, ...], cause: int) -> None:
    """Block the part of the circle that lies in all the half-planes."""
    for nx, ny, k in planes:
        if k >= 0 and k * k >= (nx * nx + ny * ny) * _GRAZING:
            return
    clear, piece = circle.clear, circle.piece
    pieces = circle.counts[0]
    for i in range(pieces):
        piece[i, 0], piece[i, 1] = clear[i, 0], clear[i, 1]
    for nx, ny, k in planes:
        length2 = nx * nx + ny * ny
        if k < 0 and k * k >= length2 * _GRAZING:
            continue
        along, across = k / length2, math.sqrt(length2 - k * k) / length2
        start = math.copysign(1 - nx * along - ny * across, ny * along - nx * across)
        end = math.copysign(1 - nx * along + ny * across, ny * along + nx * across)
        if start < end:
            pieces = _keep(piece, pieces, start, end)
        else:
            pieces = _remove(piece, pieces, end, start)
        if pieces == 0:
            return
    for i in range(pieces):
        block(circle, piece[i, 0], piece[i, 1], cause)


@part
def block(circle: Circle, start: float, end: float, cause: int) -> None:
    """Block an arc that is clear."""
    counts = circle.counts
    counts[0] = _remove(circle.clear, counts[0], start, end)
    row = counts[1]
    if row >= 0:
        circle.blocked[row, 0], circle.blocked[row, 1], circle.blocked[row, 2] = start, end, cause
        counts[1] += 1


@part
def angle_rad(key: float) -> float:
    return math.copysign(math.acos(max(1 - abs(key), -1.0)), key)


@part
def _keep(arcs: Floats, count: int, start: float, end: float) -> int:
    kept = 0
    for i in range(count):
        low, high = max(arcs[i, 0], start), min(arcs[i, 1], end)
        arcs[kept, 0], arcs[kept, 1] = low, high
        kept += low < high
    return kept


@part
def _remove(arcs: Floats, count: int, start: float, end: float) -> int:
    for i in range(count - 1, -1, -1):
        low, high = arcs[i, 0], arcs[i, 1]
        if high <= start or low >= end:
            continue
        if low < start:
            arcs[i, 1] = start
            if high > end:
                arcs[count, 0], arcs[count, 1] = end, high
                count += 1
        elif high > end:
            arcs[i, 0] = end
        else:
            count -= 1
            arcs[i, 0], arcs[i, 1] = arcs[count, 0], arcs[count, 1]
    return count
