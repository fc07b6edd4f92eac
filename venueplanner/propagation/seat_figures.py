"""From the strongest path at each of a seat's turns to the figures that its maps show."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from venueplanner.core.compiled import in_place
from venueplanner.core.values import Floats, Ints
from venueplanner.propagation.paths import Singles
from venueplanner.propagation.tracing.records import NO_PATH_DB
from venueplanner.radio.mcs import WEAKEST_LINK_DBM, rate_at_mbps


class SeatFigures(NamedTuple):
    """As in `SignalMap`."""

    median_dbm: Floats
    rate_mbps: Floats
    outage: Floats
    serving_ap: Ints


def seat_figures(
    aimed_db: Singles, ap: NDArray[np.int16], aps: int, boresight_dbm: float
) -> SeatFigures:
    """From a `Strongest`, whose turns are equally likely and even in number."""
    seats, turns = aimed_db.shape
    middle_db = np.sort(aimed_db, axis=1)[:, turns // 2 - 1 : turns // 2 + 1].astype(float)
    reached = middle_db[:, 0] > NO_PATH_DB
    median_dbm = np.where(reached, boresight_dbm + (middle_db[:, 0] + middle_db[:, 1]) / 2, np.nan)
    figures = SeatFigures(median_dbm, np.empty(seats), np.empty(seats), np.empty(seats, np.int64))
    _count_links(aimed_db, ap, float(boresight_dbm), np.zeros(aps + 1, np.int64), figures)
    return figures


@in_place
def _count_links(
    aimed_db: Singles, ap: NDArray[np.int16], boresight_dbm: float, tally: Ints,
    figures: SeatFigures,
) -> None:  # fmt: skip
    seats, turns = aimed_db.shape
    for seat in range(seats):
        quarters = 0  # of a Mbit/s: whole numbers may be summed in any order, and so in one step
        for turn in range(turns):
            quarters += int(4 * rate_at_mbps(boresight_dbm + aimed_db[seat, turn]))
        links, most, serving = 0, 0, -1
        for turn in range(turns):
            if boresight_dbm + aimed_db[seat, turn] >= WEAKEST_LINK_DBM:
                links += 1
                tally[ap[seat, turn]] += 1
                if tally[ap[seat, turn]] > most:
                    most, serving = most + 1, ap[seat, turn]
        for turn in range(turns):
            tally[ap[seat, turn]] = 0
        figures.rate_mbps[seat], figures.outage[seat] = quarters / (4 * turns), 1 - links / turns
        figures.serving_ap[seat] = serving
