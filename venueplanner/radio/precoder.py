"""One AP's analog beams and zero-forcing precoder."""

import numpy as np

from venueplanner.core.settings import Settings
from venueplanner.core.values import Complexes, Floats, Ints
from venueplanner.radio.beams import combiner, split_beam
from venueplanner.radio.channel import Channel
from venueplanner.radio.schedule import NOBODY, Schedule


def analog_beams(
    channel: Channel, schedule: Schedule, ap: int, cos_aod: Floats, antennas: int
) -> Complexes:
    """aᴴw of each chain in use, along a new last axis."""
    first, second = schedule.user[ap].T
    used = first != NOBODY
    split = np.where(second == NOBODY, antennas, schedule.split[ap])[used]
    aim_cos = channel.main.cos_aod[:, ap, 0]
    return split_beam(
        cos_aod[..., None], aim_cos[first[used]], aim_cos[second[used]], split, antennas
    )


def antenna_weights(channel: Channel, schedule: Schedule, ap: int, antennas: int) -> Complexes:
    """The phase shifters w, shaped (antennas, chains in use). aᴴw is their Fourier transform."""
    cos_aod = 2 * np.fft.fftfreq(antennas)
    return np.fft.ifft(analog_beams(channel, schedule, ap, cos_aod, antennas), axis=0)


def effective_channel(
    channel: Channel, schedule: Schedule, ap: int, users: Ints, serving: Ints, settings: Settings
) -> Complexes:
    """vᴴHw of equation (3), shaped (users, chains in use). Each user aims at its `serving` AP."""
    aim_cos = channel.main.cos_aoa[users, serving]
    heard = channel.gain[users, ap] * combiner(
        channel.cos_aoa[users, ap], aim_cos, settings.device_antennas
    )
    beams = analog_beams(channel, schedule, ap, channel.cos_aod[users, ap], settings.antennas)
    return np.einsum("kl,kln->kn", heard, beams)


def zero_forcing(own: Complexes, place: Ints) -> Complexes:
    """Equations (19) to (22), with a column of unit norm for each chain in use.

    `own` holds the effective channels of the AP's own users, in schedule order, and `place` is 1
    for the weak ones. A pair is stood in for by its dominant singular direction.
    """
    rows = own[place == 0]
    if (weak := np.flatnonzero(place)).size:
        _, size, direction = np.linalg.svd(np.stack([own[weak - 1], own[weak]], axis=1), False)
        rows[weak - 1 - np.arange(len(weak))] = size[:, :1] * direction[:, 0]
    precoder = np.linalg.pinv(rows / (np.abs(rows).max() or 1), rcond=1e-13)
    # A chain that reaches nobody has no column; it keeps its analog beam.
    precoder = np.where(rows.any(axis=1) & precoder.any(axis=0), precoder, np.eye(len(rows)))
    return precoder / np.linalg.norm(precoder, axis=0)
