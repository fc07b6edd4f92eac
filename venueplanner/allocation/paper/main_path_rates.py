"""The compiled evaluator of stages 1 and 2: main paths, equal powers and no precoder.

It is `radio.evaluator.main_path_sum_rate`, in pieces that MWCS and annealing update one at a time.
"""

import math

import numpy as np

from venueplanner.allocation.kernel_parts import sinr
from venueplanner.core.compiled import part
from venueplanner.core.settings import Settings
from venueplanner.core.values import Floats, Ints
from venueplanner.radio.beams import array_gain
from venueplanner.radio.channel import Channel

LANES = 32  # numbers that a vectorised loop takes in one pass
LINE_BYTES = 64


def user_rows(*shape: int) -> Floats:
    """Zeros, with the last axis (users) padded to whole passes, and each row on a cache line.

    The padding hears nothing and has no signal, so it adds nothing to a sum rate.
    """
    padded = (*shape[:-1], -(-shape[-1] // LANES) * LANES)
    memory = np.zeros(math.prod(padded) + LINE_BYTES // 8)
    first = -memory.ctypes.data % LINE_BYTES // 8
    return memory[first : first + math.prod(padded)].reshape(padded)


def hearing(channel: Channel, settings: Settings, serving: int | Ints) -> Floats:
    """(P / Kσ²) · |gain|² · |vᴴa|², shaped (users, APs).

    It is the SNR of one of K users' equal shares of the power P, sent at unit beam gain along the
    main path, and heard through the combiner v for the `serving` AP.
    """
    cos_aoa = channel.main.cos_aoa[:, :, 0]
    aim_cos = cos_aoa[np.arange(channel.users), serving, None]
    snr = settings.total_power_w / channel.users / settings.noise_w
    return snr * channel.strength * array_gain(settings.device_antennas, cos_aoa - aim_cos)


def every_hearing(channel: Channel, settings: Settings) -> Floats:
    """Shaped (users, serving AP, AP)."""
    return np.stack([hearing(channel, settings, ap) for ap in range(channel.aps)], axis=1)


@part
def sum_rate(signal: Floats, interference: Floats) -> float:
    """Σ log₂(1 + SINR). Both arrays are relative to the noise, and `interference` is written over.

    It is worked out as the logarithm of a product, which saves nearly all the logarithms.
    """
    factor = interference
    for user in range(len(signal)):
        factor[user] = 1 + sinr(signal[user], max(interference[user], 0.0))
    for _ in range(3):  # no SINR passes 1e32, so eight of them and 2¹⁶⁰ cannot overflow
        half = len(factor) // 2
        factor, folded = factor[: len(factor) - half], factor[len(factor) - half :]
        for user in range(half):
            factor[user] *= folded[user]
    total, product = 0.0, 1.0
    for user in range(len(factor)):
        product *= factor[user]
        while product > 2.0**160:
            total, product = total + 160, product / 2.0**160
    return total + math.log2(product)
