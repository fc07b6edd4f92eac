"""How far people turn from their seat's facing."""

import math
from functools import lru_cache

import numpy as np

from venueplanner.core.settings import Settings
from venueplanner.core.values import Floats

# Interpolating in this table errs by under 1e-4 at a spread of 1°, and 1e-7 at 45°.
_INTERVALS = 8192


def turn_cdf(settings: Settings) -> Floats:
    """The distribution function of the turn, at even steps from −π to π."""
    if settings.orientation == "uniform":
        return np.array([0.0, 1.0])
    return _wrapped_normal_cdf(math.radians(settings.orientation_spread_deg))


def turn_density(settings: Settings, turn_rad: Floats) -> Floats:
    """Per radian."""
    cdf = turn_cdf(settings)
    steps = len(cdf) - 1
    at = np.minimum((turn_rad / math.tau + 0.5) % 1 * steps, steps - 1).astype(int)
    return np.diff(cdf)[at] * steps / math.tau


def even_turns_rad(settings: Settings, count: int) -> Floats:
    """Rising turns that are equally likely: the medians of `count` equal shares of the chance."""
    cdf = np.maximum.accumulate(turn_cdf(settings))
    steps_rad = np.linspace(-math.pi, math.pi, len(cdf))
    return np.interp((np.arange(count) + 0.5) / count, cdf, steps_rad)


def draw_orientations(facing_rad: Floats, settings: Settings, rng: np.random.Generator) -> Floats:
    """One ψ in [0, 2π) for each facing."""
    if settings.orientation == "uniform":
        return rng.uniform(0, math.tau, len(facing_rad))
    return rng.normal(facing_rad, math.radians(settings.orientation_spread_deg)) % math.tau


@lru_cache(maxsize=8)
def _wrapped_normal_cdf(spread_rad: float) -> Floats:
    """By its Fourier series, summed with an inverse FFT."""
    order = np.arange(1, _INTERVALS // 2 + 1)
    terms = (-1.0) ** order * np.exp(-0.5 * (order * spread_rad) ** 2) / (math.pi * order)
    ripple = np.fft.irfft(np.append(0, -0.5j * _INTERVALS * terms))
    return np.linspace(0, 1, _INTERVALS + 1) + np.append(ripple, 0)
