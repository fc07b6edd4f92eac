"""One AP's analog beams and zero-forcing precoder."""

import numpy as np

from venueplanner.core.settings import Settings
from venueplanner.core.values import Complexes, Floats, Ints
from venueplanner.radio.beams import array_sum, combiner, split_beam
from venueplanner.radio.channel import Channel
from venueplanner.radio.schedule import NOBODY, Schedule


def analog_beams(
    channel: Channel, schedule: Schedule, ap: int, cos_aod: Floats, antennas: int
) -> Complexes:
    """aᴴw of each chain in use, along a new last axis."""
    first, second = schedule.user[ap].T
    used = first != NOBODY
    first, second, split = first[used], second[used], schedule.split[ap, used]
    aim_cos, towards = channel.main.cos_aod[:, ap, 0], cos_aod[..., None]
    beams = np.empty((*cos_aod.shape, len(first)), complex)
    if (alone := second == NOBODY).any():
        beams[..., alone] = array_sum(antennas, aim_cos[first[alone]] - towards) / np.sqrt(antennas)
    if (pair := ~alone).any():
        strong_cos, weak_cos = aim_cos[first[pair]], aim_cos[second[pair]]
        beams[..., pair] = split_beam(towards, strong_cos, weak_cos, split[pair], antennas)
    return beams


def antenna_weights(channel: Channel, schedule: Schedule, ap: int, antennas: int) -> Complexes:
    """The phase shifters w, shaped (antennas, chains in use). aᴴw is their Fourier transform."""
    cos_aod = 2 * np.fft.fftfreq(antennas)
    return np.fft.ifft(analog_beams(channel, schedule, ap, cos_aod, antennas), axis=0)


def effective_channel(
    channel: Channel, schedule: Schedule, ap: int, users: Ints, serving: Ints, settings: Settings
) -> Complexes:
    """h_kn = v_kᴴ·H_k·w_n, the paper's (3), shaped (users k, chains in use n).

    H_k = Σ_paths gain · a_device(cos AoA) · a_AP(cos AoD)ᴴ is the channel from `ap`, w_n the
    chain's analog beam, and v_k the user's combiner, which aims at its `serving` AP.
    """
    aim_cos = channel.main.cos_aoa[users, serving]
    heard = channel.gain[users, ap] * combiner(
        channel.cos_aoa[users, ap], aim_cos, settings.device_antennas
    )
    beams = analog_beams(channel, schedule, ap, channel.cos_aod[users, ap], settings.antennas)
    return np.einsum("kl,kln->kn", heard, beams)


def zero_forcing(own: Complexes, place: Ints) -> Complexes:
    """The one definition of the precoder: G = Ĥ⁺, with each column scaled to unit norm.

    `own` holds the effective channels of the AP's users in schedule order, shaped (users, chains in
    use), and `place` is 1 for the weak ones. Ĥ has a row for each chain: a single user's channel,
    or σ₁·v₁ᴴ from the singular value decomposition of a pair's two rows. G is shaped (chains,
    signals), so `own @ G` is what each user hears of each chain's signal. A single user then hears
    no other chain of its AP. These are the paper's (19) to (22).
    """
    rows = own[place == 0]
    if (weak := np.flatnonzero(place)).size:
        _, size, direction = np.linalg.svd(np.stack([own[weak - 1], own[weak]], axis=1), False)
        rows[weak - 1 - np.arange(len(weak))] = size[:, :1] * direction[:, 0]
    precoder = np.linalg.pinv(rows / (np.abs(rows).max() or 1), rcond=1e-13)
    # A chain that reaches nobody has no column; it keeps its analog beam.
    precoder = np.where(rows.any(axis=1) & precoder.any(axis=0), precoder, np.eye(len(rows)))
    return precoder / np.linalg.norm(precoder, axis=0)
