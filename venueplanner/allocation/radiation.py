"""What the APs radiate in a run: beam patterns, transmit power and peak EIRP."""

import numpy as np

from venueplanner.allocation.result import Run, Slot
from venueplanner.blockage.person import device_positions_m
from venueplanner.core.values import Floats
from venueplanner.radio.precoder import (
    analog_beams,
    antenna_weights,
    effective_channel,
    zero_forcing,
)
from venueplanner.venue.aims import aim_at, aims_of

OVERSAMPLING = 16  # directions for each antenna; a peak between two is missed by under 0.02 dB


def chain_pattern(run: Run, user: int) -> tuple[Floats, Floats]:
    """Azimuths all round the plan, and the linear power gain of the analog beam of `user`'s chain.

    A linear array radiates the same behind as in front. Both arrays are empty for an unserved user.
    """
    slot = next((slot for slot in run.allocation.slots if user in slot.schedule.user), None)
    if slot is None:
        return np.empty(0), np.empty(0)
    ap, antennas = run.allocation.ap[user], run.settings.antennas
    azimuth_rad = np.linspace(0, 2 * np.pi, max(721, 2 * OVERSAMPLING * antennas + 1))
    own = slot.schedule.without(
        np.setdiff1d(slot.schedule.users(), [user, run.allocation.partner[user]])
    )
    beam = analog_beams(run.channel, own, ap, _cos_aod(run, user, azimuth_rad), antennas)
    return azimuth_rad, np.abs(beam[:, 0]) ** 2


def _cos_aod(run: Run, user: int, azimuth_rad: Floats) -> Floats:
    """sin(azimuth − facing) for the user's AP. A traced channel is 3D, so there it is also times
    the cosine of the slope down to the user."""
    ap = run.allocation.ap[user]
    if run.propagation == "file":
        return np.sin(azimuth_rad)
    if run.propagation == "statistical":
        return np.sin(azimuth_rad - run.venue.ap_facings_rad()[ap])
    device_m = device_positions_m(
        run.venue, run.settings, run.seat[user], run.orientation_rad[user]
    )
    slope = aim_at(run.venue.aps[ap].xyz_m, tuple(device_m))
    facing_rad = np.radians(aims_of(run.venue)[ap].facing_deg)
    return np.sin(azimuth_rad - facing_rad) * np.cos(np.radians(slope.tilt_deg))


def transmit_power_w(run: Run) -> Floats:
    """Each AP's part of the power budget, averaged over time."""
    power_w = np.zeros(run.channel.aps)
    for slot in run.allocation.slots:
        np.add.at(power_w, slot.schedule.places()[0], slot.share * slot.power_w)
    return power_w


def peak_eirp_dbm(run: Run) -> Floats:
    """Each AP's EIRP, all its precoded beams together, in its strongest direction and slot.

    The elements are isotropic, or on a traced channel have their peak gain in every direction.
    An AP that is never on has −inf.
    """
    peak_w = np.zeros(run.channel.aps)
    for slot in run.allocation.slots:
        for ap in np.unique(slot.schedule.places()[0]):
            peak_w[ap] = max(peak_w[ap], _peak_eirp_w(run, slot, ap))
    element_dbi = run.settings.element_gain_dbi if run.settings.propagation == "traced" else 0.0
    with np.errstate(divide="ignore"):
        return 10 * np.log10(peak_w) + 30 + element_dbi


def _peak_eirp_w(run: Run, slot: Slot, ap: int) -> float:
    channel, schedule, antennas = run.channel, slot.schedule, run.settings.antennas
    users, place = schedule.on(ap)
    own = effective_channel(channel, schedule, ap, users, np.full(len(users), ap), run.settings)
    weights = antenna_weights(channel, schedule, ap, antennas) @ zero_forcing(own, place)
    chain_w = np.bincount(np.cumsum(place == 0) - 1, slot.power_w[schedule.places()[0] == ap])
    return float((np.abs(np.fft.fft(weights.T, OVERSAMPLING * antennas).T) ** 2 @ chain_w).max())
