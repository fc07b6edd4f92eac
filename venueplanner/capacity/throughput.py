"""From SINR and sharing to throughput, and why a user falls short."""

import numpy as np

from venueplanner.capacity.result import Reason
from venueplanner.core.settings import Settings
from venueplanner.core.values import Bools, Floats, Ints
from venueplanner.radio.mcs import MCS_MBPS, WEAKEST_LINK_DBM, phy_rate_mbps

TABLE_NOISE_DBM = -70.7  # the noise at which the rate table's powers hold


def rate_mbps(sinr_db: Floats) -> Floats:
    """The PHY rate; 0 for NaN."""
    return phy_rate_mbps(TABLE_NOISE_DBM + sinr_db)


def throughput_mbps(phy_mbps: Floats | float, clients: Ints | int, settings: Settings) -> Floats:
    """Each of an AP's clients has an equal share of its time."""
    return phy_mbps * settings.efficiency / np.maximum(clients, 1)


def reasons(best_dbm: Floats, signal_dbm: Floats, clients: Ints, settings: Settings) -> Ints:
    """The Reason that each user would have for falling short: the first of these that holds.

    1. Signal, if no AP gives it a link.
    2. Room, if it joined no AP.
    3. Interference, if it would be satisfied with the other APs silent.
    4. Room, if it was turned away from its best AP, and would be satisfied with that signal.
    5. Signal, if the top rate would satisfy it and its signal allows under half of that, or if it
       would fall short with the AP to itself.
    6. Sharing.

    `best_dbm` is from the user's strongest AP. `signal_dbm` (NaN with none) and `clients` are of
    the AP that it joined.
    """

    def enough(rate: Floats | float, sharers: Ints | int = clients) -> Bools:
        return throughput_mbps(rate, sharers, settings) >= settings.demand_mbps

    top_mbps = max(MCS_MBPS)
    quiet_mbps = rate_mbps(signal_dbm - settings.channel_noise_dbm)
    weak = (enough(top_mbps) & (quiet_mbps < top_mbps / 2)) | ~enough(quiet_mbps, 1)
    rules = (
        (best_dbm < WEAKEST_LINK_DBM, Reason.SIGNAL),
        (np.isnan(signal_dbm), Reason.ROOM),
        (enough(quiet_mbps), Reason.INTERFERENCE),
        (enough(rate_mbps(best_dbm - settings.channel_noise_dbm)), Reason.ROOM),
        (weak, Reason.SIGNAL),
    )
    found = np.full(len(best_dbm), Reason.SHARING, np.int64)
    for holds, reason in reversed(rules):
        found[holds] = reason
    return found
