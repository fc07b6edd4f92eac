"""Responses of half-wavelength linear arrays, in closed form. Arguments broadcast.

The steering vector towards a direction is a = exp(jπ·m·cos θ), for the elements m = 0, 1, ...
"""

import numpy as np

from venueplanner.core.values import Complexes, Floats, Ints


def array_sum(elements: int | Ints, cos_gap: Floats) -> Complexes:
    """Σ exp(jπ·m·cos_gap) for m from 0 to elements − 1."""
    half_rad = _half_step_rad(cos_gap)
    size = np.sin(elements * half_rad) / np.sin(half_rad)
    return np.asarray(size * np.exp(1j * (elements - 1) * half_rad))


def array_gain(elements: int, cos_gap: Floats) -> Floats:
    """sin²(n·x) / (n·sin²x), with x = π·cos_gap / 2: the power gain of n elements off their aim."""
    half_rad = _half_step_rad(cos_gap)
    return (np.sin(elements * half_rad) / np.sin(half_rad)) ** 2 / elements


def _half_step_rad(cos_gap: Floats) -> Floats:
    # The sum has period 2, and after this reduction its closed form is singular only at 0.
    half_rad = np.pi / 2 * (cos_gap - 2 * np.rint(cos_gap / 2))
    return np.where(half_rad == 0, 1e-100, half_rad)


def split_beam(
    cos_aod: Floats, first_cos: Floats, second_cos: Floats, split: Ints, antennas: int
) -> Complexes:
    """aᴴw towards `cos_aod`, for a pair's beam w, the paper's (1).

    w = [a_m(first_cos), exp(jπ·m·first_cos) · a_{M−m}(second_cos)] / √M: the first m = `split` of
    the M `antennas` aim at one user, and the others carry on in phase towards its partner.
    """
    first_gap = first_cos - cos_aod
    second = np.exp(1j * np.pi * split * first_gap) * array_sum(
        antennas - split, second_cos - cos_aod
    )
    return (array_sum(split, first_gap) + second) / np.sqrt(antennas)


def combiner(cos_aoa: Floats, aim_cos: Floats, antennas: int) -> Complexes:
    """vᴴa for a path from `cos_aoa`, where the device's combiner is v = a(aim_cos) / √antennas."""
    return array_sum(antennas, cos_aoa - aim_cos) / np.sqrt(antennas)
