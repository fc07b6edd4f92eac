"""Giving seats floors that rise row by row, whatever the layout says about its rows."""

import numpy as np

from venueplanner.core.values import Floats, Ints
from venueplanner.venue.edits import with_seats
from venueplanner.venue.model import Venue

_SAME_ROW_M = 0.3
_USUAL_ROW_PITCH_M = 1.0


def raked(venue: Venue, seats: Ints, rise_m: float, front_floor_m: float = 0.0) -> Venue:
    if len(seats) == 0:
        return venue
    return with_seats(venue, seats, z_m=(front_floor_m + rise_m * rows_back(venue, seats)).round(6))


def rows_back(venue: Venue, seats: Ints) -> Floats:
    """How many rows each seat is behind the one nearest to the stage."""
    from_stage_m = venue.seats.xy_m[seats] - venue.stage_m[:2]
    distance_m = np.hypot(*from_stage_m.T)
    if all(venue.seats.row[seats]):
        return _steps(_labelled_depth_m(venue, seats, distance_m))
    depths_m = [_straight_depth_m(from_stage_m), distance_m]
    for depth_m in depths_m:
        steps = _steps(depth_m)
        first_m = np.full(len(seats), np.inf)
        np.minimum.at(first_m, steps.astype(int), depth_m)
        if (depth_m - first_m[steps.astype(int)]).max() < 2 * _SAME_ROW_M:
            return steps
    return (distance_m - distance_m.min()) / _USUAL_ROW_PITCH_M  # no rows to find: a smooth bowl


def _steps(depth_m: Floats) -> Floats:
    levels_m, level = np.unique(depth_m, return_inverse=True)
    return np.append(0.0, np.cumsum(np.diff(levels_m) > _SAME_ROW_M))[level]


def _labelled_depth_m(venue: Venue, seats: Ints, distance_m: Floats) -> Floats:
    """Fit distance as the row's depth plus the section's offset.

    Row D is then level in all sections, even in a wing that is far from the stage or starts at D.
    """
    row, section = (
        np.unique(labels[seats].astype(str), return_inverse=True)[1]
        for labels in (venue.seats.row, venue.seats.section)
    )
    # A row's nearest seat, since the mean would depend on how long the row is.
    _, first, group = np.unique(row * len(seats) + section, return_index=True, return_inverse=True)
    nearest_m = np.full(len(first), np.inf)
    np.minimum.at(nearest_m, group, distance_m)
    rows, sections, offset_m = row[first], section[first], np.zeros(len(first))
    for _ in range(200):
        depth_m = np.bincount(rows, nearest_m - offset_m) / np.bincount(rows)
        offset_m = (np.bincount(sections, nearest_m - depth_m[rows]) / np.bincount(sections))[
            sections
        ]
    return depth_m[row]


def _straight_depth_m(from_stage_m: Floats) -> Floats:
    """Across the direction in which most seats have their nearest neighbour."""
    from scipy.spatial import KDTree  # slow to import, and the window starts without it

    if len(from_stage_m) < 2:
        return np.zeros(len(from_stage_m))
    nearest = KDTree(from_stage_m).query(from_stage_m, k=2)[1][:, 1]
    step = (from_stage_m[nearest] - from_stage_m) @ [1, 1j]
    row_rad = np.angle(np.exp(2j * np.angle(step)).sum()) / 2
    return np.abs(from_stage_m @ [-np.sin(row_rad), np.cos(row_rad)])
