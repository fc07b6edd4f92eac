"""Why a seat is blocked: its arcs with their causes, and the share of each cause."""

from dataclasses import dataclass

import numpy as np

from venueplanner.blockage.arcs import Arcs, probability
from venueplanner.blockage.causes import CLEAR
from venueplanner.blockage.coverage import Coverage
from venueplanner.blockage.orientation import turn_cdf
from venueplanner.core.values import Floats


@dataclass(frozen=True, eq=False)
class Explanation:
    """One seat and one AP.

    Where shadows overlap, the user's own body takes the blame, then an obstacle, then the nearest
    neighbour. So the shares and P(LoS) add up to 1.
    """

    arcs: Floats  # rows of (from_rad, to_rad, cause), which fill the circle
    shares: tuple[tuple[int, float], ...]  # (cause, probability), largest first

    def cause_at(self, orientation_rad: float) -> int:
        row = np.searchsorted(self.arcs[:, 0], orientation_rad % (2 * np.pi), side="right") - 1
        return int(self.arcs[max(int(row), 0), 2])


def explain(found: Coverage, seat: int, ap: int) -> Explanation:
    rows = found.caster.arcs(found.venue.aps[ap].xyz_m, np.array([seat]), explain=True).of(seat)
    each = Arcs(np.arange(len(rows))[:, None] + np.array([0, 1]), rows)
    facing_rad = np.full(len(rows), found.facing_rad[seat])
    chance = probability(each, facing_rad, turn_cdf(found.settings))
    shares = [
        (int(cause), float(chance[rows[:, 2] == cause].sum()))
        for cause in np.unique(rows[:, 2])
        if cause != CLEAR
    ]
    return Explanation(rows, tuple(sorted(shares, key=lambda share: -share[1])))
