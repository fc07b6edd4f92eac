"""Picking positions for a search to try, from a fine grid over the mounts."""

import numpy as np
from scipy.spatial import KDTree

from venueplanner.core.settings import Settings
from venueplanner.core.values import Bools, Floats
from venueplanner.planning.placement.sites import Sites
from venueplanner.venue.model import Venue

_GRID_POSITIONS = 70_000
_APART_M = 0.12  # two APs cannot share a spot
_SLANT = 0.35  # a first guess is off the vertical by about this much of its height


class Spots:
    def __init__(
        self, venue: Venue, settings: Settings, height_m: float | None, rng: np.random.Generator
    ) -> None:
        sites = Sites(venue, settings, height_m)
        grid_m, self._spacing_m = sites.grid(_GRID_POSITIONS, _GRID_POSITIONS)
        crowded = KDTree(grid_m).query_pairs(_APART_M, output_type="ndarray")[:, 1]
        self.grid_m = np.delete(grid_m, crowded, axis=0)
        self._tree, self._rng = KDTree(self.grid_m), rng

    def room_beside(self, taken_m: Floats) -> int:
        """How many more APs would fit."""
        near = self._tree.query_ball_point(taken_m.reshape(-1, 3), _APART_M)
        return len(self.grid_m) - len(set().union(*near))

    def around(self, at_m: Floats, step_m: float, count: int, taken_m: Floats) -> Floats:
        """Up to `count` free positions about a step away, in opposite pairs."""
        steps_m = self._rng.normal(0, max(step_m, self._spacing_m), (2 * count, 3))
        steps_m[1::2] = -steps_m[::2]
        nearest = list(dict.fromkeys(self._tree.query(at_m + steps_m)[1].tolist()))
        spots_m = self.grid_m[nearest]
        return spots_m[_clear_of(spots_m, np.vstack([taken_m, at_m]))][:count]

    def over(self, target_m: Floats, taken_m: Floats) -> Floats:
        """A free position that is near to the target, give or take."""
        gap_m, _ = self._tree.query(target_m)
        return self.nearest(target_m + self._rng.normal(0, _SLANT * gap_m, 3), taken_m)

    def nearest(self, at_m: Floats, taken_m: Floats) -> Floats:
        """The nearest free position. `room_beside` must have found that there is one."""
        many = 4
        while True:
            _, nearest = self._tree.query(at_m, min(many, len(self.grid_m)))
            spots_m = self.grid_m[np.atleast_1d(nearest)]
            if (free := _clear_of(spots_m, taken_m)).any() or many >= len(self.grid_m):
                return spots_m[free.argmax()]
            many *= 4


def _clear_of(spots_m: Floats, taken_m: Floats) -> Bools:
    gaps_m = np.linalg.norm(spots_m[:, None] - taken_m.reshape(-1, 3), axis=2)
    return gaps_m.min(axis=1, initial=np.inf) > _APART_M
