"""Means with 95% intervals."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike


@dataclass(frozen=True)
class Estimate:
    mean: float  # NaN with no samples
    half_width: float  # of the 95% interval; NaN with fewer than two


def mean_of(samples: ArrayLike) -> Estimate:
    """With Student's t interval."""
    from scipy.special import stdtrit  # slow to import, and the window starts without it

    values = np.asarray(samples, dtype=float)
    count = len(values)
    if count < 2:
        return Estimate(float(values[0]) if count else math.nan, math.nan)
    error = values.std(ddof=1) / math.sqrt(count)
    return Estimate(float(values.mean()), float(stdtrit(count - 1, 0.975) * error))


def gain_percent(samples: ArrayLike, baseline: ArrayLike) -> Estimate:
    """How far one mean is above another, from paired samples, by the delta method."""
    values, base = np.asarray(samples, dtype=float), np.asarray(baseline, dtype=float)
    if not base.sum() > 0:
        return Estimate(math.nan, math.nan)
    ratio = float(values.sum() / base.sum())
    spread = mean_of((values - ratio * base) / base.mean())
    return Estimate(100 * (ratio - 1), 100 * spread.half_width)
