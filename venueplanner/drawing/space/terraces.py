"""The floor, worked out from the seats: a venue gives only the height under each of them.

Each seat stands on a tile that reaches its neighbours' tiles, so rows become steps.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from venueplanner.core.values import Bools, Complexes, Floats, Ints
from venueplanner.drawing.space.figures import CHAIR_WIDTH_M
from venueplanner.drawing.space.mesh import Copies
from venueplanner.drawing.space.owners import FIRST_SEAT, Part
from venueplanner.venue.model import Venue

_NEIGHBOURS, _REACH_M = 10, 2.2
_STEP_M = 1.0  # seats further apart in height than this are on different floors
_MARGIN_M = 0.75  # round a block; two of them fill an aisle
_BEHIND_M, _OVERLAP_M, _THICKNESS_M = 0.36, 0.05, 0.12
_LIFT_M = 0.015  # keeps a tile clear of a slab whose top is the same floor
_GROUNDED_M = 1.5  # a stand that starts lower than this is solid down to the ground


class Terraces(NamedTuple):
    """One entry a seat."""

    tiles: Copies  # of a unit cube below its origin
    chairs: Copies  # square to the row unless the seat has a facing, and no wider than its pitch
    facing_rad: Floats  # of each person


def terraces(venue: Venue, ground_m: float) -> Terraces:
    xyz_m, count = venue.seats.xyz_m, len(venue.seats)
    _, near = KDTree(xyz_m).query(xyz_m, range(2, _NEIGHBOURS + 2), distance_upper_bound=_REACH_M)
    near = np.where(near < count, near, np.arange(count)[:, None])
    # Positions in plan are complex numbers, so that dividing by a direction turns to its axes.
    place_m, z_m = xyz_m[:, 0] + 1j * xyz_m[:, 1], xyz_m[:, 2]
    step_m, rise_m = place_m[near] - place_m[:, None], z_m[near] - z_m[:, None]
    linked = (np.abs(step_m) > 0.05) & (np.abs(rise_m) < _STEP_M)
    facing = np.exp(1j * venue.seat_facings_rad())
    ahead = _square_to_row(step_m, rise_m, linked, facing)

    local_m = step_m / ahead[:, None]
    in_row = np.abs(local_m.real) < 0.35 * np.abs(local_m.imag).clip(0.4, 1.0)
    in_file = ~in_row & (np.abs(local_m.imag) < 0.6 * np.abs(local_m.real) + 0.1)
    front_m, back_m, left_m, right_m = gaps_m = np.array([
        np.where(linked & sector & (way_m > 0), way_m, np.inf).min(axis=1)
        for sector, along_m in ((in_file, local_m.real), (in_row, local_m.imag))
        for way_m in (along_m, -along_m)
    ])  # fmt: skip
    width = (0.88 * np.minimum(left_m, right_m) / CHAIR_WIDTH_M).clip(0.4, 1)
    row_m = np.minimum(front_m, back_m)
    wanted_m = [
        (front_m - _BEHIND_M + 2 * _OVERLAP_M).clip(0.3),
        np.full(count, _BEHIND_M),
        left_m / 2 + _OVERLAP_M,
        right_m / 2 + _OVERLAP_M,
    ]
    front_m, back_m, left_m, right_m = np.where(np.isinf(gaps_m), _MARGIN_M, wanted_m)

    thick_m = (
        np.where(linked & (np.abs(local_m.real) < 1.5 * row_m[:, None]), -rise_m, 0)
        .max(axis=1)
        .clip(0)
        + _THICKNESS_M
    )
    outer = np.isinf(gaps_m).any(axis=0) & _is_grounded(near, linked, z_m - ground_m)
    thick_m = np.minimum(np.where(outer, np.inf, thick_m), z_m - ground_m) + _LIFT_M
    corner_m = place_m - (back_m + 1j * right_m) * ahead
    owner = FIRST_SEAT + len(Part) * np.arange(count)
    tiles = Copies(
        np.column_stack([_pairs(corner_m), z_m + _LIFT_M]),
        _pairs(ahead),
        np.column_stack([front_m + back_m, left_m + right_m, thick_m]),
        owner,
    )
    heading = _pairs(np.where(np.isnan(venue.seats.facing_deg), ahead, facing))
    scale = np.column_stack([np.ones(count), width, np.ones(count)])
    return Terraces(tiles, Copies(xyz_m, heading, scale, owner), np.angle(facing))


def _pairs(plan: Complexes) -> Floats:
    return np.column_stack([plan.real, plan.imag])


def _square_to_row(
    step_m: Complexes, rise_m: Floats, linked: Bools, facing: Complexes
) -> Complexes:
    """The row runs to the nearest neighbour, preferring one that is level and to the side."""
    seat = np.arange(len(facing))
    way = step_m / np.abs(step_m).clip(1e-9)
    cost_m = np.abs(step_m) + 0.3 * np.abs((step_m / facing[:, None]).real) + 2 * np.abs(rise_m)
    cost_m[~linked] = np.inf
    first = way[seat, cost_m.argmin(axis=1)]
    # With the neighbour on the other side as well, it is the tangent of a curved row.
    cost_m[(way * first[:, None].conj()).real > -0.95] = np.inf
    along = first - np.where(np.isfinite(cost_m).any(axis=1), way[seat, cost_m.argmin(axis=1)], 0)
    ahead = np.where(linked.any(axis=1), 1j * along / np.abs(along).clip(1e-9), facing)
    return np.where((ahead / facing).real < 0, -ahead, ahead)


def _is_grounded(near: Ints, linked: Bools, height_m: Floats) -> Bools:
    """Whether each seat's stand starts near the ground, as a balcony does not."""
    seat, which = np.nonzero(linked)
    links = coo_array((np.ones(len(seat)), (seat, near[seat, which])), shape=(len(near),) * 2)
    _, stand = connected_components(links, directed=False)
    return np.isin(stand, stand[height_m < _GROUNDED_M])
