"""The traced paths from some APs to some users, as flat arrays."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from venueplanner.core.values import Ints

DIRECT = -1  # the `via` of a path that no obstacle reflects

Singles = NDArray[np.float32]


class Paths(NamedTuple):
    """One row a path, sorted by user and then by AP, with a link's direct ray first.

    Nothing here depends on an AP's aim, so one trace serves for any number of aims.
    """

    first: Ints  # (users + 1,): user u owns rows first[u] to first[u + 1]
    ap: NDArray[np.int32]
    via: NDArray[np.int32]  # the obstacle that reflects it, or DIRECT
    length_m: Singles
    last_leg_m: Singles  # from the reflection, or from the AP, to the device
    gain_db: Singles  # spreading, oxygen, reflection and bodies; no antennas
    body_loss_db: Singles
    departure: Singles  # (paths, 3): the unit vector that leaves the AP
    arrival: Singles  # (paths, 3): the unit vector from the device, back along the path

    @property
    def user(self) -> Ints:
        return np.repeat(np.arange(len(self.first) - 1), np.diff(self.first))

    def of_users(self, start: int, stop: int) -> "Paths":
        rows = slice(self.first[start], self.first[stop])
        columns: list = [column[rows] for column in self[1:]]
        return Paths(self.first[start : stop + 1] - self.first[start], *columns)
