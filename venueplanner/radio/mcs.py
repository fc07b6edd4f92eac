"""The rates of 802.11ad: its single-carrier modulation and coding schemes (MCS) 1 to 12."""

import numpy as np

from venueplanner.core.compiled import part
from venueplanner.core.values import Floats

# Each scheme's rate and the power that it needs, as in the ns-3 WiGig module.
# MCS 6 needs less than MCS 5, so the powers are not in order.
MCS_MBPS = (
    385.0, 770.0, 962.5, 1155.0, 1251.25, 1540.0, 1925.0, 2310.0, 2502.5, 3080.0, 3850.0, 4620.0
)  # fmt: skip
MCS_DBM = (-68.0, -66.0, -65.0, -64.0, -62.0, -63.0, -62.0, -61.0, -59.0, -55.0, -54.0, -53.0)
WEAKEST_LINK_DBM = min(MCS_DBM)


@part
def rate_at_mbps(power_dbm: float) -> float:
    """The rate of the fastest scheme that one power allows, or 0. Kernels may call it."""
    rate_mbps = 0.0
    for scheme in range(len(MCS_DBM)):
        rate_mbps = MCS_MBPS[scheme] if power_dbm >= MCS_DBM[scheme] else rate_mbps
    return rate_mbps


def phy_rate_mbps(power_dbm: Floats) -> Floats:
    """`rate_at_mbps` for an array. NaN, which stands for no signal, gives 0."""
    rate_mbps = np.zeros(np.shape(power_dbm))
    for needed_dbm, scheme_mbps in zip(MCS_DBM, MCS_MBPS, strict=True):
        rate_mbps[power_dbm >= needed_dbm] = scheme_mbps
    return rate_mbps


def mcs_at(power_dbm: float) -> int | None:
    """The number of the fastest scheme that the power allows; None when there is no link."""
    rate_mbps = rate_at_mbps(power_dbm)
    return MCS_MBPS.index(rate_mbps) + 1 if rate_mbps else None
