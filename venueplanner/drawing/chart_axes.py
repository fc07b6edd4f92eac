"""A chart's axis: its range, its ticks, and where a value falls on it."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from venueplanner.core.chart import Axis
from venueplanner.core.values import Floats
from venueplanner.drawing.viewport import round_step


@dataclass(frozen=True)
class Ruler:
    low: float
    high: float
    log: bool
    ticks: dict[float, str]

    def share(self, values: ArrayLike) -> Floats:
        """0 at the low end, and 1 at the high end."""
        low, high = _straight([self.low, self.high], self.log)
        return (_straight(values, self.log) - low) / (high - low)

    def value(self, share: float) -> float:
        low, high = _straight([self.low, self.high], self.log)
        along = float(low + share * (high - low))
        return 10**along if self.log else along


def ruler(values: Floats, axis: Axis, most_ticks: float, *, round_ends: bool) -> Ruler:
    """Holds the values, except at an end that `axis` fixes. Whole values get whole ticks."""
    if axis.log and axis.low is not None and axis.low <= 0:
        axis = replace(axis, low=None)
    low, high = _range(values, axis)
    if axis.log:
        ticks = _log_ticks(10**low, 10**high, most_ticks)
    else:
        step = round_step((high - low) / max(most_ticks, 2))
        if high - low >= 1 and (values % 1 == 0).all():
            step = max(step, 1)
        ticks = _multiples(step, low, high)
    if round_ends and not axis.log:
        # An interval that only just passes a tick, such as 100%, does not add a whole step.
        ends = (
            low if ticks[1] - low < step / 6 else ticks[0],
            high if high - ticks[-2] < step / 6 else ticks[-1],
        )
    else:  # a margin, so that no point sits on the frame; none below a start at zero
        margin = 0.05 * (high - low)
        ends = low - margin * (low != 0 or axis.log), high + margin
    low = ends[0] if axis.low is None else low
    high = ends[1] if axis.high is None else high
    along, slack = _straight(ticks, axis.log), 1e-9 * (high - low)
    inside = ticks[(along >= low - slack) & (along <= high + slack)].tolist()
    names = {tick: figure(tick, 10) + axis.suffix for tick in inside}
    return Ruler(*((10**low, 10**high) if axis.log else (low, high)), axis.log, names)


def named_ruler(names: tuple[str, ...], axis: Axis) -> Ruler:
    low = -0.5 if axis.low is None else axis.low
    high = len(names) - 0.5 if axis.high is None else axis.high
    ticks = {float(at): name for at, name in enumerate(names) if low <= at <= high}
    return Ruler(low, high, False, ticks)


def figure(value: float, digits: int = 4) -> str:
    """To this many significant digits, but with every digit before the point."""
    whole = 10**digits <= abs(value) + 0.5 < 1e12
    return (f"{value:,.0f}" if whole else f"{value + 0.0:,.{digits}g}").replace("-", "−")


def _range(values: Floats, axis: Axis) -> tuple[float, float]:
    """In decades, where the axis is logarithmic."""
    fixed = [end for end in (axis.low, axis.high) if end is not None]
    along = _straight([*values, *fixed] if fixed else values, axis.log)
    low, high = (float(along.min()), float(along.max())) if len(along) else (0.0, 1.0)
    low = low if axis.low is None else float(_straight(axis.low, axis.log))
    high = high if axis.high is None else float(_straight(axis.high, axis.log))
    if high - low > 1e-7 * max(abs(low), abs(high), 1e-9):
        return low, high
    high = low
    spread = max(0.05 * abs(low), 1.0) if low % 1 == 0 else 0.05 * abs(low)
    starts_here = axis.low is not None or (low == 0 and not axis.log)
    return low - spread * (not starts_here), high + spread * (axis.high is None or starts_here)


def _multiples(step: float, low: float, high: float) -> Floats:
    """From the last at or below `low` to the first at or above `high`."""
    first, last = math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9)
    return (np.arange(first, last + 1) * step).astype(float)


def _log_ticks(low: float, high: float, most: float) -> Floats:
    if high < 5 * low:
        return _multiples(round_step((high - low) / max(most, 2)), low, high)
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    span = math.log10(high / low)
    if 3 * span <= most or span < 1.5:
        return np.array([digit * 10.0**power for power in powers for digit in (1, 2, 5)])
    return np.array([10.0**power for power in powers[:: math.ceil(span / max(most, 2))]])


def _straight(values: ArrayLike, log: bool) -> Floats:
    along = np.asarray(values, dtype=float)
    return np.log10(along.clip(1e-300)) if log else along
