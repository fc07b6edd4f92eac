"""The seats and obstacles, arranged so that a kernel quickly finds what stands near a ray."""

import math
from typing import NamedTuple

import numpy as np

from venueplanner.core.errors import InputError
from venueplanner.core.values import Bools, Floats, Ints
from venueplanner.venue.model import Venue

_LEAF_SEATS = 16
# Bodies in a heap all shade one another, so the work would grow with the square of their number.
_HEAP_M, _MOST_HEAPED_SEATS = 0.3, 2000


class Crowd(NamedTuple):
    """A balanced k-d tree. Node i has children 2i and 2i + 1, and leaves are the second half."""

    seat: Ints  # (leaves, slots): the seat in each slot, or -1
    xyz_m: Floats  # (leaves, slots, 3)
    occupied: Bools  # (leaves, slots)
    boxes_m: Floats  # (2 * leaves, 2, 3): lowest and highest seat position under each node
    corners_m: Floats  # (corners, 2) of all obstacles
    first_corner: Ints  # (obstacles + 1,)
    obstacle_boxes_m: Floats  # (obstacles, 2, 3)


def arrange(venue: Venue) -> Crowd:
    seats = venue.seats
    count = len(seats)
    levels = max(0, math.ceil(math.log2(max(count, 1) / _LEAF_SEATS)))
    slots = math.ceil(count / 2**levels)
    # Spare slots borrow the position of a real seat, which keeps their boxes tight.
    spare = np.linspace(0, count - 1, slots * 2**levels - count).astype(np.int64)
    seat = np.concatenate([np.arange(count), spare])
    order = _median_order(seats.xy_m[seat], levels).reshape(2**levels, slots)
    real = order < count
    seat = seat[order]
    xyz_m = seats.xyz_m[seat]
    boxes_m = _boxes(xyz_m, levels)
    heaped = (np.diff(boxes_m[2**levels :], axis=1) < _HEAP_M).all(axis=(1, 2))
    if real[heaped].sum() > _MOST_HEAPED_SEATS:
        raise InputError(
            f"Over {_MOST_HEAPED_SEATS:,} seats are heaped on one another. Check the venue's units."
        )
    outlines_m = [np.array(obstacle.outline_m) for obstacle in venue.obstacles]
    obstacle_boxes_m = [
        [[*outline_m.min(axis=0), obstacle.bottom_m], [*outline_m.max(axis=0), obstacle.top_m]]
        for outline_m, obstacle in zip(outlines_m, venue.obstacles, strict=True)
    ]
    return Crowd(
        np.where(real, seat, -1),
        xyz_m,
        real & seats.occupied[seat],
        boxes_m,
        np.concatenate([np.empty((0, 2)), *outlines_m]),
        np.cumsum([0, *map(len, outlines_m)], dtype=np.int64),
        np.array(obstacle_boxes_m, dtype=float).reshape(-1, 2, 3),
    )


def _median_order(xy_m: Floats, levels: int) -> Ints:
    """Halve every node across its longer side, one level of the tree at a time."""
    order: Ints = np.arange(len(xy_m))
    all_x_m, all_y_m = xy_m.T.copy()
    for level in range(levels):
        order = order.reshape(2**level, -1)
        x_m, y_m = all_x_m[order], all_y_m[order]
        wide = np.ptp(x_m, axis=1) >= np.ptp(y_m, axis=1)
        halves = np.argpartition(np.where(wide[:, None], x_m, y_m), order.shape[1] // 2, axis=1)
        order = np.take_along_axis(order, halves, axis=1)
    return order


def _boxes(xyz_m: Floats, levels: int) -> Floats:
    leaves = len(xyz_m)
    boxes_m = np.zeros((2 * leaves, 2, 3))
    boxes_m[leaves:, 0] = xyz_m.min(axis=1, initial=np.inf)
    boxes_m[leaves:, 1] = xyz_m.max(axis=1, initial=-np.inf)
    for level in reversed(range(levels)):
        first = 2**level
        children_m = boxes_m[2 * first : 4 * first].reshape(first, 2, 2, 3)
        boxes_m[first : 2 * first, 0] = children_m[:, :, 0].min(axis=1)
        boxes_m[first : 2 * first, 1] = children_m[:, :, 1].max(axis=1)
    return boxes_m
