"""The seating as smooth surfaces, one for each level, on which an AP's aim can land."""

import math

import numpy as np

from venueplanner.core.values import Floats
from venueplanner.venue.levels import levels_of
from venueplanner.venue.remembered import remembered
from venueplanner.venue.seats import Seats

_FINEST_CELL_M, _MOST_CELLS = 1.0, 128  # along the longer side
_BORDER_CELLS = 2


class Surfaces:
    """Floor heights on a grid. The lowest level goes on for ever; the others end at their seats."""

    def __init__(self, seats: Seats) -> None:
        xyz_m = seats.xyz_m if len(seats) else np.zeros((1, 3))
        low_m, span_m = xyz_m[:, :2].min(axis=0), np.ptp(xyz_m[:, :2], axis=0)
        self._cell_m = max(_FINEST_CELL_M, span_m.max() / _MOST_CELLS)
        self._origin_m = low_m - _BORDER_CELLS * self._cell_m
        self._shape = np.ceil(span_m / self._cell_m).astype(np.int64) + 2 * _BORDER_CELLS + 1
        lowest_m, *upper_m = [xyz_m[level.seats] for level in levels_of(seats)] or [xyz_m]
        ground_m = self._gridded(lowest_m)
        while np.isnan(ground_m).any():
            ground_m = _spread(ground_m)
        self._grids_m = np.array([ground_m, *(_spread(self._gridded(m)) for m in upper_m)])

    def farthest_m(self, at_m: tuple[float, ...]) -> float:
        """In plan, from a point to the far corner of the seating."""
        half_m = self._shape * (self._cell_m / 2)
        return math.hypot(*(np.abs(self._origin_m + half_m - at_m[:2]) + half_m))

    def floors_m(self, x_m: Floats, y_m: Floats) -> Floats:
        """Bilinear. Shaped (levels, *x_m.shape), and NaN off an upper level."""
        east, north = (
            ((along_m - origin_m) / self._cell_m).clip(0, cells - 1.000001)
            for along_m, origin_m, cells in zip(
                (x_m, y_m), self._origin_m, self._shape, strict=True
            )
        )
        i, j = east.astype(np.int64), north.astype(np.int64)
        east, north = east - i, north - j
        grids_m, rows = self._grids_m.reshape(len(self._grids_m), -1), self._shape[1]
        corner = i * rows + j
        sw, nw, se, ne = (grids_m.take(corner + k, axis=1) for k in (0, 1, rows, rows + 1))
        south_m, north_m = sw + east * (se - sw), nw + east * (ne - nw)
        return south_m + north * (north_m - south_m)

    def _gridded(self, xyz_m: Floats) -> Floats:
        """The mean floor of the seats nearest to each point of the grid, or NaN."""
        cell = tuple(((xyz_m[:, :2] - self._origin_m) / self._cell_m).round().astype(np.int64).T)
        total_m, count = np.zeros((2, *self._shape))
        np.add.at(total_m, cell, xyz_m[:, 2])
        np.add.at(count, cell, 1)
        return total_m / np.where(count, count, np.nan)


@remembered
def surfaces_of(seats: Seats) -> Surfaces:
    return Surfaces(seats)


def _spread(grid_m: Floats) -> Floats:
    """Each gap beside known points takes their mean."""
    known = ~np.isnan(grid_m)
    sums = np.pad([np.where(known, grid_m, 0), known], ((0, 0), (1, 1), (1, 1)))
    sums = sums[:, :-2] + sums[:, 1:-1] + sums[:, 2:]
    total_m, count = sums[:, :, :-2] + sums[:, :, 1:-1] + sums[:, :, 2:]
    return np.where(known, grid_m, total_m / np.where(count, count, np.nan))
