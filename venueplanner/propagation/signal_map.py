"""What one 802.11ad link could give each seat: no sharing and no interference."""

from dataclasses import dataclass

import numpy as np

from venueplanner.core.settings import Settings
from venueplanner.core.values import ArrayValue, Floats, Ints
from venueplanner.venue.model import Venue


@dataclass(frozen=True, eq=False)
class SignalMap(ArrayValue):
    """One entry a seat, over the ways that its person may face, by the best AP at each.

    An empty seat has the figures of someone who sat down in it.
    """

    venue: Venue
    settings: Settings
    median_dbm: Floats  # NaN where no path arrives at least half of the time
    rate_mbps: Floats  # the mean, with 0 for the time without a link
    outage: Floats  # the chance that the signal is too weak for any link
    serving_ap: Ints  # the AP that most often gives the link; -1 where there is never one
    coarse: bool = False  # some seats have a neighbour's figures

    @property
    def mean_rate_mbps(self) -> float:
        """Over all seats; 0 when there are none."""
        return float(self.rate_mbps.mean()) if len(self.rate_mbps) else 0.0

    @property
    def mean_outage(self) -> float:
        return float(self.outage.mean()) if len(self.outage) else 0.0

    @property
    def median_seat_dbm(self) -> float | None:
        """The signal of the middle seat; None when no path reaches that seat."""
        ranked_dbm = np.sort(np.nan_to_num(self.median_dbm, nan=-np.inf))
        middle_dbm = float(ranked_dbm[len(ranked_dbm) // 2]) if len(ranked_dbm) else -np.inf
        return middle_dbm if middle_dbm > -np.inf else None
