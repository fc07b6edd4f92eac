"""Responses of half-wavelength linear arrays, in closed form. Arguments broadcast."""

import numpy as np

from venueplanner.core.values import Complexes, Floats, Ints


def array_sum(elements: int | Ints, cos_gap: Floats) -> Complexes:
    """Σ exp(jπ·m·cos_gap) for m from 0 to elements − 1."""
    half_rad = _half_step_rad(cos_gap)
    size = np.sin(elements * half_rad) / np.sin(half_rad)
    return np.asarray(size * np.exp(1j * (elements - 1) * half_rad))


def array_gain(elements: int, cos_gap: Floats) -> Floats:
    """The power gain of a whole array of unit norm, `cos_gap` away from its aim."""
    half_rad = _half_step_rad(cos_gap)
    return (np.sin(elements * half_rad) / np.sin(half_rad)) ** 2 / elements


def _half_step_rad(cos_gap: Floats) -> Floats:
    # The sum has period 2, and after this reduction its closed form is singular only at 0.
    half_rad = np.pi / 2 * (cos_gap - 2 * np.rint(cos_gap / 2))
    return np.where(half_rad == 0, 1e-100, half_rad)


def split_beam(
    cos_aod: Floats, first_cos: Floats, second_cos: Floats, split: Ints, antennas: int
) -> Complexes:
    """aᴴw towards `cos_aod`, for the beam of equation (1).

    The first `split` elements aim at `first_cos`, and the others at `second_cos`.
    """
    first_gap = first_cos - cos_aod
    second = np.exp(1j * np.pi * split * first_gap) * array_sum(
        antennas - split, second_cos - cos_aod
    )
    return (array_sum(split, first_gap) + second) / np.sqrt(antennas)


def every_split(cos_aod: Floats, first_cos: float, second_cos: float, antennas: int) -> Complexes:
    """`split_beam` for the splits from 1 to antennas − 1, shaped (splits, directions).

    Each split adds one element to the one before, which is much faster than the closed form.
    """
    terms = np.ones((antennas, 2, len(cos_aod)), complex)
    terms[1:] = np.exp(1j * np.pi * (np.array([[first_cos], [second_cos]]) - cos_aod))
    first, second = terms.cumprod(axis=0).transpose(1, 0, 2)
    sums = first[:-1].cumsum(axis=0) + first[1:] * second[:-1].cumsum(axis=0)[::-1]
    return sums * antennas**-0.5


def combiner(cos_aoa: Floats, aim_cos: Floats, antennas: int) -> Complexes:
    """vᴴa for a path from `cos_aoa`, at a device that aims at `aim_cos`."""
    return array_sum(antennas, cos_aoa - aim_cos) / np.sqrt(antennas)
