"""Picking the seats out of the shapes on a seat layer, by their size and without knowing units."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from venueplanner.core.values import Bools, Floats, Ints
from venueplanner.files.layouts.drawings.seat_parts import (
    by_crossing,
    by_nearness,
    joined,
    numbered,
)
from venueplanner.files.layouts.drawings.shapes import POINT, Boxes, Shapes

SIZES = (0.55, 1.8)  # the range of seats' sizes, against the usual one
_TABLET = 0.7  # a writing tablet's shorter side is less than this share of its longer one
_MOST_TO_REGROUP = 100_000


@dataclass(frozen=True, eq=False)
class Found:
    seats: Shapes
    xyz: Floats  # each seat's middle in plan, and its lowest point
    size: float  # the usual seat's longer side; 0 for points
    others: Shapes  # neither seats nor parts of one
    parts: int  # shapes that were taken as a part or a copy of a seat


def find_seats_thoroughly(shapes: Shapes) -> Found:
    """As `find_seats`, but also where lines make seats without meeting end to end."""
    found = find_seats(shapes)
    for regroup in (by_nearness, by_crossing):
        loose = (found.others.form != POINT).sum()
        if loose > 2 * len(found.seats) and len(shapes) <= _MOST_TO_REGROUP:
            other = find_seats(regroup(shapes))
            found = other if len(other.seats) > len(found.seats) else found
    return found


def find_seats(shapes: Shapes) -> Found:
    shapes = joined(shapes)
    xyz, long, short = boxes = shapes.boxes
    points = shapes.form == POINT
    if points.sum() > 2 * boxes.squarish.sum():
        return Found(shapes.take(points), xyz[points], 0.0, shapes.take(~points), 0)
    size = _usual_size(long[boxes.squarish])
    fits = boxes.squarish & (long >= SIZES[0] * size) & (long <= SIZES[1] * size)
    if not fits.any():
        return Found(shapes.take(fits), xyz[fits], 0.0, shapes, 0)
    is_seat = one_each(boxes, fits, size)
    square = is_seat & (short >= _TABLET * long)
    if is_seat.sum() > square.sum() >= is_seat.sum() / 2:  # an oblong by a seat is its tablet
        is_seat &= square | (KDTree(xyz[square]).query(xyz)[0] > 1.1 * size)
    is_part, nearest = parts_of(boxes, is_seat, size, 1.1)
    seat_xyz = xyz[is_seat]
    under = is_part & (np.hypot(*(xyz - seat_xyz[nearest])[:, :2].T) < 0.7 * size) & ~points
    np.minimum.at(seat_xyz[:, 2], nearest[under], xyz[under, 2])
    others = shapes.take(~is_seat & ~is_part)
    return Found(shapes.take(is_seat), seat_xyz, size, others, int(is_part.sum()))


def parts_of(boxes: Boxes, is_seat: Bools, size: float, reach: float) -> tuple[Bools, Ints]:
    """Which other shapes are within `reach` seat sizes of a seat, and the number of the nearest."""
    # Heights count for less, so that a back belongs to its seat and a balcony does not.
    scaled, small = boxes.xyz * [1, 1, 0.3], ~is_seat & (boxes.long <= SIZES[1] * size)
    distance, nearest = np.full(len(small), np.inf), np.zeros(len(small), np.int64)
    if small.any():
        distance[small], nearest[small] = KDTree(scaled[is_seat]).query(scaled[small])
    return distance <= reach * size, nearest


def one_each(boxes: Boxes, fits: Bools, size: float) -> Bools:
    """Of shapes that lie on each other, such as a cushion and its frame, keep the largest."""
    which = np.flatnonzero(fits)
    which = which[np.argsort(-(boxes.long * boxes.short / size**2)[which].round(6), kind="stable")]
    scaled = boxes.xyz[which] * [1, 1, 0.2] / size
    # One from each small cell first, so that a heap of copies cannot make billions of pairs.
    firsts = np.sort(np.unique(numbered(np.floor(scaled * 5)), return_index=True)[1])
    pairs = KDTree(scaled[firsts]).query_pairs(0.55, output_type="ndarray")
    covered = [False] * len(firsts)
    for larger, smaller in pairs[np.argsort(pairs[:, 0])].tolist():
        covered[smaller] |= not covered[larger]
    kept = np.zeros(len(fits), bool)
    kept[which[firsts]] = np.logical_not(covered)
    return kept


def _usual_size(sizes: Floats) -> float:
    """Legs are many but small, and an outline of the room is large but alone."""
    if not len(sizes):
        return 0.0
    sizes = np.sort(sizes)
    alike = np.searchsorted(sizes, sizes * 1.15) - np.searchsorted(sizes, sizes / 1.15)
    score = (alike - 0.999) * sizes**1.3
    for index in np.argsort(-score)[:: max(1, len(sizes) // 200)]:
        # With many smaller shapes that cover a fair area, it is their table or their section.
        many = alike / alike[index] * (sizes < sizes[index] / 1.9)
        if not ((many > 30) | ((many > 2) & (many * (sizes / sizes[index]) ** 2 > 0.25))).any():
            return float(sizes[index])
    return float(sizes[alike.argmax()])
