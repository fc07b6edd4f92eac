"""The objective of stages 1 and 2, in the form that their searches update piece by piece."""

import math

import numpy as np

from venueplanner.core.compiled import part
from venueplanner.core.settings import Settings
from venueplanner.core.values import Floats, Ints
from venueplanner.radio.beams import array_gain
from venueplanner.radio.channel import Channel

ALIGNED = 1e-8  # a sine between two directions below this is rounding error


def hearing(channel: Channel, settings: Settings, serving: int | Ints) -> Floats:
    """Shaped (users, APs): the SNR of one user's equal share of the power, sent at unit beam gain
    along the main path and heard through the combiner for the `serving` AP."""
    cos_aoa = channel.main.cos_aoa[:, :, 0]
    aim_cos = cos_aoa[np.arange(channel.users), serving, None]
    snr = settings.total_power_w / channel.users / settings.noise_w
    return snr * channel.strength * array_gain(settings.device_antennas, cos_aoa - aim_cos)


def every_hearing(channel: Channel, settings: Settings) -> Floats:
    """Shaped (users, serving AP, AP)."""
    return np.stack([hearing(channel, settings, ap) for ap in range(channel.aps)], axis=1)


@part
def sum_rate(signal: Floats, interference: Floats) -> float:
    """Both are relative to the noise. `interference` is written over."""
    for user in range(len(signal)):
        interference[user] = 1 + signal[user] / (1 + max(interference[user], 0.0))
    # Multiplying first saves nearly all the logarithms.
    factor = interference
    total, product = 0.0, factor[-1] if len(factor) % 2 else 1.0
    for user in range(len(factor) // 2):
        product *= factor[2 * user] * factor[2 * user + 1]
        if product > 1e200:
            total, product = total + math.log2(product), 1.0
    return total + math.log2(product)


@part
def dirichlet(elements: int, one: complex, many: complex) -> float:
    """sin(n·x) / sin(x), the real amplitude of n elements, from exp(jx) and exp(jnx)."""
    aligned = abs(one.imag) < ALIGNED
    return (elements * many.real if aligned else many.imag) / (one.real if aligned else one.imag)
