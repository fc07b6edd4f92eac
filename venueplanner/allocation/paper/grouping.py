"""Algorithm 2: pairing one AP's users by channel correlation and gain difference."""

from typing import NamedTuple

import numpy as np

from venueplanner.allocation.stages import ASSIGNING
from venueplanner.core.compiled import in_place
from venueplanner.core.progress import Progress, Step
from venueplanner.core.settings import Settings
from venueplanner.core.values import Floats, Ints
from venueplanner.radio.beams import array_gain
from venueplanner.radio.channel import Channel
from venueplanner.radio.schedule import NOBODY


class Pairing(NamedTuple):
    """What pairing reads, and room to work in."""

    correlation: Floats  # (APs, users, users)
    amplitude: Floats  # (APs, users); ‖h‖ up to a factor that the normalisation removes
    weight: float
    open_correlation: Floats  # these three are of the users still to be paired, strongest first
    open_amplitude: Floats
    open_users: Ints


def pairing(channel: Channel, settings: Settings, progress: Progress) -> Pairing:
    correlation = np.empty((channel.aps, channel.users, channel.users))
    for ap, cos_aod in enumerate(channel.main.cos_aod[:, :, 0].T):
        progress(Step(ASSIGNING, 0))
        gain = array_gain(settings.antennas, cos_aod[:, None] - cos_aod)
        correlation[ap] = np.sqrt(gain / settings.antennas)
    most = 2 * settings.rf_chains
    return Pairing(
        correlation,
        np.sqrt(np.ascontiguousarray(channel.strength.T)),
        settings.correlation_weight,
        np.empty((most, most)),
        np.empty(most),
        np.empty(most, np.int64),
    )


@in_place
def group(pairing: Pairing, ap: int, members: Ints, count: int, chains: Ints) -> None:
    """Fill `chains`, shaped (chains, 2), with the first `count` of `members`, strongest first."""
    correlation, amplitude, weight, corr, size, waiting = pairing
    pairs = max(count - len(chains), 0)
    for i in range(count):
        waiting[i], size[i] = members[i], amplitude[ap, members[i]]
        for j in range(i if pairs else 0):
            corr[i, j] = correlation[ap, members[i], members[j]]

    for chain in range(pairs):
        low_corr, high_corr, low_diff = np.inf, 0.0, np.inf
        for i in range(1, count):
            low, high = corr[i, 0], corr[i, 0]
            for j in range(i):
                low = corr[i, j] if corr[i, j] < low else low
                high = corr[i, j] if corr[i, j] > high else high
            low_corr, high_corr = min(low_corr, low), max(high_corr, high)
            low_diff = min(low_diff, size[i - 1] - size[i])
        high_diff = size[0] - size[count - 1]
        per_corr = weight / (high_corr - low_corr) if high_corr > low_corr else 0.0
        per_diff = (1 - weight) / (high_diff - low_diff) if high_diff > low_diff else 0.0

        # Equation (17), starting from the largest differences so that most pairs can be skipped.
        strong, weak, best = 0, 1, -np.inf
        for i in range(count - 1, 0, -1):
            for j in range(i):
                diff = per_diff * (size[j] - size[i])
                if diff + per_corr * (high_corr - low_corr) <= best:
                    break
                score = diff + per_corr * (corr[i, j] - low_corr)
                if score > best:
                    strong, weak, best = j, i, score
        chains[chain, 0], chains[chain, 1] = waiting[strong], waiting[weak]

        count -= 2  # close the two gaps
        for i in range(strong, count):
            source = i + 1 + (i + 1 >= weak)
            waiting[i], size[i] = waiting[source], size[source]
            for j in range(i):
                corr[i, j] = corr[source, j + (j >= strong) + (j + 1 >= weak)]

    for chain in range(pairs, len(chains)):
        single = chain - pairs
        chains[chain, 0], chains[chain, 1] = waiting[single] if single < count else NOBODY, NOBODY
