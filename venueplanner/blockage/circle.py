"""Cutting convex shadows out of the circle on which a device moves.

The frame is the seat's own: its centre is the origin, and the AP lies along +x. A point (x, y) of
the unit circle is keyed by ±(1 − x), with the sign of y. Keys run from −2 to 2 in the order of
the angle, so no trigonometry is needed until the arcs are written out.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from venueplanner.core.compiled import part
from venueplanner.core.values import Floats, Ints

# A half-plane that only grazes the circle would give an arc whose ends rounding could swap.
_GRAZING = 1 - 1e-12

HalfPlane = tuple[float, float, float]  # (nx, ny, k): the unit vectors u with u·n > k


_COUNTS = np.dtype([("clear", "i8"), ("blocked", "i8")])


class Circle(NamedTuple):
    """Scratch space for one seat. Arcs are rows of (from key, to key)."""

    clear: Floats
    piece: Floats  # the clear arcs that lie in the shadow being cut
    keeps_causes: bool  # whether `blocked` and `cause` are filled
    blocked: Floats
    cause: Ints
    counts: Any  # one record of _COUNTS: the rows in use


def circle_for(arcs: int, *, keeps_causes: bool) -> Circle:
    """With room for so many clear arcs."""
    clear, piece = np.empty((2, arcs, 2))
    blocked, cause = np.empty((2 * arcs, 2)), np.empty(2 * arcs, np.int64)
    return Circle(clear, piece, keeps_causes, blocked, cause, np.zeros(1, _COUNTS)[0])


@part
def clear_all(circle: Circle) -> None:
    circle.clear[0, 0], circle.clear[0, 1] = -2.0, 2.0
    circle.counts.clear, circle.counts.blocked = 1, 0


@part
def cut(circle: Circle, planes: tuple[HalfPlane, ...], cause: int) -> None:
    """Block the part of the circle that lies in all the half-planes.

    The line u·n = k meets the unit circle at (k·n ± √(|n|² − k²)·n⊥) / |n|², where n⊥ is n turned
    a quarter anticlockwise. The half-plane holds the arc from the − point to the + one.
    """
    for nx, ny, k in planes:
        if k >= 0 and k * k >= (nx * nx + ny * ny) * _GRAZING:
            return
    clear, piece = circle.clear, circle.piece
    pieces = circle.counts.clear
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
    count = circle.counts
    count.clear = _remove(circle.clear, count.clear, start, end)
    if circle.keeps_causes:
        row = count.blocked
        circle.blocked[row, 0], circle.blocked[row, 1], circle.cause[row] = start, end, cause
        count.blocked += 1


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
