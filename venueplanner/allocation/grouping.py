"""Algorithm 2: pairing one AP's users by channel correlation and gain difference."""

from typing import NamedTuple

import numpy as np

from venueplanner.core.compiled import kernel
from venueplanner.core.settings import Settings
from venueplanner.core.values import Floats, Ints
from venueplanner.radio.beams import array_sum
from venueplanner.radio.channel import Channel
from venueplanner.radio.schedule import NOBODY


class Pairing(NamedTuple):
    """What pairing reads, and room to work in."""

    correlation: Floats  # (APs, users, users)
    amplitude: Floats  # (APs, users); ‖h‖ up to a factor that the normalisation removes
    weight: float
    open_scores: Floats  # (pairs, 2): Corr and Diff of the pairs still open
    open_users: Ints  # (pairs, 2)


def pairing(channel: Channel, settings: Settings) -> Pairing:
    correlation = np.empty((channel.aps, channel.users, channel.users))
    for ap, cos_aod in enumerate(channel.main.cos_aod[:, :, 0].T):
        overlap = array_sum(settings.antennas, cos_aod[:, None] - cos_aod)
        correlation[ap] = np.abs(overlap) / settings.antennas
    pairs = 2 * settings.rf_chains**2
    return Pairing(
        correlation,
        np.sqrt(np.ascontiguousarray(channel.strength.T)),
        settings.correlation_weight,
        np.empty((pairs, 2)),
        np.empty((pairs, 2), np.int64),
    )


@kernel
def group(pairing: Pairing, ap: int, members: Ints, count: int, chains: Ints) -> None:
    """Fill `chains`, shaped (chains, 2), with the first `count` of `members`, strongest first."""
    correlation, amplitude, weight, scores, users = pairing
    pairs = max(count - len(chains), 0)
    size = 0
    for i in range(count if pairs else 0):
        for j in range(i + 1, count):
            strong, weak = members[i], members[j]
            users[size, 0], users[size, 1] = strong, weak
            scores[size, 0] = correlation[ap, strong, weak]
            scores[size, 1] = amplitude[ap, strong] - amplitude[ap, weak]
            size += 1

    strong = weak = NOBODY
    for chain in range(pairs):
        low_corr = low_diff = np.inf
        high_corr = high_diff = 0.0
        kept = 0
        for pair in range(size):
            i, j, corr, diff = users[pair, 0], users[pair, 1], scores[pair, 0], scores[pair, 1]
            if (i != strong) & (i != weak) & (j != strong) & (j != weak):
                users[kept, 0], users[kept, 1], scores[kept, 0], scores[kept, 1] = i, j, corr, diff
                low_corr, high_corr = min(low_corr, corr), max(high_corr, corr)
                low_diff, high_diff = min(low_diff, diff), max(high_diff, diff)
                kept += 1
        size = kept
        per_corr = weight / (high_corr - low_corr) if high_corr > low_corr else 0.0
        per_diff = (1 - weight) / (high_diff - low_diff) if high_diff > low_diff else 0.0
        best, best_score = 0, -1.0
        for pair in range(size):
            score = per_corr * (scores[pair, 0] - low_corr)
            score += per_diff * (scores[pair, 1] - low_diff)
            if score > best_score:
                best, best_score = pair, score
        strong, weak = users[best, 0], users[best, 1]
        chains[chain, 0], chains[chain, 1] = strong, weak

    for chain in range(pairs, len(chains)):
        chains[chain, 0] = chains[chain, 1] = NOBODY
    free = pairs
    for i in range(count if pairs < len(chains) else 0):
        paired = False
        for chain in range(pairs):
            paired |= (chains[chain, 0] == members[i]) | (chains[chain, 1] == members[i])
        if not paired:
            chains[free, 0] = members[i]
            free += 1
