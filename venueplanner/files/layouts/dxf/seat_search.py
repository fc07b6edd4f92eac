"""Picking the seats out of the shapes on a seat layer, by their size and without knowing units."""

from dataclasses import dataclass

import numpy as np
import shapely
from scipy.spatial import KDTree

from venueplanner.core.values import Bools, Floats
from venueplanner.files.layouts.dxf.seat_parts import by_crossing, by_nearness, joined
from venueplanner.files.layouts.dxf.shapes import POINT, Shape

_SQUAREST = 0.45  # a seat's shorter side is at least this share of its longer one
_TABLET = 0.7  # and a tablet's is less than this
_MOST_TO_REGROUP = 100_000
_SIZES = (0.55, 1.8)  # the range of seats' sizes, against the usual one


@dataclass(frozen=True, eq=False)
class Found:
    seats: list[Shape]
    xyz: Floats  # each seat's middle in plan, and its lowest point
    size: float  # the usual seat's longer side; 0 for points
    others: list[Shape]  # neither seats nor parts of one
    parts: int  # shapes that were taken as a part or a copy of a seat


def find_seats_thoroughly(shapes: list[Shape]) -> Found:
    """As `find_seats`, but also where lines make seats without meeting end to end."""
    found = find_seats(shapes)
    for regroup in (by_nearness, by_crossing):
        loose = [shape for shape in found.others if shape.form != POINT]
        if len(loose) > 2 * len(found.seats) and len(shapes) <= _MOST_TO_REGROUP:
            other = find_seats(regroup(shapes))
            found = other if len(other.seats) > len(found.seats) else found
    return found


def find_seats(shapes: list[Shape]) -> Found:
    shapes = joined(shapes)
    if not shapes:
        return Found([], np.empty((0, 3)), 0.0, [], 0)
    xyz, long, short = measure(shapes)
    points = np.array([shape.form == POINT for shape in shapes])
    squarish = (short >= _SQUAREST * long) & (long > 0)
    if points.sum() > 2 * squarish.sum():
        seats = [shape for shape in shapes if shape.form == POINT]
        return Found(seats, xyz[points], 0.0, [s for s in shapes if s.form != POINT], 0)
    size = _usual_size(long[squarish])
    fits = squarish & (long >= _SIZES[0] * size) & (long <= _SIZES[1] * size)
    if not fits.any():
        return Found([], np.empty((0, 3)), 0.0, shapes, 0)
    is_seat = _one_each(xyz, fits, long * short, size)
    square = is_seat & (short >= _TABLET * long)
    if square.sum() >= is_seat.sum() / 2:  # an oblong that close to a seat is its writing tablet
        is_seat &= square | (KDTree(xyz[square]).query(xyz)[0] > 1.1 * size)
    # Heights count for less, so that a back belongs to its seat and a balcony does not.
    weights = np.array([1, 1, 0.3])
    distance, nearest = KDTree(xyz[is_seat] * weights).query(xyz * weights)
    is_part = ~is_seat & (distance <= 1.1 * size) & (long <= _SIZES[1] * size)
    seat_xyz = xyz[is_seat]
    under = is_part & (np.hypot(*(xyz - seat_xyz[nearest])[:, :2].T) < 0.7 * size) & ~points
    np.minimum.at(seat_xyz[:, 2], nearest[under], xyz[under, 2])
    seats = [shapes[index] for index in np.flatnonzero(is_seat)]
    others = [shapes[index] for index in np.flatnonzero(~is_seat & ~is_part)]
    return Found(seats, seat_xyz, size, others, int(is_part.sum()))


def measure(shapes: list[Shape]) -> tuple[Floats, Floats, Floats]:
    """The middle and lowest point of each, and the sides of the least rectangle around it."""
    # As lines, which GEOS builds far faster than sets of points. A line needs two.
    each = [s.points if len(s.points) > 1 else s.points[[0, 0]] for s in shapes]
    counts = list(map(len, each))
    starts, owner = np.cumsum([0, *counts[:-1]]), np.repeat(np.arange(len(shapes)), counts)
    points = np.vstack(each)
    origin = points[starts, :2]  # far from it, GEOS loses digits
    plan = shapely.linestrings(points[:, :2] - origin[owner], indices=owner)
    boxes = shapely.oriented_envelope(plan)
    middle = shapely.get_coordinates(shapely.centroid(boxes)) + origin
    area = shapely.area(boxes)
    half = shapely.length(boxes) / np.where(shapely.get_dimensions(boxes) == 2, 2, 1)
    long = (half + np.sqrt(np.maximum(half**2 - 4 * area, 0))) / 2
    xyz = np.column_stack([middle, np.minimum.reduceat(points[:, 2], starts)])
    return xyz.round(9), long, half - long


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


def _one_each(xyz: Floats, fits: Bools, area: Floats, size: float) -> Bools:
    """Of shapes that lie on each other, such as a cushion and its frame, keep the largest."""
    which = np.flatnonzero(fits)
    scaled = xyz[which] * [1, 1, 0.2]
    tree, kept, covered = KDTree(scaled), np.zeros(len(xyz), bool), np.zeros(len(which), bool)
    for index in np.argsort(-(area[which] / size**2).round(6), kind="stable"):
        if not covered[index]:
            kept[which[index]] = True
            covered[tree.query_ball_point(scaled[index], 0.55 * size)] = True
    return kept
