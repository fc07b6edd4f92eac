"""What an AP radiates towards a bystander, averaged over its beams towards its clients."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from venueplanner.core.compiled import part
from venueplanner.core.vector_math import f32
from venueplanner.radio.panel import Panel, line_factor

Singles = NDArray[np.float32]

_STEPS_PER_ELEMENT = 128  # interpolation then errs by under 0.001 dB of a lobe's peak


class Pattern(NamedTuple):
    """`line_factor` of a panel's columns and of its rows, at even gaps from 0 to just past 2."""

    across: Singles
    up: Singles


def pattern_of(panel: Panel) -> Pattern:
    return Pattern(_line_table(panel.columns), _line_table(panel.rows))


@lru_cache(maxsize=4)
def _line_table(elements: int) -> Singles:
    steps = _STEPS_PER_ELEMENT * elements
    return np.array([line_factor(elements, 2 * step / steps) for step in range(steps + 2)], f32)


@part
def mean_array_factor(pattern: Pattern, beams: Singles, across: float, up: float) -> float:
    """The mean of `array_factor` in one direction over `beams`, shaped (beams, 2); 0 with none.

    A direction, like a beam, is a unit vector's parts along the panel's `across` and `up` axes.
    """
    total = f32(0)
    for beam in range(len(beams)):
        sideways = _interpolated(pattern.across, across - beams[beam, 0])
        total += sideways * _interpolated(pattern.up, up - beams[beam, 1])
    return total / f32(max(len(beams), 1))


@part
def _interpolated(table: Singles, gap: float) -> float:
    place = min(f32(2), abs(f32(gap))) * f32((len(table) - 2) // 2)
    below = np.uint32(place)
    low, high = table[below], table[below + np.uint32(1)]
    return low + (place - f32(below)) * (high - low)
