"""Drawing a channel from where people sit and how they are turned."""

import numpy as np

from venueplanner.blockage.person import device_positions_m
from venueplanner.core.settings import Settings
from venueplanner.core.values import Bools, Floats, Ints
from venueplanner.radio.channel import Channel
from venueplanner.venue.model import Venue

LIGHT_M_PER_S = 3e8
NEAREST_M = 0.1  # the path-loss law grows without bound at an AP


def path_gain(distance_m: Floats, exponent: float | Floats, settings: Settings) -> Floats:
    """The mean power gain ρ = (c / 4πf)² · d^−γ."""
    at_one_metre = (LIGHT_M_PER_S / (4 * np.pi * settings.carrier_ghz * 1e9)) ** 2
    return at_one_metre * np.maximum(distance_m, NEAREST_M) ** -exponent


def draw_channel(
    venue: Venue,
    settings: Settings,
    seats: Ints,
    orientation_rad: Floats,
    clear: Bools,
    rng: np.random.Generator,
) -> Channel:
    """Equation (2), for users in `seats`. `clear` is shaped (users, APs).

    Each AP has a stream of its own, read user by user. More users or more APs therefore leave the
    other links as they were, and the points of a sweep differ by less than chance would make them.
    """
    shape = (len(seats), settings.scattered_paths + 1, 4)
    draws = np.stack([stream.random(shape) for stream in rng.spawn(len(venue.aps))], axis=1)
    size, phase, departure, arrival = np.moveaxis(draws, 3, 0)
    fading = np.sqrt(-np.log1p(-size)) * np.exp(2j * np.pi * phase)  # CN(0, 1)
    fading[:, :, 0] *= clear

    device_m = device_positions_m(venue, settings, seats, orientation_rad)
    ray_m = device_m[:, None] - venue.ap_positions_m()
    azimuth_rad = np.arctan2(ray_m[:, :, 1], ray_m[:, :, 0])
    cos_aod, cos_aoa = np.cos(2 * np.pi * departure), np.cos(2 * np.pi * arrival)
    cos_aod[:, :, 0] = np.sin(azimuth_rad - venue.ap_facings_rad())
    cos_aoa[:, :, 0] = np.sin(azimuth_rad + np.pi - orientation_rad[:, None])

    exponent = np.where(np.arange(shape[1]) == 0, settings.los_exponent, settings.nlos_exponent)
    mean_gain = path_gain(np.linalg.norm(ray_m, axis=2, keepdims=True), exponent, settings)
    return Channel(np.sqrt(mean_gain) * fading, cos_aod, cos_aoa)
