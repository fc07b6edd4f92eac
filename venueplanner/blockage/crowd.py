"""The seats and obstacles, arranged so that a kernel quickly finds what stands near a ray."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from venueplanner.blockage.box_tree import node_boxes_m, split_evenly
from venueplanner.core.compiled import part
from venueplanner.core.errors import InputError
from venueplanner.core.values import Bools, Floats, Ints

if TYPE_CHECKING:  # at run time it would tie the kernels' cache to its source
    from venueplanner.venue.model import Venue

_LEAF_SEATS = 16
# Bodies in a heap all shade one another, so the work would grow with the square of their number.
_HEAP_M, _MOST_HEAPED_SEATS = 0.3, 2000


class Crowd(NamedTuple):
    """The seats in a box tree, split in plan, and the obstacles in a list."""

    seat: Ints  # (leaves, slots): the seat in each slot, or -1
    xyz_m: Floats  # (leaves, slots, 3)
    occupied: Bools  # (leaves, slots)
    boxes_m: Floats  # (2 * leaves, 2, 3): lowest and highest seat position under each node
    corners_m: Floats  # (corners, 2) of all obstacles
    first_corner: Ints  # (obstacles + 1,)
    obstacle_boxes_m: Floats  # (obstacles, 2, 3)


def arrange(venue: "Venue") -> Crowd:
    seats = venue.seats
    seat, real = split_evenly(seats.xy_m, _LEAF_SEATS)
    xyz_m = seats.xyz_m[seat]
    boxes_m = node_boxes_m(xyz_m, xyz_m)
    heaped = (np.diff(boxes_m[len(seat) :], axis=1) < _HEAP_M).all(axis=(1, 2))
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


@part
def outline_of(crowd: Crowd, obstacle: int) -> slice:
    """Its rows of `corners_m`."""
    return slice(crowd.first_corner[obstacle], crowd.first_corner[obstacle + 1])
