"""Telling a balcony from the seats beneath it, so that each can have a plan of its own."""

import numpy as np
from scipy.spatial import KDTree

from venueplanner.core.values import Bools
from venueplanner.venue.seats import Seats

_OVERLAP_M, _STOREY_M = 0.6, 1.8


def upper_level(seats: Seats) -> Bools | None:
    """None unless some seats are over others, and one height parts the two."""
    if len(seats) < 2:
        return None
    _, near = KDTree(seats.xy_m).query(seats.xy_m, k=4, distance_upper_bound=_OVERLAP_M)
    near_m, own_m = (
        np.append(seats.z_m, np.nan)[near],
        np.broadcast_to(seats.z_m[:, None], near.shape),
    )
    stacked = own_m - near_m > _STOREY_M
    if not stacked.any():
        return None
    floors_m = np.unique(seats.z_m)
    between_m = floors_m[(floors_m >= near_m[stacked].max()) & (floors_m <= own_m[stacked].min())]
    return seats.z_m > between_m[np.diff(between_m).argmax()] if len(between_m) > 1 else None
