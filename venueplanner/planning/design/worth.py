"""What a user is worth to a design, given its SINR and how busy its AP is on average.

Snapshots would judge a layout exactly, but a search that compared them would chase their chance.
This takes the mean over who else is active in closed form.
"""

import math

import numpy as np
from scipy.special import ndtr

from venueplanner.capacity.bounds import TOP_RATE_MBPS
from venueplanner.capacity.throughput import TABLE_NOISE_DBM, rate_mbps
from venueplanner.core.settings import Settings
from venueplanner.core.values import Floats
from venueplanner.radio.mcs import WEAKEST_LINK_DBM

# Levels of SINR are 1 dB apart, and lie midway between the rate table's thresholds.
LOWEST_SINR_DB = WEAKEST_LINK_DBM - TABLE_NOISE_DBM - 0.5
LEVELS = 24

_BY_SEAT = 0.6  # roughly how far a user's seat, and not its turn, settles which AP it joins
_SECOND_CHOICE = 0.5  # the chance that a user who is turned away is satisfied elsewhere
_MARGIN_WORTH = 0.04  # guides the search where everyone is satisfied, or nobody


def worth_table(settings: Settings, users: int, aps: int, samples: int) -> Floats:
    """Shaped (samples + 1, LEVELS): by how many of the samples join the AP, and by SINR.

    It is about the chance of being satisfied. If a share p of the samples join an AP, a user there
    shares it with a number of others that is near normal, with mean (users − 1)·p. The user is
    satisfied if its rate bears that many. Those beyond the AP's limit try elsewhere.
    """
    p = np.arange(samples + 1)[:, None] / samples
    mean = 1 + (users - 1) * p
    spread = np.sqrt((mean - 1) * (1 - p) * (1 - _BY_SEAT * settings.active_share) + 0.05)
    room, demand_mbps = settings.max_clients, max(settings.demand_mbps, 1e-3)

    excess = (mean - room) / spread  # E[(n − room)⁺] = spread · (z·Φ(z) + φ(z)) at this z
    density = np.exp(-(excess**2) / 2) / math.sqrt(math.tau)
    turned_away = spread * (excess * ndtr(excess) + density) / mean
    spare = np.clip(3 * (1 - users / (aps * room)), 0, 1)  # 0 where every AP is full

    rates_mbps = rate_mbps(LOWEST_SINR_DB + np.arange(LEVELS, dtype=float))
    bears = np.floor(rates_mbps * settings.efficiency / demand_mbps)
    stays_satisfied = np.where(bears >= room, 1 - turned_away, ndtr((bears + 0.5 - mean) / spread))
    satisfied = stays_satisfied * (bears > 0) + turned_away * spare * _SECOND_CHOICE

    smooth_mbps = np.linspace(0, TOP_RATE_MBPS, LEVELS) * settings.efficiency / mean
    return satisfied + _MARGIN_WORTH * smooth_mbps / (smooth_mbps + demand_mbps)
