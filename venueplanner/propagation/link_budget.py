"""The most that one 802.11ad link could carry at each seat: no sharing and no interference."""

import math
from dataclasses import dataclass

import numpy as np

from venueplanner.blockage.arcs import Arcs, no_arcs, probability, union
from venueplanner.blockage.coverage import Coverage
from venueplanner.blockage.orientation import turn_cdf
from venueplanner.core.settings import Settings
from venueplanner.core.values import Floats
from venueplanner.propagation.statistical import path_gain

# Single-carrier MCS 1 to 12, with the sensitivities of the ns-3 WiGig module.
MCS_MBPS = (385, 770, 962.5, 1155, 1251.25, 1540, 1925, 2310, 2502.5, 3080, 3850, 4620)
MCS_DBM = (-68, -66, -65, -64, -62, -63, -62, -61, -59, -55, -54, -53)


@dataclass(frozen=True, eq=False)
class LinkBudget:
    """Means over each seat's orientation, with the strongest AP at each orientation."""

    power_dbm: Floats  # the mean of decibels: a mean of watts would hide the blocked time
    rate_mbps: Floats


def link_budget(found: Coverage) -> LinkBudget:
    venue, settings = found.venue, found.settings
    count = len(venue.seats)
    if not venue.aps:
        return LinkBudget(np.full(count, np.nan), np.zeros(count))
    devices_m = np.add(venue.seats.xyz_m, (0, 0, settings.device_height_m))
    distance_m = np.stack([np.linalg.norm(devices_m - ap.xyz_m, axis=1) for ap in venue.aps], 1)
    nearest_first = np.argsort(distance_m, axis=1)
    distance_m = np.take_along_axis(distance_m, nearest_first, axis=1)
    scattered_dbm = received_dbm(distance_m[:, 0], settings.nlos_exponent, settings)

    # Power falls with distance, so an orientation goes to the nearest AP that is clear at it.
    rows = np.concatenate([arcs.rows for arcs in found.clear])
    offsets = np.cumsum([0, *(len(arcs.rows) for arcs in found.clear)])
    spans = np.stack([arcs.spans + at for arcs, at in zip(found.clear, offsets, strict=False)])
    facing_rad, cdf = found.facing_rad, turn_cdf(settings)
    seen, p_seen, power_dbm, rate_mbps = no_arcs(count), *np.zeros((3, count))
    for rank, ap in enumerate(nearest_first.T):
        seen = union(seen, Arcs(spans[ap, np.arange(count)], rows))
        share = probability(seen, facing_rad, cdf) - p_seen
        clear_dbm = received_dbm(distance_m[:, rank], settings.los_exponent, settings)
        best_dbm = np.maximum(clear_dbm, scattered_dbm)
        power_dbm += share * best_dbm
        rate_mbps += share * phy_rate_mbps(best_dbm)
        p_seen += share
    return LinkBudget(
        power_dbm + (1 - p_seen) * scattered_dbm,
        rate_mbps + (1 - p_seen) * phy_rate_mbps(scattered_dbm),
    )


def received_dbm(distance_m: Floats, exponent: float, settings: Settings) -> Floats:
    return (
        settings.eirp_limit_dbm
        + 10 * np.log10(path_gain(distance_m, exponent, settings))
        - settings.oxygen_loss_db_per_km * distance_m / 1000
        + 10 * math.log10(settings.device_antennas)
    )


def phy_rate_mbps(power_dbm: Floats) -> Floats:
    """The fastest MCS that the power allows. The thresholds are not in order."""
    order = np.argsort(MCS_DBM)
    fastest_mbps = np.maximum.accumulate(np.append(0, np.take(MCS_MBPS, order)))
    return fastest_mbps[np.searchsorted(np.take(MCS_DBM, order), power_dbm, side="right")]
